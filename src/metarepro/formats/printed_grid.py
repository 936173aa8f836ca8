"""A paper's table as blocks of header rows and body rows, from a sheet, Markdown, LaTeX or pasted text."""

import csv
import re
from collections import Counter
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from metarepro.core.errors import InputError
from metarepro.formats import printed_words as words
from metarepro.formats.spreadsheet import read_cells

MAX_BYTES, MAX_NUMBERS = 5_000_000, 50_000
TOO_MANY = f"It holds over {MAX_NUMBERS:,} numbers. Give one paper's summary table, not its runs."
SPACES = "\x1f"  # stands for a wide gap in text that has no separator
_CAPTION = re.compile(
    r"(table|tab\.) ?([a-z]?\d+|[ivx]+\b).*|\(?continued.*|notes?[:.].*|[#*†] ?\w+\W* \w.*"
    r"|((uni|multi)-?modal|hybrid|composit\w+|fixed-dimension\w*|test|benchmark| )+(functions)?",
    re.IGNORECASE,
)


class Absent(str):
    """A cell beyond the end of a short row, as opposed to an empty one."""


class Row(NamedTuple):
    number: int
    cells: list[str]
    dim: str = ""  # from a line such as "D = 30" above it

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


class Block(NamedTuple):
    head: list[Row]
    body: list[Row]


class Log:
    """One note for each kind of thing that was left out, repaired or assumed, with its places."""

    def __init__(self, path: Path) -> None:
        self.path, self._places = path, dict[str, dict[str, None]]()

    def note(self, kind: str, place: str = "") -> None:
        self._places.setdefault(kind, {})[place] = None

    def leave_out(self, row: Row, kind: str = "Left out as a caption or remark") -> None:
        self.note(kind, f"row {row.number} ({' '.join(row.filled)[:50]!r})")

    def notes(self) -> list[str]:
        def listed(places: list[str]) -> str:
            return "; ".join(places[:12]) + (f"; and {len(places) - 12} more" if len(places) > 12 else "")

        return [kind if "" in at else f"{kind}: {listed(list(at))}." for kind, at in self._places.items()]

    def fault(self, row: int, message: str) -> InputError:
        return InputError(f"{self.path}, row {row}: {message}")


def _unmarked(text: str) -> str:
    """Without the markup of Markdown, HTML and LaTeX."""
    text = re.sub(r"</?sup>", "^", re.sub(r"</(sup)>|</?(b|i|u|em|strong|sub)>|\$|^Unnamed: \d.*", "", text))
    text = re.sub(r"\*\*(.+?)\*\*|\b__(.+?)__\b", r"\1\2", text)
    for command, sign in {
        "pm": "±",
        "times": "×",
        "cdot": "×",
        "sigma": "σ",
        "infty": "∞",
        "approx": "≈",
    }.items():
        text = text.replace(f"\\{command}", sign)
    text = re.sub(r"\^\{?(\*|\\dagger)\}?", "*", text)
    text = re.sub(r"\\(cite\w*|(cell|row|text)color)(\[.*?\])?\{.*?\}|\\[a-zA-Z]+|\\[,;!]?|[{}]", "", text)
    return " ".join(text.split()).rstrip("~")


def _tabular(line: str) -> str:
    line = re.sub(r"(?<!\\)%.*|\\\\(\[.*?\])?|\\c(line|midrule)(\(\w*\))?\{.*?\}", "", line)
    line = re.sub(r"\\(begin|end|label|resizebox|setlength|renewcommand)\b.*", "", line)
    line = re.sub(r"\\multirow(\[\w\])?\{.*?\}(\{.*?\}|\*)", "", line).replace("\\caption", "# Caption: ")
    spanning = r"\\multicolumn\{(\d\d?)\}\{(?:[^{}]|\{[^{}]*\})*\}([^&\n]*)"
    return re.sub(spanning, lambda found: found[2] + "&" * (int(found[1]) - 1), line)


