"""`metarepro judge --infer`: whether a table fits another population or budget than the stated one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import pandas as pd

from metarepro.analysis.fitting import Fit, fit
from metarepro.analysis.inferred import Inference, in_words
from metarepro.analysis.verdicts import UNJUDGED
from metarepro.core.errors import InputError
from metarepro.core.search import Protocol
from metarepro.study.suites import Function
from metarepro.workflow.table_cells import Cell, Judge

POPULATIONS = (5, 10, 20, 30, 40, 50, 100)
ITERATIONS = (100, 200, 500, 1000, 2000)
_MOST_LONGER, _FEWEST_ITERATIONS = 4, 10
_GOOD_FIT = 0.75  # below this share of the fitted cells, population and budget are also changed together


def _populations(stated: Protocol) -> list[int]:
    return sorted({*POPULATIONS, max(stated.population // 2, POPULATIONS[0]), 2 * stated.population})


def _budgets(stated: Protocol) -> list[Protocol]:
    """The usual ones; half and double; and iterations that were really evaluations."""
    if not (given := stated.iterations):
        calls = stated.max_evaluations or 0
        return [
            replace(stated, max_evaluations=max(round(calls * each), 1)) for each in (0.1, 0.2, 0.5, 2, 4)
        ]
    tried = {*ITERATIONS, given // 2, 2 * given, given // stated.population}
    return [
        replace(stated, iterations=each)
        for each in sorted(tried)
        if _FEWEST_ITERATIONS <= each <= _MOST_LONGER * given
    ]


def infer(
    judge: Judge, cells: Sequence[Cell], functions: Mapping[str, Function], rows: pd.DataFrame
) -> Inference:
    """`rows` are the cells' verdicts under the stated protocol. Every other function is held out."""
    stated, usable = judge.protocol, ~rows.verdict.isin(UNJUDGED)
    cells = [cell for cell, kept in zip(cells, usable, strict=True) if kept]
    labels = list(dict.fromkeys(cell.problem for cell in cells))
    if len(labels) < 2:
        raise InputError("--infer needs two or more functions with a cell that we can rerun. Leave it out.")
    judged = {stated: rows[usable].reset_index(drop=True)}

    def attempt(settings: Iterable[Protocol], title: str) -> Fit:
        judges = {each: replace(judge, protocol=each) for each in settings if each not in judged}
        judge.reruns.make((one for each in judges.values() for one in each.wanted(cells, functions)), title)
        judged.update({setting: each.rows(cells, functions, "") for setting, each in judges.items()})
        frames = [
            each.assign(setting=[setting] * len(each), cell=each.index) for setting, each in judged.items()
        ]
        both = pd.concat(frames)
        return fit(
            both.assign(fitted=both.problem.isin(labels[::2]), agrees=both.verdict == "reproduced"), stated
        )

    found = attempt(
        [*(replace(stated, population=n) for n in _populations(stated)), *_budgets(stated)], "Other settings"
    )
    if found.counts.fitted.max() < _GOOD_FIT * found.sizes[0]:
        best: Protocol = found.best
        crossed = [replace(each, population=best.population) for each in _budgets(stated)]
        found = attempt(
            [*crossed, *(replace(best, population=n) for n in _populations(stated))], "Both changed"
        )
    beside = judged[found.best].assign(basis="inferred", variant=in_words(found.best))
    return Inference(found, stated, labels[::2], labels[1::2], beside if found.better else beside[:0])
