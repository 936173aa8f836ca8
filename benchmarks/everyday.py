"""What everyday work costs, beside an earlier commit: everyday.py [--against COMMIT] [WORK ...].

The two sides run in turn, each with its own source, Snakefile, notebooks, studies and compile cache, and with
this environment's libraries.

Goals, as shares of the first release's time: one more job 0.5, the example 0.5, the example with nothing
changed 0.65, `make figures` 0.49, the five papers at quick scale 0.57.
"""

import argparse
import json
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median

from measuring import SNAKEMAKE, Side

MORE_JOBS = 20
PAPERS = "studies=run,gbo,rsa,aro,adaptive_run"


def tiny_jobs(side: Side, count: int) -> float:
    one = {"algorithms": ["gbo"], "problems": ["cec2014/17"], "dims": [30], "runs": 1, "iterations": 1}
    experiments = {f"job{k}": one | {"population": 10 + k} for k in range(count)}
    (side.folder / "config/studies/tiny.yaml").write_text(json.dumps({"experiments": experiments}))
    results = [f"data/results/paper/tiny/{name}/gbo.parquet" for name in experiments]
    return side.from_nothing(*results, "--config", "studies=tiny").cpu


def job(side: Side) -> float:
    """What one more job of one short run adds to a call of Snakemake."""
    tiny_jobs(side, 1)  # compiles
    return (tiny_jobs(side, 2 + MORE_JOBS) - tiny_jobs(side, 2)) / MORE_JOBS


def job_alone(side: Side) -> float:
    """Such a job in a process of its own, as on a cluster."""
    parameters = {"problems": ["cec2014/17"], "iterations": 1, "runs": 1, "output": "runs.parquet"}
    stamp = {"notebook": "notebooks/benchmark.ipynb", "parameters": parameters}
    (side.folder / "job.json").write_text(json.dumps(stamp))
    return side.run(sys.executable, "-m", "metarepro.workflow.runner", "job.json", "log.ipynb").cpu


EXAMPLE = ("--config", "studies=example")
# How to measure it, in how many rounds, and whether a round that fills the caches comes first.
WORKS: dict[str, tuple[Callable[[Side], float], int, bool]] = {
    "job_alone": (job_alone, 5, True),
    "job": (job, 1, False),
    "example_cold": (lambda side: side.from_nothing(*EXAMPLE, cold=True).cpu, 1, False),
    "example": (lambda side: side.from_nothing(*EXAMPLE).cpu, 3, True),
    "unchanged": (lambda side: side.run(*SNAKEMAKE, *EXAMPLE).cpu, 7, True),
    "figures": (lambda side: side.from_nothing("--config", "results=archived", cold=True).cpu, 1, False),
    "quick": (lambda side: side.from_nothing("--config", "scale=quick", PAPERS, cold=True).wall, 1, False),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", default="21ee44f")
    parser.add_argument("works", nargs="*", help=", ".join(WORKS))
    options = parser.parse_args()
    print(f"CPU seconds, and for `quick` wall seconds.\n\n| Work | {options.against} | HEAD | Ratio |")
    print("|---|---|---|---|")
    with tempfile.TemporaryDirectory() as place:
        sides = Side(options.against, Path(place, "then")), Side("HEAD", Path(place, "now"))
        for name in options.works or WORKS:
            work, count, warms = WORKS[name]
            rounds = [[work(side) for side in sides] for _ in range(warms + count)][warms:]
            then, now = map(median, zip(*rounds, strict=True))
            print(f"| {name} | {then:.2f} | {now:.2f} | {median(b / a for a, b in rounds):.2f} |", flush=True)
