"""The cells of a CSV, TSV or xlsx file, whatever its encoding and separator."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from metarepro.core.errors import InputError, unknown_name
from metarepro.formats.text import decode

MAX_BYTES = 200_000_000  # a workbook's, unpacked
_SEPARATORS = "\t;|,"  # in order of preference: a comma may be a decimal mark
_SAMPLE = 200  # lines from which the separator is chosen

Cell = str | float  # a float only where a workbook stores a number
Cut = Callable[[list[str]], tuple[list[str], str]]


class Line(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: list[Cell]


class Cells(NamedTuple):
    lines: list[Line]  # without the blank ones
    separator: str
    notes: list[str]


def read_cells(
    path: Path,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    cut: Cut | None = None,
    shown: Callable[[float, str], Cell] | None = None,
) -> Cells:
    """The file's cells.

    Args:
        cut: given a text's lines, returns them ready to be split, and their separator.
        shown: makes the cell from a workbook's number and its number format.
    """
    if not path.is_file():
        raise InputError(f"There is no file {path}.")
    _check_size(path, path.stat().st_size)
    raw = path.read_bytes()
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or encrypted Excel file. Save it as xlsx or CSV.")
    zipped = raw.startswith(b"PK\x03\x04")
    found = _workbook(path, raw, sheet, shown) if zipped else _text(path, raw, encoding, cut)
    return found._replace(lines=[line for line in found.lines if any(cell != "" for cell in line.cells)])


def _check_size(path: Path, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{path} holds over {MAX_BYTES // 10**6} MB. Split it, or leave out unused columns.")


def _tidy(text: str) -> str:
    text = " ".join(
        re.sub("[\ufeff\u200b\u200e\u200f\u2060\x1a]", "", unicodedata.normalize("NFC", text)).split()
    )
    # Without the guards that keep a spreadsheet from converting text.
    return re.sub(r'^="(.*)"$', r"\1", re.sub(r"^'(?=[-=+@])", "", text))


def _text(path: Path, raw: bytes, encoding: str | None, cut: Cut | None) -> Cells:
    try:
        text, guessed = (raw.decode(encoding).lstrip("\ufeff"), False) if encoding else decode(raw)
    except (LookupError, UnicodeError) as error:
        raise InputError(f"{path} cannot be read as {encoding} ({error}). Name another encoding.") from None
    if "\0" in text:
        raise InputError(f"{path} is not a table of text. Save it as CSV or xlsx.")
    lines = io.StringIO(text, newline=None).readlines()
    if lines and (stated := re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.IGNORECASE)):
        separator, lines[0] = stated[1], "\n"
    elif cut:
        lines, separator = cut(lines)
    else:
        separator = _separator([line for line in lines if line.strip()][:_SAMPLE])
    if separator == " ":
        lines = [line.strip() + "\n" for line in lines]
    reader, found, number = csv.reader(lines, delimiter=separator, skipinitialspace=True), [], 1
    try:
        for cells in reader:
            if reader.line_num > number + 3 or (reader.line_num == len(lines) > number and "\n" in cells[-1]):
                raise csv.Error("a quotation mark is not closed")
            found.append(Line(number, list(map(_tidy, cells))))
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {number}: {error}. Correct that row.") from None
    note = "It is not UTF-8, and was read as Windows-1252. If names look wrong, state its encoding."
    return Cells(found, separator, [note] * guessed)


def _separator(lines: list[str]) -> str:
    """The one that cuts the most lines into the same number of cells."""

    def agreement(separator: str) -> int:
        try:
            widths = Counter(map(len, csv.reader(lines, delimiter=separator, skipinitialspace=True)))
        except csv.Error:
            return 0
        return max((count for width, count in widths.items() if width > 1), default=0)

    best = max(_SEPARATORS, key=agreement)
    return best if agreement(best) else " "


def _workbook(path: Path, raw: bytes, name: str | None, shown: Callable[[float, str], Cell] | None) -> Cells:
    import openpyxl  # slow to import

    def read(source: Any) -> Cell:
        cell = _cell(source.value if shown else source)
        return shown(cell, source.number_format) if shown and isinstance(cell, float) else cell

    try:
        _check_size(path, sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(raw)).infolist()))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            sheets = {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs state them wrongly
                rows = sheet.iter_rows(values_only=not shown)
                sheets[sheet.title] = [Line(k, list(map(read, row))) for k, row in enumerate(rows, 1)]
    except InputError:
        raise
    except Exception as error:  # a damaged workbook raises errors of many kinds
        raise InputError(f"{path} cannot be read as a workbook ({error}). Save it as xlsx or CSV.") from None
    if name is not None:
        if name not in sheets:
            raise InputError(f"{path}: {unknown_name('sheet', name, sheets)}")
        return Cells(sheets[name], "", [])
    numbered = {
        title: lines
        for title, lines in sheets.items()
        if sum(sum(cell != "" for cell in line.cells) > 1 for line in lines) > 1
    }
    if len(numbered) > 1:
        raise InputError(f"{path} has tables on several sheets: {', '.join(numbered)}. Name the sheet.")
    notes = [f"Only the sheet {title!r} holds a table." for title in numbered if len(sheets) > 1]
    return Cells(next(iter(numbered.values()), []), "", notes)


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else _tidy(str(value))
