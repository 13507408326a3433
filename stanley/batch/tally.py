"""The count of each status so far, and its line on standard error."""

from __future__ import annotations

import shutil
import sys
import time
from collections import Counter
from collections.abc import Iterable

from stanley.batch.records import STATUSES

_REFRESH_SECONDS = 0.25
_LOG_SECONDS = 5.0


class Tally:
    """``shows`` forces the line on or off; by default it shows in a terminal or a notebook."""

    def __init__(self, total: int | None, shows: bool | None, earlier: Iterable[str] = ()) -> None:
        self.counts = Counter(earlier)
        self._total, self._new, self._width = total, 0, 0
        self._is_watched = "ipykernel" in type(sys.stderr).__module__ or sys.stderr.isatty()
        self._shows = self._is_watched if shows is None else shows
        self._start = self._due = time.monotonic()

    def add(self, status: str) -> None:
        self.counts[status] += 1
        self._new += 1
        self.refresh()

    def refresh(self) -> None:
        if self._shows and (now := time.monotonic()) >= self._due:
            self._due = now + (_REFRESH_SECONDS if self._is_watched else _LOG_SECONDS)
            self._write(str(self), is_last=False)

    def finish(self, always: bool = False) -> None:
        """Leave the final counts on a line of their own."""
        if self._shows or always:
            self._write(str(self), is_last=True)

    def __str__(self) -> str:
        done = f"{self.counts.total():,}" + ("" if self._total is None else f"/{self._total:,}")
        seconds = time.monotonic() - self._start
        pace = f" [{seconds:.0f} s, {self._new / seconds:,.1f}/s]" if self._new else ""
        counts = ", ".join(f"{self.counts[one]:,} {one}" for one in STATUSES if self.counts[one])
        return f"{done} done{pace}" + (f": {counts}" if counts else "")

    def _write(self, text: str, is_last: bool) -> None:
        if not (self._shows and self._is_watched):
            print(text, file=sys.stderr, flush=True)
            return
        if sys.stderr.isatty() and not is_last:
            text = text[: shutil.get_terminal_size().columns - 1]
        ending = "\n" if is_last else ""
        print("\r" + text.ljust(self._width), end=ending, file=sys.stderr, flush=True)
        self._width = len(text)
