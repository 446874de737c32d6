"""What a long run is doing, on the standard error.

A terminal gets one line, which is rubbed out before anything else is printed. A log gets a line for each step.
"""

import sys
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TextIO

from calcsheets.working.progress import listener

DELAY = 1.0  # seconds before a terminal shows anything. Python has taken a few tenths more to start
LOG_DELAY = 2.0
INTERVAL = 0.2


class _Ticker(threading.Thread):
    def __init__(self, stream: TextIO, step: str) -> None:
        super().__init__(daemon=True)
        self.stream, self.step, self.count = stream, step, ""
        self.logged: set[str] = set()
        self.finished = threading.Event()

    def track(self, items: Sequence[Any], step: str) -> Iterable[Any]:
        before, self.step, self.count = self.step, step, ""
        return self._counted(items, before)

    def _counted(self, items: Sequence[Any], before: str) -> Iterator[Any]:
        for number, item in enumerate(items, 1):
            self.count = f": {number} of {len(items)}"
            yield item
        self.step, self.count = before, ""

    def run(self) -> None:
        if self.stream.isatty():
            self._keep_one_line()
            return
        wait = LOG_DELAY
        while not self.finished.wait(wait):
            self.log()
            wait = INTERVAL

    def log(self) -> None:
        step = self.step
        if step not in self.logged:
            self.logged.add(step)
            self._write(f"{step}...\n")

    def _keep_one_line(self) -> None:
        start, width, wait = time.monotonic(), 0, DELAY
        while not self.finished.wait(wait):
            line = f"{self.step}{self.count} ({time.monotonic() - start:.0f} s)".ljust(width)
            self._write(f"\r{line}")
            width, wait = len(line), INTERVAL
        if width:
            self._write(f"\r{' ' * width}\r")

    def _write(self, text: str) -> None:
        self.stream.write(text)
        self.stream.flush()


@contextmanager
def showing_progress(step: str, is_long: bool = False) -> Iterator[None]:
    """Nothing may be printed meanwhile. If the run ``is_long``, a log gets its first step at once."""
    ticker = _Ticker(sys.stderr, step)
    if is_long and not sys.stderr.isatty():
        ticker.log()
    token = listener.set(ticker.track)
    ticker.start()
    try:
        yield
    finally:
        listener.reset(token)
        ticker.finished.set()
        ticker.join()