def _cut(lines: list[str]) -> tuple[list[str], str]:
    """The separator is the first that sets numbers apart: captions and decimal commas mislead a count."""

    def rows_with_numbers(separator: str) -> int:
        count = 0
        for line in sample:
            cells = [_unmarked(cell) for cell in next(csv.reader([line.strip(" ")], delimiter=separator))]
            run_on = separator == "," and any(re.match(r"[-+\dEe.−]+ +[-−]?\d+$", cell) for cell in cells)
            count += len(cells) > 1 and not run_on and any(map(words.value, cells))
        return count

    if any("&" in line and "\\\\" in line for line in lines):
        return list(map(_tabular, lines)), "&"
    sample = [line[:2000] for line in lines if line.strip()][:200]
    counts = {separator: rows_with_numbers(separator) for separator in "\t;|&, "}
    separator = next(
        each for each, count in counts.items() if count and 2 * count > max(counts.values()) or each == " "
    )
    if separator == " ":
        return [re.sub(r"\s{2,}|\t", SPACES, line.strip()) + "\n" for line in lines], SPACES
    return lines, separator


def _shown(number: float, style: str) -> words.Stored:
    """The format gives back trailing zeros, but never takes away a digit."""
    if found := re.fullmatch(r"(?:#,##)?0(?:\.(0+))?(E[-+]0+)?", style.split(";")[0], re.IGNORECASE):
        text = f"{number:.{len(found[1] or '')}{'E' if found[2] else 'f'}}"
        if float(text) == number:
            return words.Stored(text)
    return words.Stored(repr(number).removesuffix(".0"))


def read_rows(log: Log, sheet: str | None, encoding: str | None) -> tuple[list[Row], str]:
    """The rows without markup and rules, and their separator ("" for a workbook)."""
    if log.path.is_file() and log.path.stat().st_size > MAX_BYTES:
        raise InputError(
            f"{log.path} holds over {MAX_BYTES // 10**6} MB. Give only the paper's summary table."
        )
    lines, separator, notes = read_cells(log.path, sheet=sheet, encoding=encoding, cut=_cut, shown=_shown)
    # A long table has several labels to a number; the exact count comes later.
    if sum(str(cell).count(" ") + 1 for line in lines for cell in line.cells if cell) > 10 * MAX_NUMBERS:
        raise InputError(f"{log.path}: {TOO_MANY}")
    for note in notes:
        log.note(note)
    rows = []
    for number, cells in lines:
        texts = [cell if isinstance(cell, words.Stored) else _unmarked(str(cell)) for cell in cells]
        if any(re.search(r"\*\*|<[bu]>|bf\b", str(cell)) for cell in cells):
            log.note("Bold type or underlining was ignored", f"row {number}")
        if not re.fullmatch(r"[-:=_+|─ ]*", "".join(texts)):
            rows.append(Row(number, texts))
    return rows, separator


def _is_body(row: Row, first: bool, spaced: bool) -> bool:
    corner, *others = cells = row.filled
    numbers = [cell for cell in cells if words.value(cell)]
    if numbers and all(map(words.is_whole, numbers)) and words.is_whole(cells[-1]):
        named = words.heading(corner) and not (len(corner) == 1 and "0" in numbers)
        if named or (first and len(numbers) == len(set(cells)) > 1):
            return False  # functions or dimensions, by their numbers
    if others and (words.is_missing(cells[-1]) or re.fullmatch(r"[+=≈~]|\d+/\d+/\d+", cells[-1])):
        return True
    if spaced:  # prose holds numbers too
        return bool(words.value(cells[-1])) or 2 * sum(
            bool(re.match(r"\W?\d\S*[.,]", c)) for c in cells
        ) >= len(cells)
    return bool(numbers)


