"""A user's table: its header, rows and numbers. What is left out gets a note, and a fault names its row."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.compute as pc
from numpy.typing import NDArray

from metarepro.core.errors import InputError
from metarepro.formats.bulk_numbers import MISSING as MISSING
from metarepro.formats.bulk_numbers import NoNumber, are_missing, as_numbers
from metarepro.formats.grid import Grid, Places, matches
from metarepro.formats.grid import as_text as as_text
from metarepro.formats.numerals import readings
from metarepro.formats.spreadsheet import Cell, Line, Rows, read_rows

MAX_CELLS = 50_000_000
_MOST_NOTES = 10  # of one kind


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(readings(cell))


def key(name: str) -> str:
    """A heading without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold())


class Sheet:
    """`header` and every row of `lines` have the same length. `notes` say what was left out or assumed.

    Args:
        sheet: which of a workbook's sheets, if several hold a table.
        encoding: of a text file, if it is neither Unicode nor Windows-1252.
        decimal: "." or ",", if the numbers leave it open.
        rows: those of one of several tables, if they are read already. It may then have a single column.
    """

    def __init__(
        self,
        path: Path,
        *,
        sheet: str | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
        rows: Rows | None = None,
    ) -> None:
        if decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark must be '.' or ',', not {decimal!r}.")
        lines, separator, self._first_notes, title = rows or read_rows(path, sheet=sheet, encoding=encoding)
        self.path, self._decimal, self._usual = path, decimal, "," if separator == ";" else "."
        self.name = f"{path}, sheet {title!r}" if title and rows else str(path)
        self.options = {"sheet": title or None, "encoding": encoding, "decimal": decimal}
        grid = self.grid = Grid(lines, typed=not separator)
        leading = grid.leading()
        # A comment, or words alone on their row.
        self._remarks = matches(leading, "^# ") | ((grid.filled == 1) & matches(leading, "^#|^```| "))
        counts = np.bincount(grid.extents[~self._remarks], minlength=1)
        self._width = len(counts) - 1 - int(counts[::-1].argmax())
        if self._width < (1 if rows else 2):
            raise InputError(
                f"{self.name} holds no table. Separate its columns by commas, semicolons or tabs."
            )
        self._start = int(np.argmax((grid.extents >= self._width) & ~self._remarks))
        while self._start and all(map(self._is_numeric, (self._start - 1, self._start))):
            self._start -= 1  # without a header, a short first row is no title
        self._lay_out(self._start, self._start + 1)
        if self._start and sum(map(is_number, self.top.cells)) >= max(len(self.header) - 2, 1):
            self._look_above(bool(separator))
        if not rows:
            self.check()

    def _is_numeric(self, row: int) -> bool:
        numbers = sum(map(is_number, self.grid.line(row).cells))
        return numbers > 1 and numbers >= self.grid.filled[row] - 1 and not self._remarks[row]

    def _lay_out(self, top: int | None, first: int) -> None:
        """Take the grid's row `top` for the header, and those from `first` on for the body."""
        grid, self.notes = self.grid, list(self._first_notes)
        self._note_rows(np.arange(first if top is None else top), "a title")
        self._note_rows(first + np.flatnonzero(self._remarks[first:]), "a remark")
        self._rows = first + np.flatnonzero(~self._remarks[first:])
        self._size = max(self._width, int(grid.extents[first if top is None else top]))
        if self._size * len(self._rows) > MAX_CELLS:
            raise InputError(f"{self.name} has over {MAX_CELLS:,} cells. Leave out unused rows or columns.")
        every = np.arange(self._size)
        cells: list[Cell] = [""] * self._size if top is None else grid.line(top, every).cells
        if top is not None and not all(map(is_number, cells)):
            alike = pc.equal(grid.leading(), grid.leading()[top]).to_numpy(zero_copy_only=False)[self._rows]
            again = self._rows[alike & (grid.filled[self._rows] == grid.filled[top])]
            for k in every:
                if len(again):
                    same = pc.equal(grid.texts(grid.places(again, every[k : k + 1])), as_text(cells[k]))
                    again = again[same.to_numpy(zero_copy_only=False)]
            self._note_rows(again, "the header again")
            self._rows = self._rows[~np.isin(self._rows, again)]
        used = np.array([cell != "" for cell in cells])
        used[~used] = grid.used(grid.places(self._rows, every[~used])).any(axis=0)
        self._columns = every[used]
        self._name_columns(first if top is None else top, [cells[k] for k in self._columns])

    def _name_columns(self, row: int, cells: list[Cell]) -> None:
        self.top, self.header = Line(int(self.grid.numbers[row]), cells), list(map(as_text, cells))
        self.__dict__.pop("lines", None)

    def _look_above(self, is_text: bool) -> None:
        """A header may lack a heading, as R's does above the row names. NumPy's is a comment."""
        above = list(map(as_text, self.grid.line(row := self._start - 1).cells))
        names = [text.removeprefix("# ") for text in above if text not in ("", "#")]
        lacking, commented = len(self.header) - len(names), above[0].startswith("#")
        fits = lacking == 0 if commented else lacking == 1 and " " not in "".join(names)  # unlike a title
        if not fits or len(names) < 2 or any(map(is_number, names)):
            return
        self._lay_out(row, self._start)
        if commented or (is_text and self.grid.lengths[row] < self._width):
            self._columns = self._columns[self.grid.used(self._places(range(len(self.header)))).any(axis=0)]
            self._name_columns(row, [*[""] * lacking, *names])

    def without_header(self) -> None:
        """Take the first row for data too. Every heading is then empty."""
        self._lay_out(None, self._start)

    def lower_header(self) -> None:
        """Take the first row below the header for the header."""
        self._lay_out(int(self._rows[0]), int(self._rows[0]) + 1)

    def check(self) -> None:
        """Refuse a table without rows, or with a row that is longer than its header."""
        for row in self._rows[self.grid.extents[self._rows] > self._size][:1]:
            cause = "It has more cells than the header. Quote any that hold a separator."
            raise self.fault(self.grid.line(row), cause)
        if not len(self._rows):
            raise InputError(f"{self.name} has no rows below its header, row {self.top.number}.")

    @property
    def _body(self) -> Places:
        """The grid's rows that count. A caller may have added to `lines`, or taken from them."""
        if (lines := self.__dict__.get("lines")) is None:
            return self._rows
        return np.searchsorted(self.grid.numbers, [line.number for line in lines]).astype(int)

    def __len__(self) -> int:
        return len(self._body)

    @property
    def row_numbers(self) -> Places:
        return self.grid.numbers[self._body]

    def line(self, position: int) -> Line:
        return self.grid.line(self._body[position], self._columns)

    @cached_property
    def lines(self) -> list[Line]:
        """Slow for a large table, which is read by its columns."""
        return [self.line(k) for k in range(len(self))]

    def fault(self, line: Line, message: str, column: int | None = None) -> InputError:
        place = "" if column is None else f", column {self.header[column] or column + 1!r}"
        return InputError(f"{self.name}, row {line.number}{place}: {message}")

    def leave_out(self, line: Line, reason: str) -> None:
        words = " ".join(as_text(cell) for cell in line.cells if cell != "")
        self.notes.append(f"Row {line.number} was left out as {reason}: {words[:60]!r}.")

    def _note_rows(self, rows: Places, reason: str) -> None:
        for row in rows[:_MOST_NOTES]:
            self.leave_out(self.grid.line(row), reason)
        if len(rows) > _MOST_NOTES:
            self.notes.append(f"{len(rows) - _MOST_NOTES:,} more rows were left out as {reason}.")

    def drop(self, unwanted: NDArray[np.bool_], reason: str = "") -> None:
        """Leave out these rows, with a note if there is a `reason`."""
        if reason:
            self._note_rows(self._body[unwanted], reason)
        self._rows = self._body[~unwanted]
        self.__dict__.pop("lines", None)

    def _places(self, columns: Sequence[int]) -> Places:
        return self.grid.places(self._body, self._columns[list(columns)])

    def texts(self, column: int) -> pd.Categorical:
        """A column as it is written. Its categories are in the order met."""
        kinds = self.grid.texts(self._places([column])).dictionary_encode()
        names = pd.Index(kinds.dictionary, dtype="str")
        return pd.Categorical.from_codes(kinds.indices.to_numpy(), names, validate=False)

    def missing(self, columns: Sequence[int]) -> NDArray[np.bool_]:
        """Whether each cell of these columns is empty, or says `?`, `NA` or the like."""
        return are_missing(self.grid.texts(places := self._places(columns))).reshape(places.shape)

    def holds_words(self, column: int) -> bool:
        """Remarks or categories, as opposed to numbers that are missing or badly written."""
        texts = self.grid.texts(self._places([column]))
        if len(texts) and texts[0].as_py().lstrip("-")[:1].isdecimal():  # the pattern is slow to compile
            return False
        return not (matches(texts, r"(?i)^[^\pL\pN]*(\d|inf|∞)").any() or are_missing(texts).all())

    def labels(self, column: int) -> list[str]:
        return list(self.names(column))

    def names(self, column: int) -> pd.Categorical:
        """A column of names. Those that differ only in letter case take their commonest spelling."""
        texts = self.texts(column)
        if "" in texts.categories:
            raise self.fault(
                self.line(int(np.argmax(texts == ""))), "The name is missing. Fill it in.", column
            )
        written, spellings = texts.categories.tolist(), dict[str, str]()
        plain = [unicodedata.normalize("NFKC", text).casefold() for text in written]
        for k in np.argsort(-np.bincount(texts.codes), kind="stable"):
            if (usual := spellings.setdefault(plain[k], written[k])) != written[k]:
                self.notes.append(f"{written[k]!r} was read as {usual!r}.")
        codes, names = pd.factorize(pd.Index([spellings[text] for text in plain]))
        return pd.Categorical.from_codes(codes[texts.codes], names, validate=False)

    def numbers(self, columns: Sequence[int], *, gaps: bool = False) -> NDArray[np.float64]:
        """These columns' values, with a row for each line. With `gaps`, a missing one is NaN."""
        places = self._places(columns)
        texts, stored = self.grid.texts(places), self.grid.stored(places).ravel()
        try:
            return as_numbers(texts, stored, self._decimal, self._usual, gaps=gaps).reshape(places.shape)
        except NoNumber as error:
            row, place = divmod(error.position, len(columns))
            raise self.fault(self.line(row), str(error), columns[place]) from None
