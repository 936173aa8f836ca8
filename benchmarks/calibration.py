"""How often the verdict `reproduced` is given when it should be, and when it should not.

    python benchmarks/calibration.py [--seeds 101 102] [--studies run gbo]

Every experiment that a paper's table answers is run under two study seeds. Each cell's mean under one seed is
written with the digits that the paper gives that cell, and judged against the runs under the other, in both
directions. Cells whose error is under 1e-8 are left out. Exits 1 if a target is missed.
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import mannwhitneyu

from metarepro.analysis.printed import print_like
from metarepro.analysis.verdicts import FEWEST_RUNS, SOLVED, Sample, compare, judged_cells
from metarepro.problems import problem
from metarepro.runs.run import Run, execute
from metarepro.study.entries import AlgorithmEntry, cases
from metarepro.study.study import Experiment, load_study

ROOT = Path(__file__).resolve().parents[1]
LEAST_ACCEPTED, MOST_CONFUSED = 0.90, 0.15
CLEARLY_DIFFERENT = 0.001
TESTS_OF_CAUSES = ("classic_causes", "hybrid_causes", "cec2017_causes", "alpine_box")  # near twins of others


def sample(experiment: Experiment, algorithm: AlgorithmEntry, name: str, dim: int, seed: int) -> Sample:
    settings, case = dict(experiment) | {"seed": seed}, problem(name, dim)
    runs = [
        execute(Run.in_study(settings, algorithm.name, algorithm.params, (name, dim), number)).outcome
        for number in range(1, experiment.runs + 1)
    ]
    return Sample(
        np.array([run.value for run in runs if run.feasible]), len(runs), case.optimum, case.maximize
    )


def run_cells(studies: list[str], seeds: list[int]) -> pd.DataFrame:
    """A row for each cell and seed, with its sample and the paper's own text for that cell."""
    rows = []
    with ProcessPoolExecutor() as pool:
        for study in studies:
            printed = judged_cells(pd.read_csv(ROOT / f"data/published/{study}.csv", dtype=str))
            digits = printed.set_index(["table", "problem", "algorithm"]).query("statistic == 'mean'").printed
            for title, experiment in load_study(ROOT, study).experiments.items():
                if title in TESTS_OF_CAUSES:
                    continue
                entries = {entry.name: entry for entry in experiment.problems}
                for name, dim in cases(list(entries), experiment.dims):
                    for algorithm in experiment.algorithms:
                        key = entries[name].printed_name, algorithm.printed_name
                        texts = [
                            digits[table, *key]
                            for table in experiment.printed_tables
                            if (table, *key) in digits
                        ]
                        for seed in seeds if texts else ():
                            future = pool.submit(sample, experiment, algorithm, name, dim, seed)
                            rows.append(
                                (
                                    study,
                                    f"{title} {name} {dim}",
                                    algorithm.name,
                                    algorithm.label,
                                    seed,
                                    texts[0],
                                    future,
                                )
                            )
    cells = pd.DataFrame(rows, columns=["study", "case", "method", "label", "seed", "text", "runs"])
    return cells.assign(runs=[future.result() for future in cells.runs])


def unsolved(runs: Sample) -> bool:
    return len(runs.values) >= FEWEST_RUNS and runs.sign * (runs.statistic("mean") - runs.optimum) >= SOLVED


def trials(cells: pd.DataFrame) -> pd.DataFrame:
    """A row for each mean judged against another seed's runs: of itself, or of a clearly different method."""
    rows = []
    for (study, _), case in cells[cells.runs.map(unsolved)].groupby(["study", "case"]):
        for ours in case.itertuples():
            for other in case[case.seed != ours.seed].itertuples():
                same = other.label == ours.label
                differs = other.method != ours.method
                if same or (
                    differs and mannwhitneyu(ours.runs.values, other.runs.values).pvalue < CLEARLY_DIFFERENT
                ):
                    verdict, _ = compare(
                        print_like(other.runs.statistic("mean"), other.text), "mean", ours.runs
                    )
                    rows.append((study, same, verdict == "reproduced"))
    return pd.DataFrame(rows, columns=["study", "same", "reproduced"])


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seeds", nargs=2, type=int, default=[101, 102])
    parser.add_argument("--studies", nargs="+", default=["run", "gbo"])
    arguments = parser.parse_args()
    judged = trials(run_cells(arguments.studies, arguments.seeds))

    print("| Study | Same algorithm, other seed | Clearly different algorithm |\n|---|---|---|")
    for study, rows in [*judged.groupby("study"), ("all", judged)]:
        same, different = rows.reproduced[rows.same], rows.reproduced[~rows.same]
        print(f"| {study} | {same.mean():.1%} of {len(same)} | {different.mean():.1%} of {len(different)} |")
    return 0 if same.mean() >= LEAST_ACCEPTED and different.mean() <= MOST_CONFUSED else 1


if __name__ == "__main__":
    sys.exit(main())
