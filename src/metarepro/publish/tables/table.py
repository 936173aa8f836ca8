"""A table of numbers, and its three forms: CSV at full precision, booktabs LaTeX, and HTML."""

import csv
import io
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import jinja2
import pandas as pd

from metarepro.analysis.printed import shown
from metarepro.publish import text
from metarepro.publish.tables.fitting import Grid, Line
from metarepro.publish.tables.latex import LATEX as LATEX
from metarepro.publish.tables.latex import LOADER, floats

# Released names. The layout does not read them.
ROWS_PER_PAGE = {"footnotesize": 54, "scriptsize": 67}
PAGE_WIDTH = 505

Best = Literal["lowest", "highest"] | None

HTML = jinja2.Environment(loader=LOADER, autoescape=True, trim_blocks=True, lstrip_blocks=True)


class Quoted(float):
    """A number from a paper, shown with the digits that the paper gives."""

    def __init__(self, printed: str) -> None:
        self.text = printed


@dataclass(frozen=True)
class Row:
    """`style` is a format such as ".2E", for the row or by column. The `best` values are set in bold."""

    keys: tuple[str, ...]
    values: Mapping[str, float | str]
    style: str | Mapping[str, str] = ".2E"
    best: Best = None

    @cached_property
    def by_column(self) -> dict[str, float | str]:
        """`values` may be a Series, which is slow to look into."""
        if isinstance(self.values, pd.Series):
            return dict(zip(self.values.index.tolist(), self.values.to_numpy(), strict=True))
        return dict(self.values)


def _display(value: float | str, style: str) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, Quoted):
        return value.text.replace("-", "−")
    if math.isnan(value):
        return "–"
    if value == 0 and not style.endswith("f"):
        return "0"
    if style.endswith("f") and abs(value) >= 1e13:
        style = ".2E"
    return re.sub(r"\.$", "", format(value, style)).replace("-", "−")


@dataclass
class Table:
    key_names: Sequence[str]
    rows: Sequence[Row]
    notes: list[str] = field(default_factory=list)
    headings_by_word: bool = False  # in LaTeX, set the words that columns share above them, once
    groups: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # or say: column -> (above, below)

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(column for row in self.rows for column in row.by_column))

    def to_csv(self, **constants: str) -> str:
        """`constants` become further columns, so that they stay with any row copied from the file."""
        columns = self.columns
        lines = [
            [*row.keys, *(row.by_column.get(name, math.nan) for name in columns), *constants.values()]
            for row in self.rows
        ]
        return csv_text([*self.key_names, *columns, *constants], lines)

    def to_latex(self, caption: str, label: str) -> str:
        """Floats that fit the page, in one column or two. They need only the booktabs package."""
        keys = [[str(key) for key in row.keys] for row in self.rows]
        grid = Grid(list(self.key_names), self._headings(), keys, list(self._lines()))
        return floats(grid, caption, label, self.notes)

    def laid_out(self) -> dict[str, Any]:
        """The text of each cell, as a page shows it."""
        headings = {"key_names": list(self.key_names), "columns": self.columns, "notes": self.notes}
        return headings | {"lines": [line._asdict() for line in self._lines()]}

    def to_html(self, caption: str = "") -> str:
        return HTML.get_template("table.html").render(caption=caption, **self.laid_out())

    _repr_html_ = to_html

    def _headings(self) -> list[tuple[str, str]]:
        """Each column's heading, after the title of its group, which may be empty."""
        names = [str(column) for column in self.columns]
        headings = _by_word(names) if self.headings_by_word else [("", name) for name in names]
        return [self.groups.get(name, heading) for name, heading in zip(names, headings, strict=True)]

    def _lines(self) -> Iterator[Line]:
        columns, above = self.columns, None
        for row in self.rows:
            keys = [
                "" if above and above[: k + 1] == row.keys[: k + 1] else key for k, key in enumerate(row.keys)
            ]
            yield Line(keys, _cells(row, columns), new_block=bool(above and above[:-1] != row.keys[:-1]))
            above = row.keys


def _by_word(names: list[str]) -> list[tuple[str, str]]:
    """Names split at their last space or at their first, whichever leaves fewer different halves."""
    last = [name.rpartition(" ")[::2] for name in names]
    first = [name.partition(" ")[::2] for name in names]
    pairs = min(last, first, key=lambda pairs: len({half for pair in pairs for half in pair if half}))
    sizes = Counter(title for title, _ in pairs)
    return [
        pair if pair[0] and sizes[pair[0]] > 1 else (name, "")
        for name, pair in zip(names, pairs, strict=True)
    ]


def _cells(row: Row, columns: list[str]) -> list[tuple[str, bool]]:
    values = [row.by_column.get(column, math.nan) for column in columns]
    styles = [row.style if isinstance(row.style, str) else row.style.get(column, "g") for column in columns]
    rounded = [
        math.nan if isinstance(v, str) else shown(v, style) for v, style in zip(values, styles, strict=True)
    ]
    known = [value for value in rounded if not math.isnan(value)]
    winner = (min if row.best == "lowest" else max)(known) if row.best and known else None
    return [(_display(v, style), r == winner) for v, style, r in zip(values, styles, rounded, strict=True)]


def _csv_cell(cell: object) -> object:
    if not isinstance(cell, float):
        return text.spreadsheet(cell)
    if math.isnan(cell):
        return ""
    return int(cell) if cell.is_integer() and abs(cell) < 1e15 else float(cell)


def read_text_table(path: Path) -> pd.DataFrame:
    """A CSV file with every cell as text, so that printed numbers keep their digits."""
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def csv_text(header: Iterable[object], lines: Iterable[Iterable[object]]) -> str:
    """CSV with every digit of each number, and no text that a spreadsheet would run."""
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(_csv_cell, line) for line in (header, *lines))
    return out.getvalue()
