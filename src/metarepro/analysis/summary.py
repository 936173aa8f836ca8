"""Summaries of runs. Values span 1e-300 to 1e300, so they are scaled before they are added or squared."""

import numpy as np
import pandas as pd

from metarepro.analysis.cells import Cells
from metarepro.core.jit import Array


def means_and_stds(rows: Array) -> tuple[Array, Array]:
    """Each row's mean and sample standard deviation, which is NaN for one value or with infinite ones."""
    finite = np.isfinite(rows)
    usual, whole = np.where(finite, rows, 0.0), finite.all(axis=1)
    exponents = np.frexp(np.abs(usual).max(axis=1))[1]  # scaling by a power of two is exact
    scaled = np.ldexp(usual, -exponents[:, None])
    offsets = scaled - scaled[:, :1]  # so that equal values have exactly their own mean, and no spread
    spreads = offsets.std(axis=1, ddof=1) if rows.shape[1] > 1 else np.nan
    means, stds = np.ldexp(scaled[:, 0] + offsets.mean(axis=1), exponents), np.ldexp(spreads, exponents)
    with np.errstate(invalid="ignore"):
        return np.where(whole, means, (rows - usual).sum(axis=1)), np.where(whole, stds, np.nan)


def mean_and_std(values: Array) -> tuple[float, float]:
    (mean,), (std,) = means_and_stds(np.asarray(values, float)[None])
    return float(mean), float(std)


def as_costs(runs: pd.DataFrame) -> pd.Series:
    """Each run's final value, signed so that lower is better."""
    return runs.best.mask(runs.maximize, -runs.best)


def final_errors(runs: pd.DataFrame) -> pd.Series:
    """How far each run ended from its problem's optimum."""
    return (runs.best - runs.optimum).mask(runs.maximize, runs.optimum - runs.best)


def statistics(runs: pd.DataFrame, cells: Cells) -> dict[str, Array]:
    """For each cell, its numbers of runs, and the best, mean, worst, std and median of the feasible."""
    feasible, maximize = runs.feasible.to_numpy(bool), cells.problems.maximize.to_numpy(bool)
    found = {name: np.full(cells.shape, np.nan) for name in ("best", "mean", "worst", "std", "median")}
    for codes, rows in cells.by_size(runs.best.to_numpy(float), feasible):
        rows, size = np.sort(rows), rows.shape[1]
        rows = np.where(maximize[codes // cells.shape[1], None], rows[:, ::-1], rows)
        means, stds = means_and_stds(rows)
        medians = means_and_stds(rows[:, [(size - 1) // 2, size // 2]])[0]
        for table, values in zip(
            found.values(), (rows[:, 0], means, rows[:, -1], stds, medians), strict=True
        ):
            table.flat[codes] = values
    return found | {"feasible": cells.count(feasible).astype(float), "runs": cells.counts.astype(float)}


def summarize(runs: pd.DataFrame) -> pd.DataFrame:
    """The `statistics` of one problem's runs, with a row for each algorithm."""
    found = statistics(runs, cells := Cells(runs))
    index = pd.Index(cells.algorithms, name="algorithm")
    columns = ["best", "mean", "worst", "std", "feasible", "runs", "median"]
    return pd.DataFrame(np.vstack([found[name] for name in columns]).T, index, columns)


def best_runs(runs: pd.DataFrame) -> pd.DataFrame:
    """Each algorithm's best feasible run of one problem, or its least violating run if none is feasible."""
    ranked = runs.assign(
        _violation=runs.violation.mask(runs.feasible, -1.0), _cost=as_costs(runs)
    ).sort_values(["_violation", "_cost"], kind="stable")
    best = ranked.drop_duplicates("algorithm")[runs.columns].set_index("algorithm")
    return best.loc[runs.algorithm.unique()]


def costs(runs: pd.DataFrame) -> pd.DataFrame:
    """What each experiment's algorithms spent, in all."""
    spent = ["evaluations", "cpu_seconds", "wall_seconds", "energy_kwh", "co2_kg"]
    return runs.assign(runs=1).groupby(["experiment", "algorithm"], sort=False)[["runs", *spent]].sum()
