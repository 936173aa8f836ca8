"""What a whole command costs, with all the processes that it starts. For Linux and macOS."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
SNAKEMAKE = [sys.executable, "-m", "snakemake", "--cores", "all"]


class Used(NamedTuple):
    cpu: float  # seconds
    wall: float
    megabytes: float  # of the largest process


def measure(command: Sequence[str | Path], folder: Path, environment: Mapping[str, str] = {}) -> Used:
    with tempfile.TemporaryFile() as said:
        began = time.perf_counter()
        child = subprocess.Popen(command, cwd=folder, env=os.environ | environment, stdout=said, stderr=said)
        _, status, used = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            said.seek(0)
            sys.exit(said.read().decode()[-3000:])
    megabytes = used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Used(used.ru_utime + used.ru_stime, time.perf_counter() - began, megabytes)


class Side:
    """A copy of the project as a commit has it."""

    def __init__(self, commit: str, folder: Path) -> None:
        self.folder, self._cache = folder / "project", folder / "cache"
        self.folder.mkdir(parents=True)
        files = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", self.folder], input=files, check=True)
        subprocess.run([sys.executable, "-m", "compileall", "-q", self.folder / "src"], check=True)

    def run(self, *command: str) -> Used:
        own = {"PYTHONPATH": str(self.folder / "src"), "METAREPRO_CACHE": str(self._cache)}
        return measure(command, self.folder, own)

    def from_nothing(self, *arguments: str, cold: bool = False) -> Used:
        for name in (".snakemake", "data/jobs", "data/results", "figures", "logs", *[self._cache] * cold):
            shutil.rmtree(self.folder / name, ignore_errors=True)
        return self.run(*SNAKEMAKE, *arguments)
