"""The rows of a paper's table, from a sheet, Markdown, LaTeX or pasted text."""

import csv
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from metarepro.core.errors import InputError
from metarepro.formats import printed_words as words
from metarepro.formats.spreadsheet import read_cells

MAX_BYTES, MAX_NUMBERS = 5_000_000, 50_000
TOO_MANY = f"It holds over {MAX_NUMBERS:,} numbers. Give one paper's summary table, not its runs."
NO_RESULT = "Left out as no result"
SPACES = "\x1f"  # stands for a wide gap in text that has no separator


class Row(NamedTuple):
    number: int
    cells: list[str]
    dim: str = ""  # from a line such as "D = 30" above it

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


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
    """Without the markup of Markdown, HTML and LaTeX, and the letter shapes of formulas."""
    text = re.sub("[！-～𝐀-𝟿₀-₉]+", lambda found: unicodedata.normalize("NFKC", found[0]), text)
    if not re.search(r"[<$*\\{}~]|__|Unnamed", text):
        return text.strip()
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
        for line in (line for line in sample if separator in line):
            cells = [_unmarked(cell) for cell in next(csv.reader([line.strip(" ")], delimiter=separator))]
            run_on = separator == "," and any(re.match(r"[-+\dEe.−]+ +[-−]?\d+$", cell) for cell in cells)
            count += len(cells) > 1 and not run_on and any(map(words.value, cells))
        return count

    if any("&" in line and "\\\\" in line for line in lines):
        return list(map(_tabular, lines)), "&"
    sample = [line[:2000] for line in lines if line.strip()][:60]
    counts = {separator: rows_with_numbers(separator) for separator in "\t;|&, "}
    separator = next((each for each, count in counts.items() if 2 * count > max(counts.values())), " ")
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
    # Whole numbers may be labels, so they are counted later.
    text = " ".join(str(cell) for line in lines for cell in line.cells)
    if len(re.findall(r"\d[.,]\d", text)) > MAX_NUMBERS or len(text.split()) > 10 * MAX_NUMBERS:
        raise InputError(f"{log.path}: {TOO_MANY}")
    for note in notes:
        log.note(note)
    rows = []
    for number, cells in lines:
        texts = [cell if isinstance(cell, words.Stored) else _unmarked(str(cell)) for cell in cells]
        if any(re.search(r"\*\*|<[bu]>|bf\b", str(cell)) for cell in cells):
            log.note("Bold type or underlining was ignored", f"row {number}")
        if not re.fullmatch(r"[-:=_+|─ ]*|```\w*", "".join(texts)):
            rows.append(Row(number, texts))
    return rows, separator
