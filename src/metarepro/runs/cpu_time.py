"""CPU time with that of child processes, such as a simulator that an objective calls."""

import os
import sys
import time
from contextlib import suppress

import psutil

if sys.platform != "win32":
    import resource

# Windows counts CPU time in steps of this many seconds, and many a run is shorter.
_CLOCK_STEP = 1 / 64 if sys.platform == "win32" else 0.0


def children() -> list[psutil.Process]:
    """The living descendants of this process."""
    if hasattr(os, "waitid"):  # tells at once that there are none, where psutil reads every process
        try:
            os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        except ChildProcessError:
            return []
    return psutil.Process().children(recursive=True)


def _seconds_of_children() -> float:
    total = 0.0
    for child in children():
        with suppress(psutil.Error):
            total += sum(child.cpu_times()[:4])  # its own, and its ended children's
    if sys.platform != "win32":  # Windows keeps no account of those that have ended
        ended = resource.getrusage(resource.RUSAGE_CHILDREN)
        total += ended.ru_utime + ended.ru_stime
    return total


class Stopwatch:
    """Times a `with` block."""

    def __enter__(self) -> "Stopwatch":
        self._started = _seconds_of_children(), time.process_time(), time.perf_counter()
        return self

    def __exit__(self, *error: object) -> None:
        of_children, own, wall = self._started
        self.cpu_seconds, self.wall_seconds = time.process_time() - own, time.perf_counter() - wall
        if abs(self.wall_seconds - self.cpu_seconds) < _CLOCK_STEP:  # busy throughout, for all that it shows
            self.cpu_seconds = self.wall_seconds
        self.cpu_seconds += max(0.0, _seconds_of_children() - of_children)
