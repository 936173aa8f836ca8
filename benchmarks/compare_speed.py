"""The CPU time and memory of `metarepro compare` on large made-up tables, and of a refusal past the limit.

python benchmarks/compare_speed.py [FOLDER]    # a folder keeps the tables for another time
"""

import os
import subprocess
import sys
import tempfile
from multiprocessing import get_context
from pathlib import Path

# Layout, algorithms, problems and runs.
TABLES = [
    ("long", 12, 400, 51),
    ("wide", 12, 900, 51),
    ("long", 50, 700, 8),
    ("long", 12, 4500, 51),
    ("long", 46, 60, 1000),
    ("wide", 12, 8700, 51),
    ("long", 12, 9500, 51),
]


def write(path, layout, algorithms, problems, runs):
    import numpy as np
    import pandas as pd

    rng = np.random.default_rng(0)
    names = [f"Method_{k}" for k in range(algorithms)], [f"F{k + 1}" for k in range(problems)], range(runs)
    scales = rng.lognormal(0, 0.5, (algorithms, problems, 1)) * rng.lognormal(0, 5, (problems, 1))
    values = scales * rng.lognormal(0, 1, (algorithms, problems, runs))
    values[:, ::10] *= rng.random(values[:, ::10].shape) < 0.5  # solved runs, which tie
    index = pd.MultiIndex.from_product(names, names=["algorithm", "problem", "run"])
    table = pd.Series(values.ravel(), index, name="value")
    (table if layout == "long" else table.unstack("algorithm")).to_csv(path)


def measure(path):
    command = [Path(sys.executable).with_name("metarepro"), "compare", path, "--out", path.with_suffix("")]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, used = os.wait4(process.pid, 0)
    return f"{used.ru_utime + used.ru_stime:5.1f} CPU s, {used.ru_maxrss / 1e6:.2f} GB" + ", refused" * bool(
        status
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for table in TABLES:
            path = Path(sys.argv[1] if sys.argv[1:] else scratch, "_".join(map(str, table)) + ".csv")
            if not path.is_file():  # in another process, as a child's peak memory begins at its parent's
                (writer := get_context("spawn").Process(target=write, args=(path, *table))).start()
                writer.join()
            size = path.stat().st_size / 1e6
            print("{}, {} algorithms, {} problems, {} runs:".format(*table), f"{size:.0f} MB,", measure(path))
