"""Runs as costs to compare, where lower is better. `analysis.ranks.ranks` turns them into ranks."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from metarepro.analysis.cells import Cells
from metarepro.analysis.printed import all_shown, shown
from metarepro.analysis.ranks import with_infeasible
from metarepro.analysis.summary import as_costs, mean_and_std, means_and_stds
from metarepro.core.jit import Array

DIGITS = ".11E"  # costs that agree this far differ by round-off, and are ties
_COLUMNS = {"runtime": "cpu_seconds", "carbon": "co2_kg"}
_FORMATS = ("tie_format", "number_format")
_PROBLEM = ("experiment", "label", "dim")


def tie_format(runs: pd.DataFrame) -> str:
    """Means that are equal in this format are ties: a paper's own, in its study, and otherwise `DIGITS`."""
    return next((runs[name].iloc[0] for name in _FORMATS if name in runs), DIGITS)


def _problems(
    runs: pd.DataFrame, measure: str, by: Sequence[str]
) -> tuple[Cells, Array, list[str], list[str]]:
    """The cells, each run's cost (NaN if it is not feasible), and each problem's label and `tie_format`."""
    costs = as_costs(runs).where(runs.feasible) if measure == "value" else runs[_COLUMNS[measure]]
    firsts = (cells := Cells(runs, by)).problems
    named = next((firsts[name].tolist() for name in _FORMATS if name in runs), [DIGITS] * len(firsts))
    styles = named if measure == "value" else [".16E"] * len(firsts)
    return cells, costs.to_numpy(float), firsts["label" if "label" in by else by[0]].tolist(), styles


def run_costs(runs: pd.DataFrame, measure: str) -> Iterator[tuple[str, str, dict[str, Array]]]:
    """For each problem: its label, its `tie_format`, and each algorithm's costs.

    `measure` is value, runtime or carbon. Only feasible runs have a value.
    """
    cells, values, labels, styles = _problems(runs, measure, _PROBLEM)
    for label, style, costs in zip(labels, styles, cells.split(values), strict=True):
        yield label, style, {name: each[~np.isnan(each)] for name, each in costs.items()}


def shown_mean(costs: Array, style: str) -> float:
    mean = mean_and_std(np.sort(costs))[0] if len(costs) else np.inf
    return np.inf if np.isnan(mean) else shown(mean, style)


def mean_costs(runs: pd.DataFrame, measure: str = "value", by: Sequence[str] = _PROBLEM) -> pd.DataFrame:
    """The feasible runs' means, with a row for each problem and a column for each algorithm.

    The columns `by` tell the problems apart. The frame carries the shares of infeasible runs to `ranks`.
    """
    cells, costs, labels, styles = _problems(runs, measure, by)
    means = np.where(cells.counts > 0, np.inf, np.nan)
    for codes, rows in cells.by_size(costs, ~np.isnan(costs)):
        found = means_and_stds(np.sort(rows))[0]
        means.flat[codes] = np.where(np.isnan(found), np.inf, found)
    rounded = [
        [shown(mean, style) for mean in row] for row, style in zip(means.tolist(), styles, strict=True)
    ]
    shares = cells.count(np.isnan(costs)) / np.where(cells.counts > 0, cells.counts, np.nan)
    return with_infeasible(*(pd.DataFrame(each, labels, cells.algorithms) for each in (rounded, shares)))


def resamples(costs: Array, count: int, rng: np.random.Generator) -> Array:
    """Rows of runs that someone else could have got: each is a bootstrap sample of a bootstrap sample.

    One draw stands for our own luck and the other for theirs. A single draw varies only half as much.
    """
    first, second = rng.integers(len(costs), size=(2, count, len(costs)))
    return costs[np.take_along_axis(first, second, axis=1)]


def _row_means(costs: Array) -> list[float]:
    """Of the costs that are not NaN, or infinity if there are none. Dividing first avoids overflow."""
    counts = (~np.isnan(costs)).sum(axis=1, keepdims=True)
    with np.errstate(invalid="ignore"):
        means = np.nansum(costs / np.maximum(counts, 1), axis=1)
    return np.where(np.isnan(means) | (counts[:, 0] == 0), np.inf, means).tolist()


def resampled_means(
    runs: pd.DataFrame, measure: str, count: int, rng: np.random.Generator
) -> Iterator[pd.DataFrame]:
    """For each problem, `mean_costs` with a row for each of `count` `resamples` of the runs."""
    cells, values, _, styles = _problems(runs, measure, _PROBLEM)
    for style, costs in zip(styles, cells.split(values), strict=True):
        drawn = {name: resamples(each, count, rng) for name, each in costs.items()}
        means = {name: np.array(all_shown(_row_means(rows), style)) for name, rows in drawn.items()}
        shares = {name: np.isnan(rows).mean(axis=1) for name, rows in drawn.items()}
        yield with_infeasible(pd.DataFrame(means), pd.DataFrame(shares))
