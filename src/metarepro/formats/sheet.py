"""A user's table: its header, rows and numbers. What is left out gets a note, and a fault names its row."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from metarepro.core.errors import InputError
from metarepro.formats.numerals import decimal_mark, readings
from metarepro.formats.spreadsheet import Cell, Line, read_cells

MISSING = {"", "-", "–", "—", "?", "na", "n/a", "#n/a", "nan", "null"}


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(readings(cell))


def key(name: str) -> str:
    """A heading without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold())


def _extent(line: Line) -> int:
    return max(k for k, cell in enumerate(line.cells) if cell != "") + 1


def _is_remark(line: Line) -> bool:
    """A comment, or words alone on their row."""
    first, *others = (as_text(cell) for cell in line.cells if cell != "")
    return first.startswith("# ") or (not others and (" " in first or first.startswith("#")))


class Sheet:
    """`header` and every row of `lines` have the same length. `notes` say what was left out or assumed.

    Args:
        sheet: which of a workbook's sheets, if several hold a table.
        encoding: of a text file, if it is neither Unicode nor Windows-1252.
        decimal: "." or ",", if the numbers leave it open.
    """

    def __init__(
        self, path: Path, *, sheet: str | None = None, encoding: str | None = None, decimal: str | None = None
    ) -> None:
        if decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark must be '.' or ',', not {decimal!r}.")
        lines, separator, self.notes = read_cells(path, sheet=sheet, encoding=encoding)
        self.path, self._decimal, self._usual = path, decimal, "," if separator == ";" else "."
        extents = Counter(_extent(line) for line in lines if not _is_remark(line))
        width = max(extents, key=lambda extent: (extents[extent], extent), default=0)
        if width < 2:
            raise InputError(f"{path} holds no table. Separate its columns by commas, semicolons or tabs.")

        start = next(k for k, line in enumerate(lines) if _extent(line) >= width and not _is_remark(line))
        for line in lines[:start]:
            self.leave_out(line, "a title")
        top, body = lines[start], []
        for line in lines[start + 1 :]:
            if _is_remark(line) or line.cells == top.cells:
                self.leave_out(line, "a remark" if _is_remark(line) else "the header again")
            elif _extent(line) > max(width, _extent(top)):
                raise self.fault(line, "It has more cells than the header. Quote any that hold a separator.")
            else:
                body.append(line)
        if not body:
            raise InputError(f"{path} has no rows below its header, row {top.number}.")

        size = _extent(top)
        padded = [Line(line.number, [*line.cells, *[""] * size][:size]) for line in (top, *body)]
        used = [k for k in range(size) if any(line.cells[k] != "" for line in padded)]
        self.top, *self.lines = (Line(line.number, [line.cells[k] for k in used]) for line in padded)
        self.header = list(map(as_text, self.top.cells))

    def fault(self, line: Line, message: str, column: int | None = None) -> InputError:
        place = "" if column is None else f", column {self.header[column] or column + 1!r}"
        return InputError(f"{self.path}, row {line.number}{place}: {message}")

    def leave_out(self, line: Line, reason: str) -> None:
        words = " ".join(as_text(cell) for cell in line.cells if cell != "")
        self.notes.append(f"Row {line.number} was left out as {reason}: {words[:60]!r}.")

    def holds_words(self, column: int) -> bool:
        """Remarks or categories, as opposed to numbers that are missing or badly written."""
        texts = {as_text(line.cells[column]).casefold() for line in self.lines} - MISSING
        return bool(texts) and not any(re.match(r"\W*(\d|inf)", text) for text in texts)

    def labels(self, column: int) -> list[str]:
        """A column of names. Those that differ only in letter case take their commonest spelling."""
        texts = [as_text(line.cells[column]) for line in self.lines]
        if "" in texts:
            raise self.fault(self.lines[texts.index("")], "The name is missing. Fill it in.", column)
        spellings: dict[str, str] = {}
        for text, _ in Counter(texts).most_common():
            if spellings.setdefault(text.casefold(), text) != text:
                self.notes.append(f"{text!r} was read as {spellings[text.casefold()]!r}.")
        return [spellings[text.casefold()] for text in texts]

    def numbers(self, columns: Sequence[int]) -> NDArray[np.float64]:
        """These columns' values, with a row for each line."""
        texts = {cell for line in self.lines for k in columns if isinstance(cell := line.cells[k], str)}
        mark = self._decimal or decimal_mark(texts, self._usual)
        known = {text: readings(text) for text in texts}
        values = np.empty((len(self.lines), len(columns)))
        for row, line in zip(values, self.lines, strict=True):
            for place, k in enumerate(columns):
                cell = line.cells[k]
                row[place] = cell if isinstance(cell, float) else self._number(known[cell], mark, line, k)
        return values

    def _number(self, found: dict[str, float], mark: str, line: Line, column: int) -> float:
        text = as_text(line.cells[column])
        if mark in found:
            return found[mark]
        if len(set(found.values())) == 1:
            return next(iter(found.values()))
        if found:
            cause = f"{text!r} may mean {found['.']:g} or {found[',']:g}. State the decimal mark."
        elif text.casefold() in MISSING:
            cause = f"The value is missing{f' ({text!r})' if text else ''}. Fill it in, or delete the row."
        else:
            cause = f"{text!r} is not a number. Put one number there, and nothing else."
        raise self.fault(line, cause, column)
