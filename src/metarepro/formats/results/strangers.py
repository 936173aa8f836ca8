"""Columns between a wide table's labels and its algorithms, whose numbers show that they hold no results."""

import numpy as np

from metarepro.formats.results import headings
from metarepro.formats.results.columns import Columns, groups_of
from metarepro.formats.results.part import CELL

_FEWEST_ROWS = 4  # of named problems, in which a pattern is no chance


def _is_short(values: np.ndarray) -> bool:
    """As settings are written: whole, or in three digits."""
    return all(each % 1 == 0 or float(f"{each:.2e}") == each for each in np.unique(values)[:200].tolist())


def _lies_apart(own: np.ndarray, others: np.ndarray, factor: float) -> bool:
    """Whether it is outside the results of its row by this factor, in most rows."""
    return bool(((own * factor < others.min(axis=1)) | (own > factor * others.max(axis=1))).mean() > 0.6)


def settle_strangers(columns: Columns) -> None:
    """Leave out a function's number or a dimension, and give a setting to the problem. In doubt, ask."""
    sheet, labels, results = columns.sheet, columns.of(*CELL), columns.results()
    if len(results) < 3:
        return
    k = results[0] if min(labels) < results[0] else results[-1]
    own, levels = sheet.numbers([k], gaps=True)[:, 0], sheet.texts(k).categories
    if not ((own > 0).all() and _is_short(own)):
        return
    beside = [j for j in results if j != k][:10]
    others, splits = sheet.numbers(beside, gaps=True), columns.splits(k)
    # Unlike the others, it has few digits, or does not change from run to run.
    steady = not splits and columns.splits(beside[-1])
    unlike = steady or not _is_short(others) or ((own % 1).any() and not (others % 1).any())
    is_planned = headings.count_up(levels) or (len(levels) == 1 and own[0] > 1 and own[0] % 1 == 0)
    sizes = np.bincount(groups_of(sheet, [*labels, k]))
    if any(map(columns.is_setting, columns.of("problem"))):  # as in scmamp
        if unlike and sizes.min() == sizes.max() and _lies_apart(own, others, 1.2):
            columns.give("problem", k)
            settle_strangers(columns)
    elif unlike and not splits and len(sheet) >= _FEWEST_ROWS:
        if is_planned:
            columns.leave_out(k)
            settle_strangers(columns)
        elif _lies_apart(own, others, 1.5 if steady else 2):
            heading, problem = sheet.header[k], " ".join(repr(sheet.header[j]) for j in columns.of("problem"))
            raise sheet.fault(
                sheet.top,
                f"Is {heading!r} an algorithm? Its numbers are unlike the others'. If it describes the "
                f"problem, add --ignore {heading!r}. If it is an algorithm, add --problem {problem}.",
            )
