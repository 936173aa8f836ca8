"""A user's data set as features and classes. What is left out or assumed gets a note."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from metarepro.core.errors import InputError, listed
from metarepro.core.files import user_file
from metarepro.formats.data_sets.classes import CLASS_NAMES, class_column
from metarepro.formats.data_sets.columns import Column, find_column, find_columns
from metarepro.formats.data_sets.header import has_header
from metarepro.formats.data_sets.identifiers import identifiers, may_be_codes
from metarepro.formats.sheet import Sheet, is_number, key

FEWEST_ROWS = 10


class DataSet(NamedTuple):
    features: NDArray[np.float64]  # NaN where a value is still to be filled in
    classes: NDArray[np.int64]  # counted from 0
    names: tuple[str, ...]  # of the features
    notes: list[str]


def read_data_set(
    path: str, target: object, ignore: object, keep: object = (), fill: bool | None = None, **reading: Any
) -> DataSet:
    """The arguments are those of `feature_selection`."""
    if fill not in (None, True, False):
        raise InputError(f"fill must be True or False, not {fill!r}.")
    sheet = Sheet(user_file(path), **reading)
    headed = has_header(sheet)
    if not headed:
        sheet.without_header()
        sheet.header = [f"x{k + 1}" for k in range(len(sheet.header))]
        sheet.notes.append(f"Row {sheet.top.number} was read as data, not as a header.")
    elif 2 * sum(map(is_number, sheet.header)) > len(sheet.header):
        sheet.notes.append(f"Row {sheet.top.number} was read as the header, though it holds numbers.")
    if (width := len(sheet.header)) > 2:
        sheet.drop(np.isin(sheet.row_numbers, sheet.grid.numbers[sheet.grid.filled == 1]), "a remark")
    if width < 2 or len(sheet) < FEWEST_ROWS:
        raise InputError(f"{sheet.path} needs a column of features, and at least {FEWEST_ROWS} rows.")

    aliases = {} if headed else {"class": width - 1}
    ignored, kept = find_columns(sheet, ignore, "ignore", aliases), find_columns(sheet, keep, "keep", aliases)
    for k in ignored & kept:
        raise InputError(f"{path}: Column {sheet.header[k]!r} is in `ignore=` and `keep=`. Choose one.")
    columns = [Column(sheet, k) for k in range(width)]
    ids = identifiers(columns, headed) - kept
    if target is not None:
        classes = columns[find_column(sheet, target, "target", aliases)]
    elif key((classes := class_column(path, columns, headed, ids, ignored)).name) not in CLASS_NAMES:
        place = {0: "The first column, {},", width - 1: "The last column, {},"}.get(classes.number)
        taken = (place or "Column {}").format(classes)
        sheet.notes.append(f"{taken} was taken for the classes. `target=` names another.")
    if not headed:
        if classes is columns[-1] or isinstance(target, str):
            sheet.header[-1] = "class"
        if not {0} & {classes.number, *ids, *ignored, *kept} and may_be_codes(columns[0]):
            if classes.number == 1 < width - 1:  # no feature stands alone before the classes
                ids.add(0)
            else:
                sheet.notes.append("Column 'x1' was taken for a feature. If it is an ID, give `ignore=0`.")

    others = [each for each in columns if each is not classes and each.number not in ignored]
    features, chosen = _features(sheet, others, ids, kept)
    features = features[_usable_rows(sheet, features, chosen, classes, fill)]
    names = tuple(sheet.header[each.number] for each in chosen)
    return DataSet(features, _classes(sheet, classes), names, [f"{path}: {note}" for note in sheet.notes])


def _features(
    sheet: Sheet, columns: list[Column], ids: set[int], kept: set[int]
) -> tuple[NDArray[np.float64], list[Column]]:
    def leave_out(unwanted: list[Column], reason: str) -> None:
        if unwanted:
            subject = "Column {} was" if len(unwanted) == 1 else "Columns {} were"
            sheet.notes.append(f"{subject.format(listed(unwanted, 20))} left out {reason}")
            columns[:] = [each for each in columns if each not in unwanted]

    leave_out([each for each in columns if each.number in ids], "as an ID. `keep=` keeps a column.")
    words = [each for each in columns if each.holds_words and not each.answers]
    rule = "A feature must hold numbers, or one of two words."
    for each in words:
        if each.number in kept:
            raise InputError(f"{sheet.path}: Column {each} holds {listed(each.texts, 3)}. {rule}")
    leave_out(words, f"for holding words. {rule}")

    numeric = [k for k, each in enumerate(columns) if not each.holds_words]
    values = np.empty((len(sheet), len(columns)))
    if numeric:
        values[:, numeric] = sheet.numbers([columns[k].number for k in numeric], gaps=True)
    for k, each in enumerate(columns):
        if each.holds_words:
            values[:, k] = each.as_answers()
    for row, k in np.argwhere(np.isinf(values)):
        raise sheet.fault(sheet.line(row), "The value is infinite. Delete the row.", columns[k].number)

    sparse = (np.isnan(values).mean(axis=0) > 0.5) & ~np.isin([each.number for each in columns], list(kept))
    leave_out([columns[k] for k in np.flatnonzero(sparse)], "as mostly missing. `keep=` keeps a column.")
    if not columns:
        raise InputError(" ".join([f"{sheet.path} needs a column of features.", *sheet.notes]))
    codings: dict[str, list[Column]] = {}
    for each in columns:
        if each.holds_words:
            coding = ", ".join(f"{word!r} as {value:g}" for word, value in sorted(each.answers.items()))
            codings.setdefault(coding, []).append(each)
    sheet.notes += [f"Words were read as numbers in {listed(each)}: {how}." for how, each in codings.items()]
    return np.ascontiguousarray(values[:, ~sparse]), columns


def _usable_rows(
    sheet: Sheet, features: NDArray[np.float64], columns: list[Column], classes: Column, fill: bool | None
) -> NDArray[np.bool_]:
    """The others are dropped from the sheet."""
    unknown = sheet.missing([classes.number])[:, 0] & np.asarray(sheet.texts(classes.number) != "-")
    if unknown.mean() > 0.1:  # `NA` or `null` may then be a class
        cause = f"The class is missing, in {unknown.sum():,} rows in all. Fill it in, or delete those rows."
        raise sheet.fault(sheet.line(int(unknown.argmax())), cause, classes.number)
    if unknown.any():
        sheet.notes.append(f"Rows without a class were left out: {listed(sheet.row_numbers[unknown])}.")

    gaps = np.isnan(features) & ~unknown[:, None]
    incomplete, where = gaps.any(axis=1), listed(columns[k] for k in np.flatnonzero(gaps.any(axis=0)))
    complete = ~incomplete & ~unknown
    if fill is None:
        sizes, left = (np.bincount(classes.codes + 1, rows) for rows in (~unknown, complete))
        fill = bool(complete.sum() < FEWEST_ROWS or (2 * left < sizes)[sizes > 1].any())
    if incomplete.any():
        count = f"{incomplete.sum():,} of {len(sheet):,} rows"
        sheet.notes.append(
            f"Missing values in {count} (in {where}) were filled in with the median of each run's training "
            "rows. `fill=False` leaves those rows out."
            if fill
            else f"{count} were left out for missing values (in {where}): "
            f"{listed(sheet.row_numbers[incomplete])}. `fill=True` fills them in."
        )
    usable = ~unknown if fill else complete
    if usable.sum() < FEWEST_ROWS:
        raise InputError(" ".join([f"{sheet.path} needs at least {FEWEST_ROWS} rows.", *sheet.notes]))
    sheet.drop(~usable)
    return usable


def _classes(sheet: Sheet, column: Column) -> NDArray[np.int64]:
    texts = sheet.texts(column.number)
    if all(map(is_number, texts.categories)):
        kinds, classes = np.unique(sheet.numbers([column.number])[:, 0], return_inverse=True)
    else:
        names = sheet.names(column.number)
        kinds, places = np.unique([name.casefold() for name in names.categories], return_inverse=True)
        classes = places[names.codes]
    if not 2 <= len(kinds) <= len(classes) / 2:
        raise InputError(
            f"{sheet.path}: Column {column} has {len(kinds)} different values in {len(classes)} rows, "
            "so it holds no classes. Give the name or number of their column as `target=`."
        )
    for row in np.flatnonzero(np.bincount(classes)[classes] == 1):
        sheet.notes.append(f"Only row {sheet.row_numbers[row]} has the class {texts[row]!r}. Is it a slip?")
    return classes
