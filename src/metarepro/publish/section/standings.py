"""How a study's algorithms stand in each experiment, for the first page of the report."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from metarepro.analysis import power
from metarepro.analysis.cells import Cells
from metarepro.analysis.comparison import case_ranks
from metarepro.analysis.summary import statistics
from metarepro.publish.section.findings import standing
from metarepro.publish.section.shown import Shown
from metarepro.publish.tables.contrasts import outcomes
from metarepro.study.items import experiment_items
from metarepro.study.study import Study

STANDINGS, CONTESTS = "standings", "contests"  # frames of the manifest
_WORDS = {"+": "win", "=": "tie", "−": "loss"}


def has_standings(study: Study) -> bool:
    """A paper's study has verdicts instead, and an audit with a notebook of its own has findings."""
    return not study.proposes and (study.has_general_notebook or not study.audit)


def _contests(shown: Shown, runs: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """The first algorithm against each other one on each problem, as the table `wilcoxon` has it."""
    cells = Cells(runs, ["case"])
    found = statistics(runs, cells)
    problems = {case.case: (k, case) for k, case in enumerate(cells.problems.itertuples())}
    for rival, tests in outcomes(runs, shown.first).items():
        pair = [cells.algorithms.index(name) for name in (shown.first, rival)]
        for test in tests.itertuples():
            k, case = problems[test.Index]
            yield {
                "problem": shown.titles[case.label],
                "dim": case.dim,
                "maximize": case.maximize,
                "rival": rival,
                "word": _WORDS[test.sign],
                "a12": test.a12,
                "p_value": test.p_value,
                **{name: found[name][k, pair] for name in ("median", "feasible", "runs")},
            }


def standings(study: Study, study_runs: pd.DataFrame) -> dict[str, dict[str, list[Any]]]:
    """Both frames. `STANDINGS` has a row for each experiment and each set of problems ranked together."""
    frames: dict[str, list[dict[str, Any]]] = {STANDINGS: [], CONTESTS: []}
    for item in experiment_items(study):
        if item.declaration.kind != "ranks" or len(item.selection.algorithms) < 2:
            continue
        shown = Shown(item, study_runs)
        for part, runs in shown.parts.items():
            place = {"experiment": item.selection.experiments[0], "part": part, "first": shown.first}
            ranked = case_ranks(runs)
            frames[CONTESTS] += [place | each for each in _contests(shown, runs)]
            frames[STANDINGS].append(
                {
                    **place,
                    "problems": len(ranked),
                    "ranks": list(ranked.mean().sort_values(kind="stable").items()),
                    "lead": standing(runs),
                    "few_runs": power.few_runs(runs),
                }
            )
    return {name: pd.DataFrame(rows).to_dict("list") for name, rows in frames.items()}
