"""The CPU time of `metarepro judge` on 8 algorithms by 13 functions, with an empty compile cache and again.

python benchmarks/judge_speed.py
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ALGORITHMS = "GWO,WOA,SSA,SCA,PSO,DE,HHO,EO"
COMMAND = "judge table.csv --suite classic --dim 30 --population 30 --iterations 500 --runs 30 --out out"

with tempfile.TemporaryDirectory() as folder:
    # What is printed changes no run, but for F6, whose other form is tried too because these differ.
    rows = [f"F{k}" + f",{-5000 if k == 8 else 9.5}" * 8 for k in range(1, 14)]
    Path(folder, "table.csv").write_text("\n".join([f"Function,{ALGORITHMS}", *rows]))
    for cache in ("empty", "filled"):
        before, started = os.times(), time.perf_counter()
        subprocess.run(
            [Path(sys.executable).with_name("metarepro"), *COMMAND.split()],
            cwd=folder,
            env=os.environ | {"METAREPRO_CACHE": str(Path(folder, "cache"))},
            check=True,
            capture_output=True,
        )
        cpu = sum(os.times()[2:4]) - sum(before[2:4])
        print(f"Cache {cache}: {cpu:.0f} CPU seconds, {time.perf_counter() - started:.0f} s of wall time")
