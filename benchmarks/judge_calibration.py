"""How `metarepro judge` treats honest tables, and tables made with another population than the stated one.

    python benchmarks/judge_calibration.py [--first-seed 1] [--cores N]

Each table has runs of its own, under a seed that `judge` never uses. It is written to a file as papers print
one, and read and judged as the command does. Exits 1 if a target is missed.
"""

import argparse
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from metarepro.analysis.verdicts import DIFFERENT
from metarepro.core.search import Protocol
from metarepro.formats.printed_tables import read_printed
from metarepro.problems import fixed_dim, problem
from metarepro.runs.reruns import Reruns, Series
from metarepro.study.printed_algorithms import methods
from metarepro.study.suites import readings
from metarepro.workflow.inferring import infer
from metarepro.workflow.judging import judge_table
from metarepro.workflow.table_cells import Judge, cells_of

MOST_DIFFERENT, LEAST_KEPT, LEAST_FOUND = 0.05, 0.95, 0.80
OTHER_POPULATIONS = (5, 10, 20, 30, 50, 100)
STYLES = (".2E", ".4E", ".4f", ".6g")


class Setup(NamedTuple):
    suite: str
    functions: int
    dim: int
    protocol: Protocol
    runs: int
    algorithms: tuple[str, ...]  # each table has `width` of them
    width: int
    honest: int  # tables
    misstated: int = 0  # tables made with another population. If there are any, all get --infer
    errors: bool = False

    def __str__(self) -> str:
        budget = self.protocol.iterations or f"{self.protocol.max_evaluations:,} calls"
        name = f"{self.suite} F1–F{self.functions}{', errors' * self.errors}"
        return f"{name}, D = {self.dim}, {self.protocol.population} × {budget}, {self.runs} runs"


SETUPS = [
    Setup("classic", 13, 30, Protocol(30, 500), 30, ("gwo", "woa", "sca", "ssa"), 2, 30, 20),
    Setup("cec2017", 29, 10, Protocol(30, 200), 20, ("gwo", "de", "eo", "sca"), 2, 30, 20, errors=True),
    Setup("classic", 23, 10, Protocol(20, 200), 20, ("gbo", "pso", "hho", "mpa", "tlbo"), 3, 60, 20),
    Setup("cec2014", 30, 10, Protocol(50, None, 10_000), 10, ("lshade", "abc", "cs", "aro", "run"), 2, 40),
    Setup("cec2019", 10, 10, Protocol(30, 100), 30, ("rsa", "woa", "ga", "sma", "wca"), 2, 40),
]


def write_table(path: Path, setup: Setup, protocol: Protocol, seed: int) -> None:
    """CEC2017 is numbered 1 to 29, which `judge` is not told."""
    rng, labels = np.random.default_rng(seed), [f"F{k + 1}" for k in range(setup.functions)]
    chosen, style = rng.choice(setup.algorithms, setup.width, replace=False).tolist(), rng.choice(STYLES)
    reruns, lines = Reruns(setup.runs, seed=seed), [["Function", "Metric", *map(str.upper, chosen)]]
    for label, function in readings(setup.suite, labels)[0][0].functions.items():
        dim = fixed_dim(function.problem) or setup.dim
        reruns.make(wanted := [Series(name, function.problem, dim, protocol) for name in chosen], "")
        values = np.array([reruns.made[each].best for each in wanted])
        values -= problem(function.problem, dim).optimum * setup.errors
        statistics = {"Best": values.min(1), "Mean": values.mean(1), "Worst": values.max(1)}
        for name, row in (statistics | {"Std": values.std(1, ddof=1)}).items():
            lines.append([label * (name == "Best"), name, *(format(value, style) for value in row)])
    path.write_text("".join(",".join(line) + "\n" for line in lines))


def trials(setup: Setup, first_seed: int) -> list[dict[str, object]]:
    stated, ours, found = setup.protocol, Reruns(setup.runs), []
    others = [each for each in OTHER_POPULATIONS if each != stated.population]
    true_ones = [stated] * setup.honest
    true_ones += [replace(stated, population=others[k % len(others)]) for k in range(setup.misstated)]
    with tempfile.TemporaryDirectory() as folder:
        for seed, true in enumerate(true_ones, first_seed):
            write_table(path := Path(folder, "table.csv"), setup, true, seed)
            numbers = read_printed(path).cells
            cells, known = cells_of(numbers), methods(list(numbers.algorithm.unique()), {})
            judge = Judge(known, setup.dim, stated, setup.runs, setup.errors, ours)
            reading, rows = judge_table(judge, cells, setup.suite)
            preferred = infer(judge, cells, reading.functions, rows).preferred if setup.misstated else None
            found.append(
                {
                    "setup": str(setup),
                    "honest": true == stated,
                    "population": true.population,
                    "cells": len(rows),
                    "close": (rows.verdict == "close").sum(),
                    "different": rows.verdict.isin(DIFFERENT).sum(),
                    "impossible": (rows.verdict == "impossible").sum(),
                    "unjudged": (rows.verdict == "not_comparable").sum(),
                    "right": preferred == true if preferred else np.nan,
                    "moved": preferred not in (None, stated),
                }
            )
    return found


def _share(right: pd.Series) -> str:
    return f"{right.sum():.0f} of {right.count()}" if right.count() else ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--cores", type=int)
    arguments = parser.parse_args()
    with ProcessPoolExecutor(arguments.cores) as pool:
        parts = pool.map(trials, SETUPS, range(arguments.first_seed, arguments.first_seed + 1000, 100))
        tables = pd.DataFrame([row for part in parts for row in part]).astype({"right": float})

    print("| Tables | Honest | Cells | Close | Different | Impossible | Stated kept | Population found |")
    print("|---" * 8 + "|")
    for name, rows in [*tables.groupby("setup", sort=False), ("All", tables)]:
        honest, other = rows[rows.honest], rows[~rows.honest]
        close, different = (honest[each].sum() / honest.cells.sum() for each in ("close", "different"))
        print(
            f"| {name} | {len(honest)} | {honest.cells.sum():,} | {close:.1%} | {different:.1%} "
            f"| {honest.impossible.sum()} | {_share(honest.right)} | {_share(other.right)} |"
        )
    print(f"\nNot judged: {honest.unjudged.sum()} cells. Tables of another population:")
    print(other.groupby(["setup", "population"], sort=False)[["right", "moved"]].agg(_share))
    met = different < MOST_DIFFERENT and not honest.impossible.any()
    return 0 if met and honest.right.mean() >= LEAST_KEPT and other.right.mean() >= LEAST_FOUND else 1


if __name__ == "__main__":
    sys.exit(main())
