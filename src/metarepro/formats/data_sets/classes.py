"""Which column of a data set holds the classes. Where two could, the user is asked."""

import re
from pathlib import PurePath

import numpy as np

from metarepro.core.errors import InputError, listed
from metarepro.formats.data_sets.columns import Column, as_number
from metarepro.formats.data_sets.identifiers import may_be_codes
from metarepro.formats.sheet import key

CLASS_NAMES = {"class", "target", "label"}
CLASS_HINTS = re.compile(
    r"(class|target|label)(es|s|name|label|class|id)?|diagnosis|outcome|species|survived|y"
)
_FEW = 12  # different numbers; more are seldom classes
_COMPARED = 50  # columns, at most
_SEXES = ({"f", "m"}, {"female", "male"}, {"f", "i", "m"})


def _possible(column: Column) -> bool:
    """Values that recur, and are no measurements."""
    kinds = len(column.texts)
    if kinds > len(column) / 2 or (np.bincount(column.codes + 1)[1:] > 1).sum() < 2:
        return False
    if column.holds_words or kinds <= 4:
        return True
    values = column.whole_numbers
    numbered = len(values) and values.min() in (0, 1) and values.max() < 2 * kinds
    return bool(numbered or (len(values) and kinds <= max(_FEW, min(len(column) / 10, 100))))


def _likely(column: Column) -> bool:
    return (column.holds_words or len(column.texts) <= _FEW) and _possible(column)


def _hinted(column: Column) -> bool:
    return bool(CLASS_HINTS.fullmatch(key(column.name))) and _possible(column)


def _in_blocks(column: Column) -> bool:
    """As in a file that is sorted by class."""
    return bool(np.count_nonzero(np.diff(column.codes)) < len(column.texts))


def _typical(column: Column, others: list[Column]) -> float:
    """The share of the others that have much the same values."""

    def values(each: Column) -> set[object]:
        return set(each.texts if each.holds_words else map(as_number, each.texts))

    own = values(column)
    alike = (values(each) for each in others if len(each.texts) < 2 * len(own))
    return sum(3 * len(own & each) > 2 * len(own | each) for each in alike) / max(len(others), 1)


def _explained(column: Column, others: list[Column]) -> float:
    """The mean share of the others' variance that lies between its groups, beyond what chance gives."""
    groups, shares = column.codes + 1, []
    for each in others[:: len(others) // _COMPARED + 1]:
        values = np.arange(len(each.texts)) if each.holds_words else list(map(as_number, each.texts))
        rows = np.array([*values, np.nan])[each.codes]
        if (known := np.isfinite(rows)).any() and np.ptp(rows[known]):
            centred, sizes = rows[known] - rows[known].mean(), np.bincount(groups[known])
            between = (np.bincount(groups[known], centred) ** 2 / np.maximum(sizes, 1)).sum()
            shares.append(between / (centred**2).sum() - (np.count_nonzero(sizes) - 1) / (known.sum() - 1))
    return max(sum(shares) / max(len(shares), 1), 0)


def _stem(column: Column) -> str:
    return column.name.rstrip("0123456789")


def _one_end(columns: list[Column], headed: bool) -> Column | None:
    """The first or the last, if the file shows which. Both may hold classes."""
    first, *inner, last = columns
    first_share, last_share = _typical(first, inner), _typical(last, inner)
    answers_last = last.holds_words and last_share >= 0.5 and first_share == 0
    if answers_last and first.holds_words and set(first.texts) not in _SEXES:
        return None if headed else first
    if last.missing_share and not _hinted(last):
        return None
    if headed:
        in_series = inner and _stem(first) != _stem(last) == _stem(inner[-1]) != last.name
        return last if _hinted(last) or not (_hinted(first) or in_series) else None
    if _in_blocks(last) and not _in_blocks(first):
        stands_out = True
    elif not _likely(first) or (last.holds_words and not first.holds_words):
        stands_out = last_share < 0.5 and set(last.texts) not in _SEXES
    else:
        stands_out = first_share >= 0.5 and last_share <= first_share / 3 and not _in_blocks(first)
    # The features tend to differ between the classes more than between the values of one of them.
    return last if stands_out and _explained(first, inner) < 2 * _explained(last, inner) + 0.02 else None


def _guess(columns: list[Column], headed: bool) -> Column | None:
    first, last = columns[0], columns[-1]
    if _possible(last):
        return _one_end(columns, headed) if first is not last and _possible(first) else last
    candidates = [each for each in columns if _likely(each) or _hinted(each)]
    if len(hinted := list(filter(_hinted, candidates))) == 1:
        return hinted[0]
    if not headed and may_be_codes(first):
        first = columns[min(1, len(columns) - 1)]
    # Words stand out among numbers.
    rivals = [each for each in candidates if each.holds_words or not first.holds_words]
    return first if rivals == [first] and len(last.texts) > 1 and set(first.texts) not in _SEXES else None


def class_column(
    path: str, columns: list[Column], headed: bool, identifiers: set[int], ignored: set[int]
) -> Column:
    """The one that is named so; else the last, unless it is plainly a feature and the first is not."""
    named = [each for each in columns if key(each.name) in CLASS_NAMES]
    if len(named) > 1:
        raise _question(path, named)
    if named:
        return named[0]

    def in_question(column: Column) -> bool:
        names = column.holds_words and not _possible(column)
        identifies = column.number in identifiers and not (not column.name and _possible(column))
        return not (names or identifies or column.number in ignored or column.missing_share > 0.5)

    last, rest = columns[-1], list(columns)
    for end in (0, -1):
        while rest and not in_question(rest[end]):
            rest.pop(end)
    found = _guess(rest, headed) if rest else None
    if rest and rest[-1] is last and found:
        return found
    candidates = [each for each in columns if _likely(each) and in_question(each)]
    if _possible(last):
        # It may be ignored as being no feature, or be named like `species_id`.
        if not in_question(last) and not (rest and _likely(rest[-1]) and not _hinted(last)):
            return last
        candidates += [last] * (last not in candidates)
    if found and rest[-1] is not last and (candidates == [found] or _hinted(found)):
        return found
    raise _question(path, candidates, "" if last in candidates else _no_classes(last))


def _no_classes(column: Column) -> str:
    return f"Column {column} has {len(column.texts)} different values in {len(column)} rows. "


def _question(path: str, candidates: list[Column], cause: str = "") -> InputError:
    ends_first = [*candidates[:1], *candidates[1:][-1:], *candidates[1:-1]]
    choices = listed(
        (f"target={each.number} for {each} ({listed(each.texts, 3)})" for each in ends_first), most=4
    )
    return InputError(
        f"{path}: {cause}Which column holds the classes? Give {choices or 'its name or number as target='}. "
        f"In a study, head that column `class`, or name problems/{PurePath(path).stem}.py in place of the "
        "data set, and write there: import metarepro as mr; "
        f"problem = mr.feature_selection({path!r}, target=NUMBER)"
    )
