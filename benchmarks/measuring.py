"""What a whole command costs, with all the processes that it starts. For Linux and macOS."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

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
