"""Progress as plain lines, which read as well in a terminal shared by several jobs as in a log."""

import os
import time
from pathlib import Path

WHEREABOUTS = "METAREPRO_WHEREABOUTS"  # names a file whose last line says what the job is doing
_INTERVAL = 10.0  # seconds


def say_where(words: str) -> None:
    """For the runner, should the job hang or die."""
    if WHEREABOUTS in os.environ:
        with Path(os.environ[WHEREABOUTS]).open("a", encoding="utf-8") as file:
            file.write(f"{words}\n")


class Progress:
    def __init__(self, total: int) -> None:
        self._total, self._done = total, 0
        self._started = self._shown = time.monotonic()

    def step(self) -> None:
        self._done += 1
        now = time.monotonic()
        if now - self._shown >= _INTERVAL:
            self._shown = now
            left = (now - self._started) * (self._total / self._done - 1)
            estimate = f"{left / 60:.0f} min" if left > 120 else f"{left:.0f} s"
            print(f"{self._done} of {self._total} runs, about {estimate} left", flush=True)
