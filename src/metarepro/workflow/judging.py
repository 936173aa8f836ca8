"""`metarepro judge`: working out what a table shows, and a verdict on each cell. See docs/judge.md.

CEC2017 lost its F2. Papers keep the gap, or renumber 1 to 29 with the old optima or with new ones. We try
each reading that the labels allow, and take the one that the numbers clearly fit, by a sign test. Failing
that, we go by a gap at F2 or a full list of 29, or ask.
"""

from collections import defaultdict
from collections.abc import Sequence

import pandas as pd

from metarepro.analysis.pairs import ALPHA, sign_test
from metarepro.core.errors import InputError
from metarepro.study.suites import Function, Reading, readings
from metarepro.workflow.table_cells import Cell, Judge

MAX_CALLS = 10**11  # about a day of one core
_SCORES = {"reproduced": 2, "solved": 2, "close": 1, "impossible": -1}  # for choosing among readings


def _error_functions(judge: Judge, cells: Sequence[Cell], reading: Reading) -> list[str]:
    """The functions that make the whole table look like one of errors. A few wrong cells do not."""
    signs, below = defaultdict(list), 0  # where the optimum is not 0: whether each number looks like an error
    for cell in cells:
        function = reading.functions.get(cell.problem)
        case = judge.case(cell, function) if function and cell.statistic != "std" else None
        if function and case and case.optimum and not case.maximize:
            optimum, value = case.optimum + function.offset, float(cell.printed[cell.statistic])
            if abs(optimum) > 0.1:
                signs[cell.problem].append(0 <= value < 0.9 * optimum or optimum < 0 <= value)
                below += 0 <= value < 0.9 * optimum
    labels = [label for label, each in signs.items() if 2 * sum(each) > len(each)]
    lone_misprint = below == sum(map(sum, signs.values())) == 1
    return labels if 4 * len(labels) >= len(signs) and not lone_misprint else []


def _ask_about_errors(judge: Judge, cells: Sequence[Cell], options: Sequence[Reading]) -> None:
    if all(found := [_error_functions(judge, cells, each) for each in options]):
        raise InputError(
            f"Does this table show errors (f - f*)? Most of its numbers for {', '.join(found[0][:5])} could "
            "hardly be the function's values. If so, add --errors. If they are meant as values, add --values."
        )


def _clearly_better(first: pd.Series, second: pd.Series) -> bool:
    return sign_test(int((first > second).sum()), int((first < second).sum())) < ALPHA


def _choose(options: Sequence[Reading], judged: Sequence[pd.DataFrame], first_is_likely: bool) -> int:
    """The reading that the numbers speak for, or else the labels."""
    scores = [each.verdict.map(_SCORES).fillna(0) for each in judged]
    best = max(range(len(options)), key=lambda k: scores[k].sum())
    alike = [k for k, each in enumerate(judged) if each.verdict.equals(judged[best].verdict)]
    left = [k for k, each in enumerate(scores) if k in alike or not _clearly_better(scores[best], each)]
    if left == alike:
        return best
    numberings = {options[k].name.partition(",")[0] for k in left}
    fewest_impossible = min(left, key=lambda k: (judged[k].verdict == "impossible").sum())
    if len(numberings) == 1 or options[0].name == "official":
        return fewest_impossible
    if first_is_likely and fewest_impossible == 0:
        return 0
    raise InputError(
        "Does this paper number CEC2017 as 30 functions, or as 29, without the withdrawn F2? Neither the "
        "labels nor the numbers settle it. Add --numbering 30 if its F3 is Zakharov's function, or "
        "--numbering 29 if its F2 is."
    )


def _best_forms(judge: Judge, cells: Sequence[Cell], reading: Reading, rows: pd.DataFrame) -> Reading:
    """Where a name stands for several forms of a function, the paper gets the benefit of the doubt."""
    functions = dict(reading.functions)
    for label, function in reading.functions.items():
        own = [cell for cell in cells if cell.problem == label]
        faults = rows.at_odds[rows.problem == label].sum()
        for form in function.other_forms:
            if faults and (found := judge.rows(own, {label: Function(form)}, form).at_odds.sum()) < faults:
                functions[label], faults = Function(form), found
    return reading._replace(functions=functions)


def _check_cost(judge: Judge, cells: Sequence[Cell], reading: Reading) -> None:
    protocol, series = judge.protocol, len(set(judge.wanted(cells, reading.functions)))
    calls = (
        series
        * judge.reruns.runs
        * (protocol.max_evaluations or protocol.population * (protocol.iterations or 0))
    )
    if calls > MAX_CALLS:
        raise InputError(
            f"That would take {calls:.1e} function evaluations, and the limit is {MAX_CALLS:.0e}. Check the "
            "protocol, or judge a part of the table."
        )


def judge_table(
    judge: Judge, cells: Sequence[Cell], suite: str, *, numbering: int | None = None, values: bool = False
) -> tuple[Reading, pd.DataFrame]:
    """How the table's labels were taken, and `Judge.rows`. `values` says that it surely shows no errors."""
    labels = list(dict.fromkeys(cell.problem for cell in cells))
    options, first_is_likely = readings(suite, labels, numbering)
    if not options[0].functions:
        raise InputError(
            f"None of the table's functions ({', '.join(labels[:5])}) is one of the suite {suite}. "
            "Check --suite, and that the functions are named as F1, F2 and so on, or by their usual names."
        )
    if not (judge.errors or values):
        _ask_about_errors(judge, cells, options)
    _check_cost(judge, cells, options[0])
    judge.reruns.make(
        (one for each in options for one in judge.wanted(cells, each.functions)), "Stated protocol"
    )
    judged = [judge.rows(cells, each.functions, "") for each in options]
    chosen = _choose(options, judged, first_is_likely)
    reading, rows = options[chosen], judged[chosen]
    if (fitted := _best_forms(judge, cells, reading, rows)) != reading:
        rows = judge.rows(cells, fitted.functions, "")
    other = rows.problem.map(lambda label: fitted.functions.get(label) != reading.functions.get(label))
    other |= reading.name == "circulated"
    return fitted, rows.assign(variant=rows.function.where(other, ""))
