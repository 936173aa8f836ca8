"""Bias towards the centre and the diagonal, and ranks at equal budgets. docs/audit.md gives the method."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from metarepro.analysis.comparison import value_at
from metarepro.analysis.measures import mean_costs
from metarepro.analysis.ranks import ranks
from metarepro.analysis.summary import final_errors
from metarepro.core.jit import Array
from metarepro.study.audit import MOVED, SHARES, SIGNED, UNMOVED

FLOOR = 1e-8  # of errors
THRESHOLD = 10  # the ratio above which an optimizer is flagged
_TIES = ".7E"  # an error is a difference, and so has fewer good digits than a value
_RESAMPLES = 2000
_ENDS = (0.025, 0.975)


class Bias(NamedTuple):
    overall: pd.DataFrame  # by algorithm: ratio, the ends of its interval, and flagged
    by_function: pd.DataFrame  # a row for each algorithm and a column for each function


def _log_means(errors: Array, rng: np.random.Generator) -> Array:
    """The logarithm of the mean, and then those of resamples of the runs."""
    return np.log(np.append(errors.mean(), rng.choice(errors, (_RESAMPLES, len(errors))).mean(axis=1)))


def _bias(runs: pd.DataFrame, harder: str, easier: str) -> Bias:
    """`runs` have the function in `printed_problem`, and its form in `group`."""
    errors, forms = final_errors(runs).fillna(np.inf).clip(FLOOR, 1e300).to_numpy(), runs.group.to_numpy()
    functions, titles = pd.factorize(runs.printed_problem)
    overall, by_function = {}, {}
    for name, own in runs.groupby("algorithm", sort=False).indices.items():
        rng, logs = np.random.default_rng(0), {}
        for function in pd.unique(functions[own]):
            rows = own[functions[own] == function]
            above, below = (errors[rows[forms[rows] == form]] for form in (harder, easier))
            logs[titles[function]] = _log_means(above, rng) - _log_means(below, rng)
        ratio, *resampled = np.exp(np.mean(list(logs.values()), axis=0))
        overall[name] = ratio, *np.quantile(resampled, _ENDS), ratio > THRESHOLD
        by_function[name] = {function: np.exp(each[0]) for function, each in logs.items()}
    summary = pd.DataFrame.from_dict(overall, "index", columns=["ratio", "low", "high", "flagged"])
    return Bias(summary, pd.DataFrame.from_dict(by_function, "index"))


def centre_bias(runs: pd.DataFrame) -> Bias:
    """Mean errors with the optimum moved, over those with it in place (Kudela 2023)."""
    return _bias(runs, MOVED, UNMOVED)


def diagonal_bias(runs: pd.DataFrame) -> Bias:
    """Mean errors under shifts of random signs, over those under the uniform shift."""
    return _bias(runs, SIGNED, MOVED)


def ranks_at(runs: pd.DataFrame, share: float) -> pd.DataFrame:
    """Each function's ranks of the mean errors after this share of the budget."""
    calls = max(1, round(share * runs.evaluations.max()))
    values = [value_at(run, calls) for run in runs[["curve", "curve_evaluations"]].itertuples()]
    errors = final_errors(runs.assign(best=values)).clip(FLOOR)
    floored = runs[["label", "algorithm"]].assign(
        best=errors, maximize=False, feasible=True, tie_format=_TIES
    )
    return ranks(mean_costs(floored, by=["label"]))


def standings(runs: pd.DataFrame) -> pd.DataFrame:
    """By algorithm, best first: the mean rank at each share, the last one's interval, and a run's cost."""
    ranked = {share: ranks_at(runs, share) for share in SHARES}
    found = pd.DataFrame({share: each.mean() for share, each in ranked.items()})
    final = ranked[1.0].to_numpy()
    resampled = np.random.default_rng(0).choice(final, (_RESAMPLES, len(final))).mean(axis=1)
    found["low"], found["high"] = np.quantile(resampled, _ENDS, axis=0)
    found["place"] = found[1.0].rank(method="min")
    found = found.join(runs.groupby("algorithm")[["cpu_seconds", "co2_kg"]].mean()).sort_values(
        1.0, kind="stable"
    )
    quickest_so_far = found.cpu_seconds.cummin()
    return found.assign(pareto=found.cpu_seconds == quickest_so_far)
