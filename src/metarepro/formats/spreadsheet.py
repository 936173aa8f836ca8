"""The cells of a CSV, TSV or xlsx file, whatever its encoding and separator."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from metarepro.core.errors import InputError, unknown_name
from metarepro.formats.text import decode

MAX_BYTES = 200_000_000  # a workbook's, unpacked
_SEPARATORS = "\t;|,"  # in order of preference: a comma may be a decimal mark
_SAMPLE = 200  # lines from which the separator is chosen
_NUMBER = r"[-+]?\d+([.,]\d+)?([eE][-+]?\d+)?"
_SPACED_NUMBERS = re.compile(f"{_NUMBER}( +{_NUMBER})+")  # whose decimal commas separate nothing

Cell = str | float  # a float only where a workbook stores a number
Cut = Callable[[list[str]], tuple[list[str], str]]
Shown = Callable[[float, str], Cell]


class Line(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: list[Cell]


class Cells(NamedTuple):
    lines: list[Line]  # without the blank ones
    separator: str
    notes: list[str]


class Rows(NamedTuple):
    lines: Iterable[Line]  # blank ones too, and not yet tidied; a text's are split as they are asked for
    separator: str  # "" in a workbook
    notes: list[str]
    title: str = ""  # of a workbook's sheet


def read_cells(
    path: Path,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    cut: Cut | None = None,
    shown: Shown | None = None,
) -> Cells:
    """The cells of a small file.

    Args:
        cut: given a text's lines, returns them ready to be split, and their separator.
        shown: makes the cell from a workbook's number and its number format.
    """
    lines, separator, notes, _ = read_rows(path, sheet=sheet, encoding=encoding, cut=cut, shown=shown)
    if separator:
        lines = (Line(number, [tidy(str(cell)) for cell in cells]) for number, cells in lines)
    return Cells([line for line in lines if any(cell != "" for cell in line.cells)], separator, notes)


def read_rows(path: Path, **options: Any) -> Rows:
    """The file's one table. The options are those of `read_tables`."""
    first, *others = tables = read_tables(path, **options)
    if others:
        raise several_sheets(path, tables)
    return first


def several_sheets(path: Path, tables: Iterable[Rows]) -> InputError:
    names = ", ".join(each.title for each in tables)
    return InputError(f"{path} has tables on several sheets: {names}. Name the sheet.")


def read_tables(
    path: Path,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    cut: Cut | None = None,
    shown: Shown | None = None,
) -> list[Rows]:
    """A text's table, or a workbook's tables. The options are those of `read_cells`."""
    if not path.is_file():
        raise InputError(f"There is no file {path}.")
    check_size(path, path.stat().st_size)
    raw = path.read_bytes()
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or encrypted Excel file. Save it as xlsx or CSV.")
    zipped = raw.startswith(b"PK\x03\x04")
    return _workbook(path, raw, sheet, shown) if zipped else [_text(path, raw, encoding, cut)]


def check_size(path: Path, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{path} holds over {MAX_BYTES // 10**6} MB. Split it, or leave out unused columns.")


def tidy(text: str) -> str:
    text = " ".join(
        re.sub("[\ufeff\u200b\u200e\u200f\u2060\x1a]", "", unicodedata.normalize("NFC", text)).split()
    )
    # Without the guards that keep a spreadsheet from converting text.
    return re.sub(r'^="(.*)"$', r"\1", re.sub(r"^'(?=[-=+@])", "", text))


def _text(path: Path, raw: bytes, encoding: str | None, cut: Cut | None) -> Rows:
    try:
        text, guessed = (raw.decode(encoding).lstrip("\ufeff"), False) if encoding else decode(raw)
    except (LookupError, UnicodeError) as error:
        raise InputError(f"{path} cannot be read as {encoding} ({error}). Name another encoding.") from None
    if "\0" in text:
        raise InputError(f"{path} is not a table of text. Save it as CSV or xlsx.")
    lines: Iterator[str] = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8")  # a quarter of a StringIO
    first = list(islice(lines, _SAMPLE))
    if first and (stated := re.fullmatch(r'"?sep=(.)"?\s*', first[0], re.IGNORECASE)):
        separator, first[0] = stated[1], "\n"
    elif cut:
        first, separator = cut([*first, *lines])
    else:
        separator = _separator([line for line in first if line.strip()])
    lines = chain(first, lines)
    if separator == " ":
        lines = (line.strip().replace("\t", " ") + "\n" for line in lines)
    note = "It is not UTF-8, and was read as Windows-1252. If names look wrong, state its encoding."
    return Rows(_split(path, lines, separator), separator, [note] * guessed)


def _split(path: Path, lines: Iterator[str], separator: str) -> Iterator[Line]:
    # An open quotation would take in the blank lines after the file's end too.
    reader, number = csv.reader(chain(lines, "\n" * 4), delimiter=separator, skipinitialspace=True), 1
    try:
        for cells in reader:
            # NumPy wraps a long array over many lines.
            if reader.line_num > number + 3 and any(
                "\n" in cell and not (cell.startswith("[") and cell.endswith("]")) for cell in cells
            ):
                raise csv.Error("a quotation mark is not closed")
            yield Line(number, cells)  # type: ignore[arg-type]
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {number}: {error}. Correct that row.") from None


def _separator(lines: list[str]) -> str:
    """The one that cuts the most lines into the same number of cells."""

    def agreement(separator: str) -> int:
        try:
            widths = Counter(map(len, csv.reader(lines, delimiter=separator, skipinitialspace=True)))
        except csv.Error:
            return 0
        return max((count for width, count in widths.items() if width > 1), default=0)

    best = max(_SEPARATORS, key=agreement)
    spaced = sum(bool(_SPACED_NUMBERS.fullmatch(line.strip())) for line in lines)
    quoted = any('"' in line for line in lines)  # a cell may hold lines of numbers
    return best if agreement(best) and (quoted or 2 * spaced <= len(lines)) else " "


def _workbook(path: Path, raw: bytes, name: str | None, shown: Shown | None) -> list[Rows]:
    import openpyxl  # slow to import

    def read(source: Any) -> Cell:
        cell = _cell(source.value if shown else source)
        return shown(cell, source.number_format) if shown and isinstance(cell, float) else cell

    try:
        check_size(path, sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(raw)).infolist()))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            sheets, titles = {}, [sheet.title for sheet in book.worksheets]
            if name is not None and name not in titles:
                raise InputError(f"{path}: {unknown_name('sheet', name, titles)}")
            for sheet in book.worksheets if name is None else [book[name]]:
                sheet.reset_dimensions()  # some programs state them wrongly
                rows = sheet.iter_rows(values_only=not shown)
                sheets[sheet.title] = [Line(k, list(map(read, row))) for k, row in enumerate(rows, 1)]
    except InputError:
        raise
    except Exception as error:  # a damaged workbook raises errors of many kinds
        raise InputError(f"{path} cannot be read as a workbook ({error}). Save it as xlsx or CSV.") from None
    if name is not None:
        return [Rows(sheets[name], "", [], name)]
    numbered = {
        title: lines
        for title, lines in sheets.items()
        if sum(sum(cell != "" for cell in line.cells) > 1 for line in lines) > 1
    }
    others = ", ".join(repr(title) for title in sheets if title not in numbered)
    notes = [f"These sheets hold no table: {others}."] * bool(others)
    return [Rows(lines, "", notes, title) for title, lines in numbered.items()] or [Rows([], "", [])]


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else tidy(str(value))
