"""Runs as costs to compare, where lower is better. `analysis.ranks.ranks` turns them into ranks."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from metarepro.analysis.printed import shown
from metarepro.analysis.ranks import with_infeasible
from metarepro.analysis.summary import as_costs, mean_and_std
from metarepro.core.jit import Array

DIGITS = ".11E"  # costs that agree this far differ by round-off, and are ties
_COLUMNS = {"runtime": "cpu_seconds", "carbon": "co2_kg"}
_PROBLEM = ("experiment", "label", "dim")


def tie_format(runs: pd.DataFrame) -> str:
    """Means that are equal in this format are ties: a paper's own, in its study, and otherwise `DIGITS`."""
    return next((runs[name].iloc[0] for name in ("tie_format", "number_format") if name in runs), DIGITS)


def _problems(
    runs: pd.DataFrame, measure: str, by: Sequence[str]
) -> Iterator[tuple[str, str, dict[str, pd.Series]]]:
    costs = as_costs(runs).where(runs.feasible) if measure == "value" else runs[_COLUMNS[measure]]
    for keys, block in runs.assign(cost=costs).groupby(list(by), sort=False):
        style = tie_format(block) if measure == "value" else ".16E"
        yield (
            keys[by.index("label") if "label" in by else 0],
            style,
            dict(iter(block.groupby("algorithm", sort=False).cost)),
        )


def run_costs(runs: pd.DataFrame, measure: str) -> Iterator[tuple[str, str, dict[str, Array]]]:
    """For each problem: its label, its `tie_format`, and each algorithm's costs.

    `measure` is value, runtime or carbon. Only feasible runs have a value.
    """
    for label, style, costs in _problems(runs, measure, _PROBLEM):
        yield label, style, {name: each.dropna().to_numpy() for name, each in costs.items()}


def shown_mean(costs: Array, style: str) -> float:
    mean = mean_and_std(np.sort(costs))[0] if len(costs) else np.inf
    return np.inf if np.isnan(mean) else shown(mean, style)


def mean_costs(runs: pd.DataFrame, measure: str = "value", by: Sequence[str] = _PROBLEM) -> pd.DataFrame:
    """The feasible runs' means, with a row for each problem and a column for each algorithm.

    The columns `by` tell the problems apart. The frame carries the shares of infeasible runs to `ranks`.
    """
    labels, means, shares = [], [], []
    for label, style, costs in _problems(runs, measure, by):
        labels.append(label)
        means.append({name: shown_mean(each.dropna().to_numpy(), style) for name, each in costs.items()})
        shares.append({name: each.isna().mean() for name, each in costs.items()})
    return with_infeasible(pd.DataFrame(means, index=labels), pd.DataFrame(shares, index=labels))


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
    for _, style, costs in _problems(runs, measure, _PROBLEM):
        drawn = {name: resamples(each.to_numpy(), count, rng) for name, each in costs.items()}
        means = {name: [shown(mean, style) for mean in _row_means(rows)] for name, rows in drawn.items()}
        shares = {name: np.isnan(rows).mean(axis=1) for name, rows in drawn.items()}
        yield with_infeasible(pd.DataFrame(means), pd.DataFrame(shares))
