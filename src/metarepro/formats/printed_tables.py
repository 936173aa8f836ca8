"""A results table from any paper: every printed number, with its function, algorithm and statistic.

Header rows and label columns are both levels. Each level gets a role, and a number takes the labels of its
row and of its column, so a layout and its transpose are one case.
"""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from metarepro.core.errors import InputError
from metarepro.formats import printed_words as words
from metarepro.formats.numerals import decimal_mark, plain_forms
from metarepro.formats.printed_blocks import Absent, Block, blocks, squared
from metarepro.formats.printed_labels import labelled
from metarepro.formats.printed_paste import aligned, split_rows
from metarepro.formats.printed_rows import MAX_NUMBERS, SPACES, TOO_MANY, Log, Row, read_rows

_NAMES = ["table", "problem", "dim", "algorithm", "statistic"]


class PrintedTable(NamedTuple):
    cells: pd.DataFrame  # table, problem, dim, algorithm, statistic and printed as text, and the file's row
    notes: list[str]  # everything left out, repaired or assumed


class _Number(NamedTuple):
    labels: dict[str, str]
    text: str
    row: int
    assumed: bool  # that it is a mean


def read_printed(
    path: Path,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    metric: str = "",
) -> PrintedTable:
    """Read a table in any usual layout, or raise InputError where it could mean two things.

    Args:
        sheet: which of a workbook's sheets, if several hold a table.
        encoding: of a text file, if it is neither Unicode nor Windows-1252.
        decimal: "." or ",", if the numbers leave it open.
        metric: a word that stands where `Mean` would, such as IGD.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark must be '.' or ',', not {decimal!r}.")
    log = Log(path)
    rows, separator = read_rows(log, sheet, encoding)
    if metric:
        rows = [
            row._replace(cells=["Mean" if cell == metric else cell for cell in row.cells]) for row in rows
        ]
    spaced, wide = separator == SPACES, {row.number: row.filled for row in rows}
    numbers: list[_Number] = []
    for block in blocks(split_rows(rows) if spaced else rows, log, spaced):
        square = squared(aligned(block, wide, log) if spaced else block, log, workbook=not separator)
        for number in _numbers(square, log):
            numbers.append(number)
            if len(numbers) > MAX_NUMBERS:
                raise InputError(f"{path}: {TOO_MANY}")
    if not any(number.labels["statistic"] in ("mean", "best") for number in numbers):
        cause = "holds no mean or best value. Name its statistics Mean, Std, Best, Worst or Median."
        raise InputError(" ".join([f"{path} {cause}", *log.notes()]))

    if any(number.assumed for number in numbers):
        _check_titles([row for row in rows if row.number < numbers[0].row], log)

    typed = (number.text for number in numbers if not isinstance(number.text, words.Stored))
    mark = decimal or decimal_mark(typed, "," if separator == ";" else ".")
    for role in ("problem", "algorithm"):
        _one_spelling(numbers, role, log)
    cells: dict[tuple[str, ...], tuple[str, int]] = {}
    for number in numbers:
        names, printed = tuple(number.labels.get(role, "") for role in _NAMES), _plain(number, mark, log)
        if names not in cells:
            cells[names] = printed, number.row
        elif Decimal(cells[names][0]) == Decimal(printed):
            log.note("A number that is given twice was read once", f"row {number.row}")
        else:
            raise log.fault(
                number.row,
                f"The {names[4]} of {names[3]} on {names[1]} is {printed}, but {cells[names][0]} in row "
                f"{cells[names][1]}. Keep one, or tell them apart in a column 'dim' or 'table'. "
                "If these are single runs, give their mean and deviation instead.",
            )
    frame = pd.DataFrame(
        [(*names, *rest) for names, rest in cells.items()], columns=[*_NAMES, "printed", "row"]
    )
    return PrintedTable(frame, log.notes())


def _numbers(block: Block, log: Log) -> Iterator[_Number]:
    cells = list(labelled(block, log))
    pairs = [found for *_, text in cells if (found := words.value(text)) and found.first and found.bracketed]
    ranks = all(re.fullmatch(r"[1-9]\d?([.,][05])?", pair.second) for pair in pairs) and any(
        words.is_whole(pair.second) and not words.is_whole(pair.first) for pair in pairs
    )
    start = f"from row {block.body[0].number}"
    for labels, row, text in cells:
        word, found = labels.get("statistic", ""), words.value(text)
        kind = words.statistic(word) or "mean"
        place = f"row {row} ({labels['algorithm']} on {labels['problem']})"
        if isinstance(text, Absent):
            raise log.fault(row, "It has fewer cells than the header. Put NA where there is no number.")
        if words.is_missing(text):
            log.note("No number is given", place)
            continue
        if (
            not found
            or (not found.first and kind != "std")
            or (found.first and found.second and kind != "mean")
        ):
            cause = f"{text!r} cannot be read as the {kind} of {labels['algorithm']} on {labels['problem']}."
            raise log.fault(row, f"{cause} Put one number there, or NA.")
        if not word:
            log.note("No statistic is named, so the numbers were read as means", start)
        if found.marked:
            log.note("Marks on numbers, such as * or +, were ignored", f"row {row}")
        parts = {kind: found.first or found.second}
        if found.first and found.bracketed and ranks:
            log.note("Whole numbers in brackets were taken for ranks, and left out", f"row {row}")
        elif found.first and found.second:
            log.note("A number after ± or in brackets was read as the standard deviation", start)
            parts["std"] = found.second
        for name, part in parts.items():
            if words.is_missing(part):
                log.note("No number is given", place)
            else:
                numeral = text if isinstance(text, words.Stored) else part
                yield _Number(labels | {"statistic": name}, numeral, row, not word)


def _check_titles(rows: list[Row], log: Log) -> None:
    """Numbers are not taken for means below a title that calls them something else."""
    for row in rows:
        text = " ".join(row.filled).lower()
        if words.statistic(text) not in ("", "mean") or (
            "median" in text and not re.search("mean|averag", text)
        ):
            raise log.fault(row.number, "It names another statistic than the mean. Add a column 'Statistic'.")


def _plain(number: _Number, mark: str, log: Log) -> str:
    if isinstance(number.text, words.Stored):
        log.note(
            "A workbook does not keep a number's trailing zeros. They were taken from the cell's format, "
            "if it has one. To keep the printed digits exactly, store the numbers as text."
        )
        return str(number.text)
    forms = plain_forms(number.text)
    if mark not in forms and len(set(forms.values())) > 1:
        cause = f"{number.text!r} may mean {forms['.']} or {forms[',']}."
        raise log.fault(number.row, f"{cause} State the decimal mark.")
    plain = forms.get(mark) or next(iter(forms.values()))
    return number.text if number.text.upper() == plain else plain


def _one_spelling(numbers: list[_Number], role: str, log: Log) -> None:
    spellings: dict[str, str] = {}
    for name, _ in Counter(number.labels[role] for number in numbers).most_common():
        spellings.setdefault(name.casefold(), name)
    for labels, _, row, _ in numbers:
        if (usual := spellings[labels[role].casefold()]) != labels[role]:
            log.note(f"{labels[role]!r} was read as {usual!r}", f"row {row}")
            labels[role] = usual
