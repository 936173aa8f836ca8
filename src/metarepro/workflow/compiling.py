"""Filling the compile cache ahead of time: `python -m metarepro.workflow.compiling NAME...`.

A process's first compilation takes seconds longer than its later ones, which each job on a cluster would pay.
"""

import subprocess
import sys
from collections.abc import Iterable

from metarepro.core.search import Search
from metarepro.optimizers import algorithms, find_optimizer
from metarepro.problems import problem

FEWEST = 8  # optimizers for each process, or it is not worth starting


def compile_ahead(names: Iterable[str], cores: int) -> None:
    """Of these optimizers, compile the built-in ones. What fails here fails again, aloud, in its job."""
    ours = sorted(set(names) & set(algorithms()))
    if count := min(cores, len(ours) // FEWEST):
        print(f"Compiling {len(ours)} optimizers, unless that has been done before.", file=sys.stderr)
    command = [sys.executable, "-m", __name__]
    for process in [
        subprocess.Popen([*command, *ours[k::count]], stderr=subprocess.DEVNULL) for k in range(count)
    ]:
        process.wait()


if __name__ == "__main__":
    for name in sys.argv[1:]:
        Search(find_optimizer(name), problem("classic/sphere", 2))
