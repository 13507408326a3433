"""The worker's own process: it holds a clean Sage, and watches a fork of itself compute.

It computes no case itself. So it can always stop the fork, even inside a C library, and a new
fork costs no second import of Sage.
"""

from __future__ import annotations

import ctypes
import gc
import math
import os
import resource
import select
import signal
import sys
import tempfile
import time
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import NoReturn

from stanley.batch.limits import resident_bytes
from stanley.batch.records import DECIDED, Record, failure
from stanley.batch.solve import solve, warm_up
from stanley.batch.worker import Request, describe_ending

GRACE_SECONDS = 2.0
"""Past its time limit, a case has this long to answer "undecided" by itself."""
_WATCH_SECONDS = 0.05
_IDLE_WATCH_SECONDS = 0.5
_PR_SET_PDEATHSIG = 1
_LAST_WORDS_BYTES = 300


def serve(descriptor: int, owner_pid: int) -> NoReturn:
    """Answer the requests on a connection, until its owner closes it or dies."""
    owner = _Owner(Connection(descriptor), owner_pid)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    warm_up()
    # Frozen objects are never visited, so their pages stay shared with the fork.
    gc.freeze()
    gc.enable()
    fork = None
    with suppress(EOFError, ConnectionError):
        owner.connection.send(None)
        while True:
            owner.wait_for_request()
            request = owner.connection.recv()
            if fork is None or not fork.is_alive():
                fork = _Fork(owner)
            owner.connection.send(fork.run(request))
    if fork is not None:
        fork.stop()
    os._exit(0)


class _Owner:
    """The process that started this one. Its own forks may keep its end of the connection open."""

    def __init__(self, connection: Connection, pid: int) -> None:
        self.connection, self._pid = connection, pid

    def wait_for_request(self) -> None:
        while not _readable([self.connection], _IDLE_WATCH_SECONDS):
            self._require_alive()

    def wait_for(self, other: Connection) -> bool:
        """Tell whether ``other`` has a message soon. An owner that speaks meanwhile has hung up."""
        ready = _readable([self.connection, other], _WATCH_SECONDS)
        if self.connection.fileno() in ready:
            raise EOFError
        self._require_alive()
        return bool(ready)

    def _require_alive(self) -> None:
        if os.getppid() != self._pid:
            raise EOFError


class _Fork:
    """The process that computes, for as long as its memory can be trusted."""

    def __init__(self, owner: _Owner) -> None:
        self._owner = owner
        self._idle_bytes = resident_bytes(os.getpid())
        self._code: int | None = None
        self._output = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115  (closed by `stop`)
        self._connection, theirs = Pipe()
        self._pid = os.fork()
        if not self._pid:
            self._compute(theirs)
        theirs.close()

    def is_alive(self) -> bool:
        if self._code is None:
            pid, status = os.waitpid(self._pid, os.WNOHANG)
            self._code = os.waitstatus_to_exitcode(status) if pid else None
        return self._code is None

    def stop(self) -> int:
        """End the process if it runs, and return its return code."""
        if self._code is None:
            os.kill(self._pid, signal.SIGKILL)
            self._code = os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
        self._connection.close()
        self._output.close()
        return self._code

    def run(self, request: Request) -> Record:
        seconds, memory = request.limits.seconds, request.limits.memory or math.inf
        record = self._watch(request, seconds, memory)
        is_decided = record["status"] in DECIDED
        # An interrupted call into C may have corrupted the heap; and memory that this case
        # leaves behind would count against the next.
        is_sound = record["seconds"] < seconds and (
            is_decided or record["status"] in ("undecided", "bad-input")
        )
        if not is_sound or self._used_bytes() > memory / 4:
            self.stop()
        return record if is_decided else record | request.limits.stated()

    def _watch(self, request: Request, seconds: float, memory: float) -> Record:
        start, printed = time.monotonic(), self._output.tell()
        with suppress(ConnectionError):  # the next read reports it
            self._connection.send(request)
        while not self._owner.wait_for(self._connection):
            spent = time.monotonic() - start
            if self._used_bytes() > memory:
                why = f"it needed more than the memory limit of {memory / 2**20:,.0f} MiB"
                return failure("out-of-memory", why, spent)
            if spent > seconds + GRACE_SECONDS:
                why = f"it did not stop at the time limit of {seconds:g} s, and was killed"
                return failure("timeout", why, spent)
        try:
            record: Record = self._connection.recv()
        except (EOFError, OSError):
            self._output.seek(max(printed, self._output.tell() - _LAST_WORDS_BYTES))
            words = " ".join(self._output.read().decode(errors="replace").split())
            why = f"the worker {describe_ending(self.stop())}" + (f": {words}" if words else "")
            return failure("crashed", why, time.monotonic() - start)
        return record

    def _used_bytes(self) -> int:
        return resident_bytes(self._pid) - self._idle_bytes

    def _compute(self, connection: Connection) -> NoReturn:
        try:
            self._connection.close()
            self._owner.connection.close()
            for stream in (1, 2):
                os.dup2(self._output.fileno(), stream)
            if sys.platform == "linux":
                # Nobody else would stop a hung case if the guard and its owner both died.
                ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
            while True:
                connection.send(solve(connection.recv()))
        finally:
            os._exit(1)


def _readable(connections: list[Connection], seconds: float) -> list[int]:
    poll = select.poll()
    for connection in connections:
        poll.register(connection, select.POLLIN)
    return [descriptor for descriptor, _ in poll.poll(seconds * 1000)]
