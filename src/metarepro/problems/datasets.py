"""A user's data set as a feature-selection problem."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from metarepro.core.errors import InputError, unknown_name
from metarepro.core.files import user_file
from metarepro.core.user_code import note_use
from metarepro.formats.sheet import MISSING, Sheet, as_text, is_number, key
from metarepro.problems.selection.wrapper import Selection, SelectionProblem

FEWEST_ROWS = 10
_TARGETS = {"class", "target", "label"}
_IDENTIFIERS = {"", "id", "index", "unnamed0"}


def feature_selection(
    path: str | PathLike[str],
    target: str | None = None,
    ignore: Sequence[str] = (),
    *,
    held_out: bool = False,
    neighbours: int = 5,
    weight: float = 0.9,
    **reading: Any,
) -> SelectionProblem:
    """Choose among the numeric columns of a CSV, TSV or xlsx file, for a nearest-neighbour classifier.

    Args:
        target: the column of classes; by default the one named class, target or label, or else the last.
        ignore: columns that are no features. One of words, or named id or index, never is.
        held_out: hide a fifth of the rows from the search, and report `unseen_accuracy` on them.
        weight: of the error in the cost; the rest is on the share of features.
        reading: `sheet`, `encoding` or `decimal`, for a file that leaves them open.

    The problem's `notes` say what was left out of the file.
    """
    if not (isinstance(neighbours, int) and neighbours >= 1 and 0 <= weight <= 1):
        raise InputError("neighbours must be a whole number from 1 up, and weight must be from 0 to 1.")
    note_use(Path(__file__))
    sheet = Sheet(user_file(str(path)), **reading)
    if all(map(is_number, sheet.top.cells[:-1])):
        sheet.without_header()
        sheet.header = [f"x{k}" for k in range(1, len(sheet.header))] + ["class"]
        sheet.notes.append(f"Row {sheet.top.number} holds numbers, so it was read as data, not as a header.")

    classes = _class_column(sheet, target)
    ignored = {_column(sheet, name) for name in ([ignore] if isinstance(ignore, str) else ignore)}
    columns = []
    for k in sorted(set(range(len(sheet.header))) - {classes, *ignored}):
        if key(sheet.header[k]) in _IDENTIFIERS or sheet.holds_words(k):
            sheet.notes.append(
                f"Column {sheet.header[k] or k + 1!r} was left out: it holds names, not numbers."
            )
        else:
            columns.append(k)
    if not columns or len(sheet.lines) < FEWEST_ROWS:
        raise InputError(f"{sheet.path} needs a column of features, and at least {FEWEST_ROWS} rows.")
    features = sheet.numbers(columns)
    for row, place in np.argwhere(np.isinf(features)):
        raise sheet.fault(sheet.lines[row], "The value is infinite. Delete the row.", columns[place])

    names = tuple(sheet.header[k] for k in columns)
    selection = Selection(features, _classes(sheet, classes), held_out, neighbours, weight, names=names)
    problem = SelectionProblem(selection)
    problem.notes = [f"{path}: {note}" for note in sheet.notes]
    problem.data = [features, selection.classes]
    return problem


def _column(sheet: Sheet, name: str) -> int:
    found = [k for k, heading in enumerate(sheet.header) if heading.casefold() == name.casefold()]
    if len(found) > 1:
        raise sheet.fault(sheet.top, f"Two columns are named {name!r}. Rename one.")
    if not found:
        raise InputError(f"{sheet.path}: {unknown_name('column', name, sheet.header)}")
    return found[0]


def _class_column(sheet: Sheet, target: str | None) -> int:
    if target is not None:
        return _column(sheet, target)
    named = [k for k, name in enumerate(sheet.header) if key(name) in _TARGETS]
    if len(named) > 1:
        raise sheet.fault(sheet.top, "Several columns could hold the classes. Name one as `target`.")
    if not named:
        sheet.notes.append(f"The last column, {sheet.header[-1]!r}, was taken for the classes.")
    return named[0] if named else len(sheet.header) - 1


def _classes(sheet: Sheet, column: int) -> np.ndarray:
    for line in sheet.lines:
        if as_text(line.cells[column]).casefold() in MISSING - {"-"}:
            raise sheet.fault(line, "The class is missing. Fill it in, or delete the row.", column)
    numeric = all(is_number(line.cells[column]) for line in sheet.lines)
    values = sheet.numbers([column])[:, 0] if numeric else [name.casefold() for name in sheet.labels(column)]
    kinds, classes = np.unique(values, return_inverse=True)
    if not 2 <= len(kinds) <= len(classes) / 2:
        raise InputError(
            f"{sheet.path}: Column {sheet.header[column]!r} has {len(kinds)} different values in "
            f"{len(classes)} rows, so it holds no classes. Put them last, or name their column as `target`."
        )
    for kind in np.flatnonzero(np.bincount(classes) == 1):
        line = sheet.lines[np.argmax(classes == kind)]
        sheet.notes.append(
            f"Only row {line.number} has the class {as_text(line.cells[column])!r}. Is it a slip?"
        )
    return classes
