"""Whether a data set's first row is a header."""

import numpy as np

from metarepro.formats.data_sets.classes import CLASS_HINTS
from metarepro.formats.data_sets.columns import Column, as_number
from metarepro.formats.sheet import MISSING, Sheet, is_number, key

_ENOUGH = 25  # columns to judge by


def _within_columns(sheet: Sheet) -> bool:
    """Whether the first row's numbers are mostly like those below them, as wavelengths are not."""
    within = []
    for k in [k for k, name in enumerate(sheet.header) if is_number(name)][:_ENOUGH]:
        below = np.array([as_number(text) for text in sheet.texts(k).categories[:200]])
        own = as_number(sheet.header[k])
        within.append((below <= own).any() and (below >= own).any())
    return bool(2 * sum(within) >= len(within))


def has_header(sheet: Sheet) -> bool:
    """A heading is a word that its column does not hold again. Numbers need more to be headings."""
    numbers = [as_number(name) for name in sheet.header if is_number(name)]
    words = [k for k, name in enumerate(sheet.header) if not is_number(name) and name.lower() not in MISSING]
    columns = [Column(sheet, k) for k in {*words[:_ENOUGH], *words[-_ENOUGH:]}]
    recurring = [each for each in columns if each.holds_words and each.name.casefold() in each.texts]
    # Above names, which all differ, a word says nothing.
    headings = [
        each
        for each in columns
        if each not in recurring and not (each.holds_words and 2 * len(each.texts) > len(each))
    ]
    if len(numbers) < len(words) or not numbers:
        return len(headings) >= len(recurring)

    steps = np.diff(numbers)
    unlike_data = (len(numbers) > 2 and (steps > 0).all()) or not _within_columns(sheet)
    sure = [each for each in headings if unlike_data or CLASS_HINTS.fullmatch(key(each.name))]
    if len(sure) > len(recurring):
        return True
    # pandas numbers the columns that have no names.
    counted = len(numbers) > 2 and not words and numbers[0] in (0, 1) and (steps == 1).all()
    last = Column(sheet, len(sheet.header) - 1)
    return bool(counted and (len(numbers) > 5 or last.name not in last.texts))
