"""The outcome of a paper's claim, which says no more than the evidence carries. See docs/verdicts.md."""

import pandas as pd

from metarepro.analysis.checks import Checked, check
from metarepro.analysis.verdicts import BASES, QUICK_REASON, UNJUDGED, judge_cell, matches, obstacles
from metarepro.study.claims import Claim, Finding, Statement

HOLDS, FAILS, INCONCLUSIVE, UNTESTED = "holds", "does not hold", "inconclusive", "cannot be tested"
OUTCOMES = (HOLDS, FAILS, INCONCLUSIVE, UNTESTED)
_CARBON = "Our CO₂ is estimated from CPU time, so this is only the runtime claim again."


def runs_of(statement: Statement, runs: pd.DataFrame) -> pd.DataFrame:
    """The runs of a statement's experiments, problems and dimensions."""
    chosen = runs[runs.experiment.isin(statement.experiments)]
    if statement.problems:
        chosen = chosen[chosen.label.isin(statement.problems) | chosen.group.isin(statement.problems)]
    if statement.dims:
        chosen = chosen[chosen.dim.isin(statement.dims)]
    return chosen.reset_index(drop=True)


def _with_printed_rivals(
    runs: pd.DataFrame, name: str, printed: pd.DataFrame
) -> tuple[pd.DataFrame, list[str]]:
    """The runs with the printed mean wherever a rival's does not reproduce, and each such cell's rival."""
    changed, rivals = runs.copy(), []
    for cell, block in matches(printed[printed.statistic == "mean"], runs[runs.algorithm != name]):
        if block is not None and judge_cell(cell, block)[0] not in ("reproduced", *UNJUDGED):
            changed.loc[block.index, ["best", "feasible"]] = float(cell.printed), True
            rivals.append(block.algorithm.iloc[0])
    return changed, rivals


def _allowing_for_rivals(
    claim: Finding, runs: pd.DataFrame, name: str, printed: pd.DataFrame, ours: Checked
) -> Checked:
    """An answer is not firm if it rests on our rivals' being better or worse than the paper's."""
    changed, rivals = _with_printed_rivals(runs, name, printed)
    if not rivals:
        return ours
    theirs, names = check(claim, changed, name), ", ".join(dict.fromkeys(rivals))
    cells = f"{len(rivals)} printed means lie" if len(rivals) > 1 else "one printed mean lies"
    evidence = (
        f"{ours.evidence} For {names}, {cells} outside our plausible range. With the printed in place of "
        f"ours: {theirs.evidence}"
    )
    return Checked(ours.holds, ours.firm and theirs.firm and theirs.holds == ours.holds, evidence)


def _outcome(claim: Finding, runs: pd.DataFrame, quick: bool, printed: pd.DataFrame | None) -> dict[str, str]:
    if claim.check == "none":
        return {"basis": "stated", "outcome": UNTESTED, "evidence": claim.why}
    runs = runs_of(claim, runs)
    if claim.against or claim.check == "reaches":
        runs = runs[runs.stored_as.isin([claim.algorithm, *claim.against])]
    row = {"basis": max(runs.basis, key=BASES.index), "outcome": UNTESTED}
    if quick:
        return row | {"evidence": QUICK_REASON}
    name = runs.algorithm[runs.stored_as == claim.algorithm].iloc[0]
    found = check(claim, runs, name)
    reasons = [claim.why] if claim.why else obstacles(runs) if isinstance(claim, Claim) else []
    if reasons := reasons + [_CARBON] * (claim.measure == "carbon"):
        return row | {"evidence": " ".join([*reasons, "Our runs, which give no verdict:", found.evidence])}
    if printed is not None and claim.measure == "value" and claim.check != "reaches":
        found = _allowing_for_rivals(claim, runs, name, printed, found)
    outcome = (HOLDS if found.holds else FAILS) if found.firm else INCONCLUSIVE
    return row | {"outcome": outcome, "evidence": found.evidence}


def check_claim(
    claim: Claim, runs: pd.DataFrame, *, quick: bool = False, printed: pd.DataFrame | None = None
) -> dict[str, str]:
    """The claim's outcome, its evidence, and the weakest basis of the runs that it rests on.

    `runs` has the columns of `Publication.runs`, and `printed` the paper's numbers, if we have them.
    """
    return {"claim": claim.text, "source": claim.source} | _outcome(claim, runs, quick, printed)


def check_finding(finding: Finding, runs: pd.DataFrame, *, quick: bool = False) -> dict[str, str]:
    """The same for a statement of our own, which is about our runs alone."""
    return {"finding": finding.text} | _outcome(finding, runs, quick, None)