def blocks(rows: list[Row], log: Log, spaced: bool) -> list[Block]:
    """Each run of rows with numbers, and the header above it."""
    kinds, dim, started = list[tuple[bool, Row]](), "", False
    for row in rows:
        text, body = " ".join(row.filled), _is_body(row, not started, spaced)
        alone = len(row.filled) == 1 and not words.heading(text)
        if words.dimension(text):
            dim = words.dimension(text)
        elif (_CAPTION.fullmatch(text) and not words.heading(text) and (spaced or not body)) or (
            alone and " " in text and row.cells[0] and not (words.is_function(text) or body)
        ):
            log.leave_out(row)
        elif body and not kinds:
            log.leave_out(row, "Left out, as it is above the header")
        else:
            # A name on a row of its own, or a row whose numbers are all blank.
            bare = alone and row.cells[0] and (started or words.is_function(text)) and kinds
            if started and not body and not spaced and not words.heading(row.filled[0]):
                above = next(row for is_body, row in reversed(kinds) if is_body).cells
                start = next((k for k, cell in enumerate(above) if k and words.value(cell)), len(above))
                bare = not any(row.cells[start:]) and (alone or len(row.cells) > start)
            kinds.append((body or bool(bare), row._replace(dim=dim)))
            started |= body

    found: list[Block] = []
    head: list[Row] = []
    for is_body, run in groupby(kinds, lambda kind: kind[0]):
        group = [row for _, row in run]
        if not is_body:
            head = group
        elif found and all(len(row.filled) == 1 for row in head):
            found[-1].body.extend(group)
        else:
            if found:
                log.note("A further header was read", f"row {head[0].number}")
            found.append(Block(head, group))
            head = []
        if is_body or group[-1] is kinds[-1][1]:
            for row in head:
                log.leave_out(row)
    if not found:
        raise InputError(
            f"{log.path} holds no table. It needs a header that names the algorithms or functions, "
            "and rows of numbers below it."
        )
    return found


def squared(block: Block, log: Log, workbook: bool) -> Block:
    """The block with its cells in their columns, and all rows of one length."""

    def extent(row: Row) -> int:
        return max(k for k, cell in enumerate(row.cells) if cell) + 1

    def statistic_at(row: Row) -> int:
        return next((k for k, cell in enumerate(row.cells) if words.statistic(cell)), -1)

    # A merged cell often leaves no empty cell in the rows below it.
    column, full = statistic_at(block.body[0]), len(block.body[0].cells)
    body: list[Row] = []
    for row in block.body:
        lacking = full - len(row.cells)
        if 0 < lacking <= column and (at := column - lacking) < len(row.cells) - 1:
            if row.cells[at] and not words.value(row.cells[at]) and words.value(row.cells[at + 1]):
                row = row._replace(cells=[""] * lacking + row.cells)
        values = [words.value(cell) for cell in row.filled if not words.is_missing(cell)]
        if body and values and all(value and not value.first for value in values):
            above = body.pop()  # deviations, below their means
            lacking = len(above.cells) - len(row.cells) if not workbook else 0
            if any(map(words.value, above.cells[: max(lacking, 0)][1:])) or extent(row) > extent(above):
                raise log.fault(
                    row.number, "Its deviations do not line up with the row above. Give each mean one."
                )
            below = [""] * lacking + row.cells + [""] * len(above.cells)
            pairs = zip(above.cells, below, strict=False)
            row = above._replace(cells=[a if words.is_missing(b) else f"{a} {b}".strip() for a, b in pairs])
        body.append(row)

    widths = Counter(extent(row) for row in body if any(map(words.value, row.cells)))
    width = max(widths, key=lambda each: (widths[each], each), default=0)
    head = []
    for row in block.head:
        if len(row.filled) == 1 and row.cells[0] and len(block.head) > 1 and not words.heading(row.cells[0]):
            log.leave_out(row)
            continue
        lacking = width - len(row.cells)
        if lacking > 0 and row.cells[0] and not words.heading(row.cells[0]) and not workbook:
            log.note("A short header was moved right, above the numbers", f"row {row.number}")
            row = row._replace(cells=[""] * lacking + row.cells)
        head.append(row)
    if not head:
        raise log.fault(body[0].number, "There is no header above it. Name each column.")
    size = max(map(extent, head + body))
    used = [k for k in range(size) if any(k < len(row.cells) and row.cells[k] for row in head + body)]

    def padded(rows: list[Row], absent: str) -> list[Row]:
        return [
            row._replace(cells=[row.cells[k] if k < len(row.cells) else absent for k in used]) for row in rows
        ]

    return Block(padded(head, ""), padded(body, "" if workbook else Absent()))
