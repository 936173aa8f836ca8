"""The outcome of a paper's claim, which says no more than the evidence carries. See docs/verdicts.md."""

import numpy as np
import pandas as pd

from metarepro.analysis.checks import Checked, check
from metarepro.analysis.distributions import normal_quantile
from metarepro.analysis.timings import timed_alike
from metarepro.analysis.verdicts import (
    BASES,
    CELL,
    QUICK_REASON,
    UNJUDGED,
    Sample,
    judge_cell,
    matches,
    obstacles,
)
from metarepro.core.jit import Array
from metarepro.study.claims import Claim, Finding, Statement

HOLDS, FAILS, INCONCLUSIVE, UNTESTED = "holds", "does not hold", "inconclusive", "cannot be tested"
OUTCOMES = (HOLDS, FAILS, INCONCLUSIVE, UNTESTED)
_CARBON = "Our CO₂ is estimated from CPU time, so this is only the runtime claim again."
_ELSEWHERE = (
    "The runs of {} come from an archive, and were not timed with the others, so their times and CO₂ do not "
    "compare. To test it, compute them all: leave out `archived: true` and results=archived."
)


def runs_of(statement: Statement, runs: pd.DataFrame) -> pd.DataFrame:
    """The runs of a statement's experiments, problems and dimensions."""
    chosen = runs[runs.experiment.isin(statement.experiments)]
    if statement.problems:
        chosen = chosen[chosen.label.isin(statement.problems) | chosen.group.isin(statement.problems)]
    if statement.dims:
        chosen = chosen[chosen.dim.isin(statement.dims)]
    return chosen.reset_index(drop=True)


def _stand_ins(mean: float, std: float, ours: Sample) -> Array:
    """Runs with a printed mean and about its deviation, so that resampling allows for that mean's own luck.

    Their errors are log-normal, which keeps them on the right side of the optimum.
    """
    error = mean - ours.optimum
    if not (0 < ours.sign * error < np.inf and 0 < std < np.inf):
        return np.full(ours.runs, mean)
    spread = np.sqrt(np.log1p(min(std / abs(error), ours.runs) ** 2))
    shape = np.exp(spread * normal_quantile((np.arange(ours.runs) + 0.5) / ours.runs))
    return ours.optimum + error * shape / shape.mean()


def _with_printed_rivals(
    runs: pd.DataFrame, name: str, printed: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The runs with the printed mean wherever a rival's does not reproduce, and the rivals' verdicts."""
    best, feasible, judged = runs.best.to_numpy(float, copy=True), runs.feasible.to_numpy(copy=True), []
    deviations = printed[printed.statistic == "std"].set_index(CELL).printed.astype(float).to_dict()
    for cell, block in matches(printed[printed.statistic == "mean"], runs[runs.algorithm != name]):
        if block is None or (verdict := judge_cell(cell, block)[0]) in UNJUDGED:
            continue
        judged.append((block.algorithm.iloc[0], verdict))
        if verdict != "reproduced":
            std = deviations.get(tuple(getattr(cell, key) for key in CELL), 0.0)
            rows = runs.index.get_indexer(block.index)
            best[rows], feasible[rows] = _stand_ins(float(cell.printed), std, Sample.of(block)), True
    return runs.assign(best=best, feasible=feasible), pd.DataFrame(judged, columns=["rival", "verdict"])


def _allowing_for_rivals(
    claim: Finding, runs: pd.DataFrame, name: str, printed: pd.DataFrame, ours: Checked
) -> Checked:
    """An answer is not firm if it rests on our rivals' being better or worse than the paper's."""
    changed, judged = _with_printed_rivals(runs, name, printed)
    if (missed := judged[judged.verdict != "reproduced"]).empty:
        return ours
    theirs = check(claim, changed, name)
    firm = ours.firm and theirs.firm and theirs.holds == ours.holds
    evidence = (
        f"{ours.evidence} We do not reproduce {len(missed)} of the rivals' {len(judged)} printed means "
        f"({', '.join(missed.rival.unique())}). With those in place of ours: {theirs.evidence}"
    )
    if firm and not ours.holds and 2 * (missed.verdict != "solved").sum() > len(judged):
        doubt = "As most of the rivals' means do not reproduce, our set-up may not be the paper's."
        return Checked(False, False, f"{evidence} {doubt}")
    return Checked(ours.holds, firm, evidence)


def _outcome(claim: Finding, runs: pd.DataFrame, quick: bool, printed: pd.DataFrame | None) -> dict[str, str]:
    if claim.check == "none":
        return {"basis": "stated", "outcome": UNTESTED, "evidence": claim.why}
    runs = runs_of(claim, runs)
    if claim.against or claim.check == "reaches":
        runs = runs[runs.stored_as.isin([claim.algorithm, *claim.against])]
    row = {"basis": max(runs.basis, key=BASES.index), "outcome": UNTESTED}
    if quick:
        return row | {"evidence": QUICK_REASON}
    if claim.measure != "value" and not (alike := timed_alike(runs)).all():
        return row | {"evidence": _ELSEWHERE.format(", ".join(runs.algorithm[~alike].unique()))}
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
