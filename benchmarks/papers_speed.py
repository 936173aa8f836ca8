"""What the five papers' runs cost now, beside their cost at an earlier commit.

    python benchmarks/papers_speed.py COMMIT [RUNS]

Runs are drawn from the archive in proportion to their CPU time, so each stands for an equal part of the
whole. The two sides make each run in turn, and compilation is not timed. Both must give the same value and
calls, and the archived ones if the archive's run was made on this kind of processor.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
import numpy as np
import pandas as pd

from metarepro.runs.archive import Archive

ROOT = Path(__file__).resolve().parents[1]
STUDIES = ["run", "gbo", "rsa", "aro", "adaptive_run"]
RUNS = 200  # about a CPU minute for each side
# One side: it makes the run of each line that it reads.
SIDE = """
import json, sys
from metarepro.runs.run import Run, execute
for settings, algorithm, params, case, number in map(json.loads, sys.stdin):
    result = execute(Run.in_study(settings, algorithm, params, tuple(case), number))
    print(json.dumps([result.cpu_seconds, result.outcome.value, result.outcome.evaluations]), flush=True)
"""


def sample(size: int) -> pd.DataFrame:
    """The runs at even steps along the total CPU time, with the `request` that a side reads.

    Each stands for `weight` runs like it.
    """
    archives = {name: Archive(ROOT, name) for name in STUDIES}
    order = ["experiment", "algorithm", "dim", "problem", "run"]
    columns = [*order, "best", "evaluations", "cpu_seconds", "origin"]
    runs = pd.concat(
        archive.table.select(columns).to_pandas().sort_values(order).assign(study=name)
        for name, archive in archives.items()
    )
    spent = runs.cpu_seconds.to_numpy(float).cumsum()
    drawn = runs.iloc[spent.searchsorted((np.arange(size) + 0.5) / size * spent[-1])]
    requests = []
    for run in drawn.itertuples():
        settings, member = archives[run.study].made_by(run.experiment, run.algorithm)
        case = run.problem, run.dim
        requests.append(json.dumps([settings, member.algorithm, member.params, case, run.run]))
    return drawn.assign(request=requests, weight=spent[-1] / size / drawn.cpu_seconds)


def exported(commit: str) -> Path:
    """A folder with that commit's source. It stays, as earlier commits cache compiled code by its path."""
    name = subprocess.check_output(["git", "rev-parse", "--short", commit], cwd=ROOT, text=True).strip()
    folder = ROOT / "benchmarks/.peers" / f"metarepro-{name}"
    folder.mkdir(parents=True, exist_ok=True)
    source = subprocess.check_output(["git", "archive", name, "src"], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", folder], input=source, check=True)
    return folder


def start_side(root: Path) -> subprocess.Popen[str]:
    settings = {"PYTHONPATH": str(root / "src"), "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    command, pipe = [sys.executable, "-c", SIDE], subprocess.PIPE
    return subprocess.Popen(command, env=os.environ | settings, stdin=pipe, stdout=pipe, text=True)


def minutes(run: Any, sides: list[tuple[str, Any]]) -> dict[str, float]:
    """Each side's CPU time for all the runs that this one stands for."""
    spent, found = {}, {}
    for name, side in sides:
        print(run.request, file=side.stdin, flush=True)
        seconds, *found[name] = json.loads(side.stdout.readline())
        spent[name] = run.weight * seconds / 60
    if json.loads(run.origin)["provenance"]["cpu"] == llvm.get_host_cpu_name():
        found["archived"] = [run.best, run.evaluations]
    if not all(np.array_equal(each, found["now"], equal_nan=True) for each in found.values()):
        sys.exit(f"{run.algorithm} on {run.problem}, D = {run.dim}, run {run.run}, differs: {found}")
    return spent


def compare(commit: str, size: int) -> pd.DataFrame:
    runs = sample(size).reset_index(drop=True)
    with start_side(exported(commit)) as then, start_side(ROOT) as now:
        sides = [("then", then), ("now", now)]
        spent = [minutes(run, sides[:: (-1) ** run.Index]) for run in runs.itertuples()]
    return runs.join(pd.DataFrame(spent)).assign(archived=runs.weight * runs.cpu_seconds / 60)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    runs = compare(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else RUNS)
    print(f"CPU minutes, estimated.\n\n| Study | Runs drawn | Archived | At {sys.argv[1]} | Now | Ratio |")
    print("|---|---|---|---|---|---|")
    for name, part in [*runs.groupby("study", sort=False), ("the five papers", runs)]:
        archived, then, now = part[["archived", "then", "now"]].sum()
        print(f"| {name} | {len(part)} | {archived:.1f} | {then:.1f} | {now:.1f} | {now / then:.2f} |")
