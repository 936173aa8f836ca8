"""The runners of one call of Snakemake: one for each job at work, kept for the jobs that follow.

A kernel takes longer to start than a small job, so it is emptied and given the next job, if it has run
nothing of the user's but files that this job runs too. It gets no further job after an error or an edited
notebook, or if the user's code has changed the working folder or left a program running, which is then ended.
"""

import atexit
import json
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from metarepro.workflow.processes import end_kernel_processes, private_folder

COMMAND = [sys.executable, "-m", "metarepro.workflow.runner"]


class _Worker:
    """A runner's process."""

    def __init__(self) -> None:
        self._private = private_folder()
        self._process = subprocess.Popen(
            [*COMMAND, self._private.name], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def run(self, stamp: str, log: str) -> str:
        """The job's exit status; nothing if the runner has ended."""
        assert self._process.stdin and self._process.stdout
        with suppress(OSError):
            print(json.dumps([stamp, log]), file=self._process.stdin, flush=True)
        return self._process.stdout.readline().strip()

    def end(self) -> None:
        self._process.communicate()
        if self._process.returncode:
            end_kernel_processes(Path(self._private.name))
        self._private.cleanup()


class Pool:
    """Snakemake's threads share it."""

    def __init__(self) -> None:
        self._idle: list[_Worker] = []
        atexit.register(self.end)

    def run(self, stamp: str, log: str) -> bool:
        """Whether the job succeeded. If not, the runner has said why."""
        try:
            worker = self._idle.pop()
        except IndexError:
            worker = _Worker()
        if not worker.alive:
            worker.end()
            worker = _Worker()
        if status := worker.run(stamp, log):
            self._idle.append(worker)
        else:
            worker.end()
        return status == "0"

    def end(self) -> None:
        while self._idle:
            self._idle.pop().end()
