"""Hand cases to workers, and yield their records as they finish.

A task is a label with a request, or with a ready record if the case could not be read. Tasks
are drawn only as they are needed. ``tick`` is called during long waits.
"""

from __future__ import annotations

import os
import selectors
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from queue import Empty, SimpleQueue
from typing import TypeVar

from stanley.batch.errors import BreakdownError
from stanley.batch.records import Record, failure
from stanley.batch.tasks import run_request
from stanley.batch.worker import Request, Worker

Label = TypeVar("Label")

CASES_IN_FLIGHT = 1000
"""How many an executor holds at once, by default: it does not tell its size."""
_TICK_SECONDS = 0.5


def on_workers(
    tasks: Iterable[tuple[Label, Request | Record]], jobs: int, tick: Callable[[], None]
) -> Generator[tuple[Label, Record], None, None]:
    """Run the tasks on at most ``jobs`` workers, which end with the generator."""
    workers: set[Worker] = set()
    idle: list[Worker] = []
    busy = selectors.DefaultSelector()

    def collect() -> Generator[tuple[Label, Record], None, None]:
        for key, _ in busy.select(_TICK_SECONDS):
            worker, label = key.data
            if (record := worker.receive()) is not None:
                busy.unregister(key.fd)
                idle.append(worker)
                yield label, record
        tick()

    try:
        for label, request in tasks:
            if not isinstance(request, Request):
                yield label, request
                continue
            while not idle and len(workers) == jobs:
                yield from collect()
            if idle and not idle[-1].is_alive:
                idle[-1].close()
                workers.remove(idle.pop())
            worker = idle.pop() if idle else Worker()
            workers.add(worker)
            worker.send(request)
            busy.register(worker.connection.fileno(), selectors.EVENT_READ, (worker, label))
        while busy.get_map():
            yield from collect()
    finally:
        # All hang up first, so that they end side by side.
        for worker in workers:
            worker.connection.close()
        for worker in workers:
            worker.close()
        busy.close()


def on_executor(
    tasks: Iterable[tuple[Label, Request | Record]],
    executor: Executor,
    in_flight: int | None,
    tick: Callable[[], None],
) -> Generator[tuple[Label, Record], None, None]:
    """Run the tasks on an executor. Those not yet started are cancelled with the generator."""
    labels: dict[Future[Record], Label] = {}
    finished: SimpleQueue[Future[Record]] = SimpleQueue()

    def collect(until: int) -> Generator[tuple[Label, Record], None, None]:
        while len(labels) > until or not finished.empty():
            try:
                future = finished.get(timeout=_TICK_SECONDS)
            except Empty:
                tick()
            else:
                yield labels.pop(future), _record_of(future)

    try:
        for label, request in tasks:
            if not isinstance(request, Request):
                yield label, request
                continue
            try:
                future = executor.submit(run_request, request, os.urandom(16).hex())
            except Exception as error:
                raise BreakdownError(f"the executor takes no more work: {error!r}") from error
            labels[future] = label
            future.add_done_callback(finished.put)
            yield from collect((in_flight or CASES_IN_FLIGHT) - 1)
        yield from collect(0)
    finally:
        for future in labels:
            future.cancel()


def _record_of(future: Future[Record]) -> Record:
    try:
        return future.result()
    except BreakdownError:
        raise
    except (BrokenExecutor, CancelledError, ImportError) as error:
        raise BreakdownError(f"the executor broke down: {error!r}") from error
    except Exception as error:
        return failure("crashed", f"the executor lost it: {error!r}")
