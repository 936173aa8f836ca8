"""Whether a user's results are errors, f − f*, or values. Each row has its problem's `optimum`."""

import pandas as pd

from metarepro.analysis.rounding import Rounding
from metarepro.analysis.summary import final_errors
from metarepro.core.errors import InputError, listed
from metarepro.core.task import ERROR_FLOOR


def are_errors(own: pd.DataFrame, headed: bool, stated: bool | None) -> bool:
    """`headed` is whether the file calls them errors. The numbers must not speak against the answer."""
    biased = own[(own.optimum.abs() > ERROR_FLOOR) & ~own.maximize]
    margin = Rounding.of(own.best.to_numpy()).slack(biased.best.to_numpy()) + 1e-3 * biased.optimum.abs()
    below = biased.problem[biased.best < biased.optimum - margin].unique()
    unsigned = (biased.best >= 0).groupby(biased.problem).all() & (biased.optimum < -0.1).groupby(
        biased.problem
    ).all()
    like_errors = [*below, *unsigned.index[unsigned]]
    ask = "Are your numbers errors (f − f*) or the functions' values?"
    if stated is None and like_errors and not headed:
        raise InputError(
            f"{ask} Those of {listed(like_errors, 5)} could hardly be values. Add --errors or --values."
        )
    if stated is None and headed and not like_errors and biased.problem.nunique() >= 5:
        raise InputError(
            f"{ask} The layout is one of errors, but none is below its optimum. Add --errors or --values."
        )
    if stated is False and len(below):
        raise InputError(
            f"Your values on {listed(below, 5)} are below the optimum: they are errors, or of other problems."
        )
    return headed if stated is None else stated


def in_errors(own: pd.DataFrame, rivals: pd.DataFrame, notes: list[str]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both as errors, where the user's are already."""
    if (unknown := own.problem[own.optimum.isna()]).size:
        raise InputError(
            f"No optimum is known for {listed(unknown, 5)}, so it has no errors. Give values: --values."
        )
    if (negative := own.problem[own.best < -1e-3 * own.optimum.abs().clip(1)]).size:
        raise InputError(
            f"Your numbers on {listed(negative, 5)} are negative, so they are no errors. Add --values."
        )
    rivals = rivals.assign(best=final_errors(rivals))
    if own.name.str.startswith("cec").any():
        notes.append(
            f"On the CEC functions, errors of at most {ERROR_FLOOR:g} count as 0, yours and the rivals'."
        )
    own, rivals = (
        each.assign(
            best=each.best.mask(each.name.str.startswith("cec") & (each.best <= ERROR_FLOOR), 0.0),
            maximize=False,
        )
        for each in (own, rivals)
    )
    return own, rivals
