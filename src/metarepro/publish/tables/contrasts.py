"""One algorithm against each other one on each problem: rank-sum tests, and effect sizes."""

import numpy as np
import pandas as pd

from metarepro.analysis.comparison import samples
from metarepro.analysis.pairs import ALPHA, holm, rank_sum
from metarepro.publish.tables.table import Row, Table

_SIGNS = ("+", "=", "−")
_SIZES = {"large": 0.21, "medium": 0.14, "small": 0.06, "negligible": 0.0}  # Vargha and Delaney's, from 0.5
_INFEASIBLE = "An infeasible run counts as worse than any feasible one."


def _tests(runs: pd.DataFrame, first: str) -> dict[str, pd.DataFrame]:
    """For each rival, `a12` and `p_value` by case."""
    costs = samples(runs)
    return {
        rival: pd.DataFrame([rank_sum(each[first], each[rival]) for each in costs.values()], list(costs))
        for rival in runs.algorithm.unique()
        if rival != first
    }


def _signs(tests: pd.DataFrame, p_values: np.ndarray) -> pd.Series:
    return pd.Series(np.where(p_values >= ALPHA, "=", np.where(tests.a12 > 0.5, "+", "−")), tests.index)


def outcomes(runs: pd.DataFrame, first: str) -> dict[str, pd.DataFrame]:
    """For each rival and case: `a12`, `p_value` after Holm's correction, and the `sign` that those give."""
    found = {rival: tests.assign(p_value=holm(tests.p_value)) for rival, tests in _tests(runs, first).items()}
    return {rival: each.assign(sign=_signs(each, each.p_value.to_numpy())) for rival, each in found.items()}


def _totals(signs: pd.Series) -> str:
    return " / ".join(str((signs == sign).sum()) for sign in _SIGNS)


def wilcoxon(runs: pd.DataFrame, first: str, heading: str) -> Table:
    """Each problem's p-value and sign, and the totals of the signs without and with Holm's correction."""
    cells: dict[str, dict[str, float | str]] = {}
    totals: dict[str, dict[str, float | str]] = {"Total + / = / −": {}, "After Holm's correction": {}}
    for rival, tests in _tests(runs, first).items():
        signs = _signs(tests, tests.p_value.to_numpy())
        for case in tests.index:
            cells.setdefault(case, {}).update(
                {f"{rival} p": tests.p_value[case], f"{rival} sign": signs[case]}
            )
        for total, each in zip(totals.values(), (signs, _signs(tests, holm(tests.p_value))), strict=True):
            total.update({f"{rival} p": _totals(each), f"{rival} sign": ""})
    note = (
        f"Two-sided p-values. + means that {first} is better at the 5% level, − that it is "
        "worse, and = neither. The last row corrects each rival's tests for the number of problems."
    )
    rows = [Row((name,), values) for name, values in (*cells.items(), *totals.items())]
    return Table([heading], rows, [note, *[_INFEASIBLE] * (not runs.feasible.all())], headings_by_word=True)


def effect_sizes(runs: pd.DataFrame, first: str, heading: str) -> Table:
    """Each problem's A12 with its size in words, and their mean."""
    cells: dict[str, dict[str, float | str]] = {}
    means: dict[str, float | str] = {}
    for rival, tests in _tests(runs, first).items():
        for case, a12 in tests.a12.items():
            size = next(word for word, least in _SIZES.items() if round(abs(a12 - 0.5), 12) >= least)
            cells.setdefault(case, {}).update({f"{rival} A12": a12, f"{rival} size": size})
        means |= {f"{rival} A12": tests.a12.mean(), f"{rival} size": ""}
    note = (
        f"Vargha and Delaney's A12 is the chance that a run of {first} is better than one of its rival. "
        "The effect is small from 0.56, medium from 0.64 and large from 0.71, or as far below 0.5."
    )
    rows = [Row((name,), values, ".2f") for name, values in (*cells.items(), ("Mean", means))]
    return Table([heading], rows, [note, *[_INFEASIBLE] * (not runs.feasible.all())], headings_by_word=True)


def signs_beside(table: Table) -> Table:
    """A `wilcoxon` table for print, with a p-value and its sign in one cell."""

    def cell(p_value: float | str, sign: float | str) -> str:
        return p_value if isinstance(p_value, str) else f"{p_value:.2E} ({sign})".replace("-", "−")

    rivals = [column.removesuffix(" p") for column in table.columns[::2]]
    rows = [
        Row(row.keys, {each: cell(row.values[f"{each} p"], row.values[f"{each} sign"]) for each in rivals})
        for row in table.rows
    ]
    return Table(table.key_names, rows, table.notes)
