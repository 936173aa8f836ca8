"""Which columns of a data set only tell its rows apart."""

import re

import numpy as np

from metarepro.formats.data_sets.columns import Column
from metarepro.formats.sheet import key

_NAMES = {"", "index", "unnamed0"}
_WORDS = {"id", "identifier", "uuid"}
# These may head a feature too, so its place and values must agree.
_HINTS = re.compile(
    r"(.* )?(number|no|nr|num|code|key|idx)|(patient|subject|participant|sample|case|record|row|user)(id)?"
    r"|sno|serial|mrn"
)
_TIMES = {"age", "day", "month", "time", "week", "year"}


def _words(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", heading).casefold())


def _counts_rows(column: Column) -> bool:
    """Whole numbers that all differ, and lie too close together to do so by chance."""
    values = column.whole_numbers
    if len(values) < 0.9 * len(column) or len(np.unique(values)) < len(values):
        return False
    span, rising = np.ptp(values) + 1, (np.diff(values) > 0).all()
    return bool(span <= len(column) * max(3 if rising else 1, min(len(values) / 20, 10)))


def may_be_codes(column: Column) -> bool:
    """Large whole numbers that mostly differ. Amounts are often round, and codes are not."""
    values = column.whole_numbers
    varied = len(values) >= 0.9 * len(column) and len(column.texts) > max(len(column) / 4, 8)
    return bool(varied and values.min() >= 1000 and (values % 10 == 0).mean() < 0.5)


def _are_codes(column: Column) -> bool:
    """As opposed to incomes, which are smaller, spread widely and come in no order."""
    values = column.whole_numbers
    middle, digits = np.median(values), np.ptp(np.floor(np.log10(values))) + 1
    rising = (np.diff(values) >= 0).mean() > 0.8
    return bool(
        middle >= 1e6
        or (middle >= 1e5 and digits == 1)
        or (rising and (middle >= 2e5 or values.max() < 2 * values.min()))
    )


def identifiers(columns: list[Column], headed: bool) -> set[int]:
    first, second, last = columns[0], columns[1], columns[-1]
    if not headed:
        found = {each.number for each in (first, last) if _counts_rows(each)}
        codes = may_be_codes(first) and not may_be_codes(second) and _are_codes(first)
        return found | {0} if codes else found
    found = set()
    for each in columns:
        words = _words(each.name)
        if key(each.name) in {*_NAMES, "id"} or _WORDS & {words[0], words[-1]}:
            found.add(each.number)
    # The column of row names that R and pandas write may stand before it.
    for each in [first, second] if 0 in found else [first]:
        words = _words(each.name)
        hinted = _HINTS.fullmatch(" ".join(words)) and len(each.whole_numbers)
        if (hinted and len(each.texts) > len(each) / 2) or (_counts_rows(each) and not _TIMES & set(words)):
            found.add(each.number)
    return found
