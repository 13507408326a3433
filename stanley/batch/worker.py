"""A warm process that decides one case at a time, as its owner sees it."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import NamedTuple

from stanley.batch.errors import BreakdownError
from stanley.batch.limits import Limits
from stanley.batch.records import Record, failure

# Collecting garbage while Sage is imported only slows the start.
_PROGRAM = (
    "import gc, json, sys; gc.disable(); sys.path[:] = json.loads(sys.argv[3]);"
    " from stanley.batch.guard import serve; serve(int(sys.argv[1]), int(sys.argv[2]))"
)
_PARTING_SECONDS = 1.0
_ENVIRONMENT = {
    **dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1"),
    **dict.fromkeys(["BLIS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"),
    # Otherwise a crash starts a debugger, and leaves its log in the current folder.
    "CYSIGNALS_CRASH_QUIET": "1",
}


class Request(NamedTuple):
    """One case to decide."""

    case: str | bytes
    """JSON text, or a pickle. A pickle's record also has the pickled ``verdict``."""
    limits: Limits


class Worker:
    """A process that imports Sage once, and holds each case to its limits (see ``guard``)."""

    def __init__(self) -> None:
        self.connection: Connection
        self.connection, theirs = Pipe()
        self._is_ready = self._is_closed = False
        self._request: Request | None = None
        self._start = time.monotonic()
        path = json.dumps([os.fspath(entry) for entry in sys.path])
        command = [sys.executable, "-P", "-c", _PROGRAM, str(theirs.fileno()), str(os.getpid())]
        with theirs:
            try:
                # In a session of its own, Ctrl-C reaches the owner alone, and is no case's crash.
                self._process = subprocess.Popen(
                    [*command, path],
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    pass_fds=[theirs.fileno()],
                    env=os.environ | _ENVIRONMENT,
                    start_new_session=True,
                )
            except OSError as error:
                raise BreakdownError(f"a worker could not start: {error}") from None

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def send(self, request: Request) -> None:
        """Hand over a case, without waiting for the worker to start."""
        self._request, self._start = request, time.monotonic()
        if self._is_ready:
            with suppress(ConnectionError):  # `receive` reports it
                self.connection.send(request)

    def receive(self) -> Record | None:
        """Wait for the next message: the record of the case, or ``None`` for the greeting."""
        try:
            record: Record | None = self.connection.recv()
        except (EOFError, OSError):
            self.close()
            ending = describe_ending(self._process.returncode)
            if not self._is_ready:
                raise BreakdownError(f"a worker {ending} before it was ready") from None
            return failure("crashed", f"the worker {ending}", time.monotonic() - self._start)
        if not self._is_ready:
            self._is_ready = True
            if self._request is not None:
                self.send(self._request)
        return record

    def close(self) -> None:
        """End the process, and whatever it is computing."""
        if self._is_closed:
            return
        self.connection.close()
        # Left to itself it also reaps its fork, which in a container nobody else may do.
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_PARTING_SECONDS if self._is_ready else 0)
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        self._is_closed = True


def describe_ending(code: int) -> str:
    """Put a process's return code in words."""
    if code >= 0:
        return f"exited with status {code}"
    return f"was ended by signal {-code} ({signal.strsignal(-code)})"
