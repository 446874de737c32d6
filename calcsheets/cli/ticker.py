"""One line on the terminal that says what a long run is doing. It is rubbed out before anything else is printed."""

import sys
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TextIO

from calcsheets.working.progress import listener

DELAY = 1.0  # seconds before it first shows. Python has taken a few tenths more to start
INTERVAL = 0.2


class _Ticker(threading.Thread):
    def __init__(self, stream: TextIO, doing: str) -> None:
        super().__init__(daemon=True)
        self.stream, self.doing = stream, doing
        self.finished = threading.Event()

    def track(self, items: Sequence[Any], description: str) -> Iterable[Any]:
        before, self.doing = self.doing, description
        return self._counted(items, description, before)

    def _counted(self, items: Sequence[Any], description: str, before: str) -> Iterator[Any]:
        for number, item in enumerate(items, 1):
            self.doing = f"{description}: {number} of {len(items)}"
            yield item
        self.doing = before

    def run(self) -> None:
        start, width, wait = time.monotonic(), 0, DELAY
        while not self.finished.wait(wait):
            line = f"{self.doing} ({time.monotonic() - start:.0f} s)".ljust(width)
            self._show(line)
            width, wait = len(line), INTERVAL
        if width:
            self._show(" " * width + "\r")

    def _show(self, line: str) -> None:
        self.stream.write(f"\r{line}")
        self.stream.flush()


@contextmanager
def showing_progress(doing: str) -> Iterator[None]:
    """Only if the standard error is a terminal. Nothing may be printed meanwhile."""
    if not sys.stderr.isatty():
        yield
        return
    ticker = _Ticker(sys.stderr, doing)
    token = listener.set(ticker.track)
    ticker.start()
    try:
        yield
    finally:
        listener.reset(token)
        ticker.finished.set()
        ticker.join()
