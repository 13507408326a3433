"""What an executor runs: each task borrows a worker, so that the limits hold there too."""

from __future__ import annotations

import os
import threading
from collections import defaultdict

from stanley.batch.limits import available_cores
from stanley.batch.records import Record
from stanley.batch.worker import Request, Worker

IDLE_SECONDS = 10.0
"""A worker stays warm this long for the next task; nothing tells it that the batch is over."""

_idle: dict[int, dict[Worker, threading.Timer]] = defaultdict(dict)
"""By process, since a fork must not use its parent's. Whoever pops a worker owns it."""


def run_request(request: Request, _ticket: str) -> Record:
    """Decide one case, in any thread of any process.

    The ticket tells equal requests apart, which Dask would answer from memory.
    """
    worker = _borrow()
    try:
        worker.send(request._replace(limits=request.limits.shared_among(available_cores())))
        while (record := worker.receive()) is None:
            pass
    except BaseException:
        worker.close()
        raise
    timer = threading.Timer(IDLE_SECONDS, _retire, [worker])
    timer.daemon = True
    _idle[os.getpid()][worker] = timer
    timer.start()
    return record


def _borrow() -> Worker:
    while True:
        try:
            worker, timer = _idle[os.getpid()].popitem()
        except KeyError:
            return Worker()
        timer.cancel()
        if worker.is_alive:
            return worker
        worker.close()


def _retire(worker: Worker) -> None:
    if _idle[os.getpid()].pop(worker, None) is not None:
        worker.close()
