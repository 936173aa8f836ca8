"""Testing a named cause of a difference on cells that it was not fitted on. See docs/verdicts.md."""

from typing import Any

import pandas as pd

from metarepro.analysis.claims import HOLDS, UNTESTED, runs_of
from metarepro.analysis.fitting import fit, misfit
from metarepro.analysis.verdicts import (
    CELL,
    NUMBER,
    QUICK_REASON,
    UNJUDGED,
    Sample,
    judge_cell,
    kind_of,
    matches,
)
from metarepro.core.errors import InputError
from metarepro.study.claims import Explanation

IN_PART, NOT_CONFIRMED = "holds in part", "not confirmed"
FITS = "fits"
_STATED = "\0stated"  # no variant's name


def _name(cell: Any) -> str:
    return "\0".join(getattr(cell, key) for key in NUMBER)


def _candidate_cells(explanation: Explanation, printed: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    runs = runs_of(explanation, runs).query("basis == 'inferred'")
    if explanation.algorithms:
        runs = runs[runs.stored_as.isin(explanation.algorithms)]
    fitted_on, rows = set(explanation.fitted_on or runs.label.unique()[::2]), []
    for cell, block in matches(printed, runs):
        if block is not None and (verdict := judge_cell(cell, block)[0]) not in UNJUDGED:
            first, distance = block.iloc[0], misfit(cell.printed, kind_of(cell), Sample.of(block))
            fitted = bool(fitted_on & {first.label, first.group, first.stored_as})
            rows.append((first.variant, _name(cell), fitted, verdict == "reproduced", distance))
    cells = pd.DataFrame(rows, columns=["setting", "cell", "fitted", "agrees", "misfit"])
    if cells.duplicated(["setting", "cell"]).any():
        raise InputError(f"{explanation.text!r}: two of its candidates have one variant. Give each its own.")
    return cells.assign(fitted=cells.groupby("cell").fitted.transform("any").astype(bool))


def _cells(explanation: Explanation, printed: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """As `fit` takes them: the candidates' cells that we also ran under the stated protocol."""
    cells = _candidate_cells(explanation, printed, runs)
    fitted, stated = dict(zip(cells.cell, cells.fitted, strict=True)), {}
    places = [tuple(name.split("\0")[: len(CELL)]) for name in fitted]
    answered = printed[pd.MultiIndex.from_frame(printed[CELL]).isin(places)]
    for cell, block in matches(answered, runs[runs.basis != "inferred"]):
        if block is not None and (name := _name(cell)) in fitted and name not in stated:
            stated[name] = _STATED, name, fitted[name], judge_cell(cell, block)[0] == "reproduced", 0.0
    if not stated:
        raise InputError(
            f"{explanation.text!r} has nothing to compare. It needs printed numbers that are answered both "
            "by its own runs, with basis: inferred, and by runs under the stated protocol."
        )
    return pd.concat([pd.DataFrame(stated.values(), columns=cells.columns), cells[cells.cell.isin(stated)]])


def check_explanation(
    explanation: Explanation, printed: pd.DataFrame, runs: pd.DataFrame, *, quick: bool = False
) -> dict[str, Any]:
    """Its outcome and evidence. `runs` has the columns of `Publication.runs`.

    Under `FITS` are the printed numbers that its chosen candidate reproduces, each as its `NUMBER`.
    """
    row = {"explanation": explanation.text, "lead": explanation.lead}
    if quick:
        return row | {"outcome": UNTESTED, "evidence": QUICK_REASON, FITS: []}
    found = fit(cells := _cells(explanation, printed, runs), _STATED)
    (fitted, held_out), old, new = found.sizes, found.counts.loc[_STATED], found.counts.loc[found.best]
    others = found.counts.fitted.drop([_STATED, found.best])
    tried = ", ".join(f"{count} with “{name}”" for name, count in others.items())
    evidence = (
        f"Of the {fitted} printed numbers that it was fitted on, {new.fitted} reproduce with “{found.best}”"
        f"{f' ({tried})' if tried else ''}, and {old.fitted} under the stated protocol. "
        f"Of the {held_out} held out, {new.held_out} do, against {old.held_out}: "
        f"{found.gains} gained and {found.losses} lost (sign test, p = {found.p_value:.2g})."
    )
    # Most of what differed must be mended, not only a clear part of it.
    whole = 2 * (new.held_out - old.held_out) > held_out - old.held_out
    return row | {
        "outcome": (HOLDS if whole else IN_PART) if found.better else NOT_CONFIRMED,
        "evidence": evidence,
        FITS: [name.split("\0") for name in cells.cell[(cells.setting == found.best) & cells.agrees]],
    }
