"""The CEC competitions' own scores, from their technical reports. More is better in each.

`runs` has a row for each run, with its `algorithm`, `problem`, `dim` and `error`, which is 0 under 1e-8.

Against the organisers' published scores, from the entrants' runs:

    CEC2017  The points for errors agree to five digits. Those for ranks do not (jSO: 43.0, against 47.1),
             and we have not found why. We give ties their mean rank; the report has no rule.
    CEC2020  Not checked: we could open neither the report nor its results, and follow the program of
             CEC2021's score in subhodipbiswas/MadDE.
    CEC2022  12 of 13 agree exactly. For Co-PPSO, two variables in the organisers' script share a name.
"""

import pandas as pd

from metarepro.analysis.ranks import ranks
from metarepro.study.competitions import Competition

_CASE = ["dim", "problem"]
_WEIGHTS = (0.1, 0.2, 0.3, 0.4)  # of the four dimensions, from the smallest


def u_scores(runs: pd.DataFrame) -> pd.DataFrame:
    """CEC2022: for each algorithm and dimension, how many of the others' runs its runs beat. A tie is a half.

    Runs are ordered by their error, and then by `fe_term`: the evaluations that it took to reach the floor.
    """
    order = runs.groupby(["error", "fe_term"]).ngroup()
    places = order.groupby([runs[key] for key in _CASE]).rank(ascending=False)
    own = places.groupby([runs[key] for key in (*_CASE, "algorithm")], sort=False)
    wins = own.sum() - own.size() * (own.size() + 1) / 2
    return wins.groupby(["algorithm", "dim"], sort=False).sum().unstack(sort=False)


def _out_of_50(sums: pd.Series) -> pd.Series:
    """50·(1 - (S - least) / S), and 50 for an S of 0."""
    return (50 * sums.min() / sums).where(sums > 0, 50.0)


def error_and_rank_scores(runs: pd.DataFrame, competition: Competition) -> pd.DataFrame:
    """CEC2017 and CEC2020: weighted sums of `errors` and of `ranks`, 50 points for each, and their `score`.

    CEC2017 sums mean errors. CEC2020 sums each best error as a share of the largest best error.
    """
    cells = runs.groupby([*_CASE, "algorithm"], sort=False).error
    means, bests = cells.mean().unstack(sort=False), cells.min().unstack(sort=False)
    errors = bests.div(bests.max(axis=1), axis=0).fillna(0.0) if competition.year == 2020 else means
    weights = means.index.get_level_values("dim").map(dict(zip(competition.budgets, _WEIGHTS, strict=True)))
    sums = {
        "errors": errors.mul(weights, axis=0).sum(),
        "ranks": ranks(means).mul(weights, axis=0).sum(),
    }
    points = {f"{name}_points": _out_of_50(each) for name, each in sums.items()}
    return pd.DataFrame(sums | points | {"score": sum(points.values())})
