"""Wrapping and splitting a table so that it fits a page. Lengths are in points.

The heights here are those that templates/table.tex gives.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate, groupby, product
from typing import NamedTuple

from metarepro.publish import text

NOTES_WIDTH = 215  # the least
LEADING = {8: 9.5, 7: 8.5}  # by the font's size
PADDING = {8: 4, 7: 3}  # on each side of a cell
_RULES, _GROUP_RULE, _BETWEEN_PARTS, _CONTINUED = 15, 7, 14, 19
_WIDEST_CELL, _WIDEST_HEADING = 110, 55


class Page(NamedTuple):
    width: int
    height: int


class Line(NamedTuple):
    keys: list[str]  # blank where the line above says the same
    cells: list[tuple[str, bool]]  # text, and whether it is bold
    new_block: bool


class Grid(NamedTuple):
    key_names: list[str]
    headings: list[tuple[str, str]]  # the title of a column's group, and its own heading
    keys: list[list[str]]  # of each line, in full
    lines: list[Line]

    @property
    def is_huge(self) -> bool:
        """It fills a dozen pages however it is set, and trying every way would take seconds."""
        return len(self.lines) * len(self.headings) > 5000


class Cell(NamedTuple):
    lines: list[str]
    bold: bool
    width: float
    height: float


class Part(NamedTuple):
    """One tabular."""

    groups: list[tuple[Cell, int]]  # a title, and how many columns it spans
    headings: list[Cell]
    rows: list[tuple[int, list[Cell]]]  # the space above a row, and its cells
    alignment: str


class Float(NamedTuple):
    parts: list[Part]
    notes: Sequence[str]


class Layout(NamedTuple):
    size: int
    width: float
    column_parts: int
    floats: list[Float]


def split(
    count: int, size: Callable[[int, int], float], most: float, cut: Callable[[int], float] = lambda _: 0
) -> list[range]:
    """Share `count` items among few and even parts, each with `size(start, stop)` of at most `most`.

    `cut(place)` is the harm of beginning a part there, where that of a part of one item is 1.
    """
    best: list[tuple[float, int, float, int]] = [(0, 0, 0, 0)]  # harm, parts, unevenness, the last's start
    cuts = list(map(cut, range(count)))
    for stop in range(1, count + 1):
        options: list[tuple[float, int, float, int]] = []
        for start in reversed(range(stop)):
            taken = size(start, stop)
            if taken > most and options:
                break
            harm, parts, squares, _ = best[start]
            options.append((harm + cuts[start] + (stop - start == 1), parts + 1, squares + taken**2, -start))
        best.append(min(options))
    found: list[range] = []
    while count:
        found.insert(0, range(-best[count][3], count))
        count = found[0].start
    return found or [range(0)]


@lru_cache(maxsize=20_000)  # a table is tried in up to twenty layouts
def _set(size: int, bold: bool, *lines: str) -> Cell:
    tall = sum(not line.replace("−", "").isascii() for line in lines)  # accents stand above a line
    width = max(text.latex_width(line, bold, size) for line in lines)
    return Cell(list(lines), bold, width, len(lines) * LEADING[size] + 1.5 * tall)


class _Cells:
    """A table's cells in one size of font, for a page of this width. Long text is wrapped if `tight`."""

    def __init__(self, grid: Grid, page: float, size: int, tight: bool) -> None:
        self.grid, self.size, self.gap = grid, size, 2 * PADDING[size]
        # A long text gets a wider cell, so that its row stays lower than the page.
        longest = max((self._width(cell) for line in grid.lines for cell, _ in line.cells), default=0)
        most = min(max(_WIDEST_CELL, longest / 12), 0.5 * page) if tight else 0.5 * page
        self.body = [[self._cell(cell, most, bold) for cell, bold in line.cells] for line in grid.lines]
        self.headings, self.widths = [], []
        for (_, name), *cells in zip(grid.headings, *self.body, strict=True):
            widest = max(cell.width for cell in cells)
            word = min(max(map(self._width, name.split()), default=0), _WIDEST_HEADING)
            room = max(widest, word, min(self._width(name) / 3, _WIDEST_HEADING))
            self.headings.append(self._cell(name, room if tight else most))
            self.widths.append(max(widest, self.headings[-1].width) + self.gap)
        self.titles = {}
        for title, columns in self._groups(range(len(self.widths))):
            room = max(sum(self.widths[column] for column in columns) - self.gap, _WIDEST_HEADING)
            self.titles[title] = self._cell(title, min(room, 0.5 * page))
        self.key_names, *self.keys = self._keys((0.36 if tight else 0.48) * page)
        self.key_width = sum(
            max(cell.width for cell in cells) + self.gap
            for cells in zip(self.key_names, *self.keys, strict=True)
        )

    def _width(self, words: str, bold: bool = False) -> float:
        return text.latex_width(words, bold, self.size)

    def _cell(self, words: str, most: float, bold: bool = False) -> Cell:
        whole = _set(self.size, bold, words)
        if (self._width(words) if bold else whole.width) <= most:
            return whole
        return _set(self.size, bold, *text.wrap(words, most, self.size))

    def _keys(self, room: float) -> list[list[Cell]]:
        """The keys' names and the keys. The widest columns share the room that the others leave."""
        rows = [self.grid.key_names, *self.grid.keys]
        widths = sorted(max(map(self._width, column)) for column in zip(*rows, strict=True))
        room -= self.gap * len(widths)
        most = max(((room - sum(widths[:n])) / (len(widths) - n) for n in range(len(widths))), default=0)
        return [[self._cell(key, most) for key in row] for row in rows]

    def _groups(self, columns: range) -> list[tuple[str, list[int]]]:
        return [(title, list(like)) for title, like in groupby(columns, lambda n: self.grid.headings[n][0])]

    def width(self, start: int, stop: int) -> float:
        spans = (
            max(self.titles[title].width + self.gap, sum(self.widths[column] for column in columns))
            for title, columns in self._groups(range(start, stop))
        )
        return 1.01 * (self.key_width + sum(spans) - self.gap)

    def row(self, place: int, columns: range, first: bool) -> tuple[int, list[Cell]]:
        """The space above a row, and its cells. The `first` of a part has all its keys."""
        line, blank = self.grid.lines[place], _set(self.size, False, "")
        keys = [key if first or on else blank for key, on in zip(self.keys[place], line.keys, strict=True)]
        space = 0 if first or not line.new_block else 4 if line.keys[0] else 2
        return space, keys + self.body[place][columns.start : columns.stop]

    def part(self, rows: range, columns: range) -> Part:
        groups = [(self.titles[title], len(like)) for title, like in self._groups(columns)]
        wrapped = (any(len(self.body[row][column].lines) > 1 for row in rows) for column in columns)
        return Part(
            groups if any(self.titles) else [],
            self.key_names + self.headings[columns.start : columns.stop],
            [self.row(place, columns, place == rows.start) for place in rows],
            "l" * len(self.key_names) + "".join("l" if each else "r" for each in wrapped) or "l",
        )


def _row_height(space: int, cells: list[Cell]) -> float:
    return space + max((cell.height for cell in cells), default=max(LEADING.values()))


def _height(part: Part) -> float:
    titles = _row_height(_GROUP_RULE, [title for title, _ in part.groups]) if part.groups else 0
    return _RULES + titles + sum(_row_height(*row) for row in [(0, part.headings), *part.rows])


def _notes_height(notes: Sequence[str], width: float) -> float:
    return len(text.wrap(" ".join(notes), 0.97 * width, 7)) * LEADING[7] + 6 if notes else 0


def _layout(cells: _Cells, page: Page, caption: float, notes: Sequence[str]) -> Layout:
    """`caption` is the caption's height."""
    lines, titles = cells.grid.lines, [title for title, _ in cells.grid.headings]
    in_group = [
        place > 0 and title != "" and title == titles[place - 1] for place, title in enumerate(titles)
    ]
    shares = split(len(titles), cells.width, page.width, lambda place: 3 * in_group[place])
    widths = [cells.width(share.start, share.stop) for share in shares]

    # Notes are as wide as the last part. Very long ones get floats of their own.
    below, apart = _notes_height(notes, max(NOTES_WIDTH, 0.9 * widths[-1])), []
    if below > page.height / 2:
        room = page.height - _CONTINUED
        pages = split(len(notes), lambda start, stop: _notes_height(notes[start:stop], page.width), room)
        below, notes, apart = 0, [], [Float([], notes[each.start : each.stop]) for each in pages]

    every = range(len(titles))
    head = _height(cells.part(range(0), every))
    firsts = [_row_height(*cells.row(place, every, True)) for place in range(len(lines))]
    sums = [0, *accumulate(_row_height(*cells.row(place, every, False)) for place in range(len(lines)))]

    def rows_height(start: int, stop: int) -> float:
        top, foot = _CONTINUED if start else caption, below * (stop == len(lines))
        around = top + foot if len(shares) == 1 else max(top, _CONTINUED + foot)
        return around + head + firsts[start] + sums[stop] - sums[start + 1]

    pages = split(len(lines), rows_height, page.height, lambda at: 0.4 * (at and not lines[at].new_block))
    parts = [cells.part(rows, columns) for rows, columns in product(pages, shares)]
    heights = [_height(part) + _BETWEEN_PARTS for part in parts]

    def stack_height(start: int, stop: int) -> float:
        around = (_CONTINUED if start else caption) + below * (stop == len(parts))
        return around + sum(heights[start:stop]) - _BETWEEN_PARTS

    floats = [
        Float(parts[stack.start : stack.stop], notes if stack.stop == len(parts) else [])
        for stack in split(len(parts), stack_height, page.height)
    ]
    return Layout(cells.size, max(widths), len(shares), floats + apart)


def fit(grid: Grid, page: Page, caption: str, notes: Sequence[str]) -> Layout:
    """The table for this page. It is wrapped, or set in 7 points, only if that saves a split."""
    above = 14.5 * len(text.wrap(f"Table 100: {caption}", 0.97 * page.width, 12)) + 14  # at 12 points
    layouts = []
    for size, tight in [(min(LEADING), True)] if grid.is_huge else product(LEADING, (False, True)):
        layouts.append(_layout(_Cells(grid, page.width, size, tight), page, above, notes))
        if layouts[-1].column_parts == len(layouts[-1].floats) == 1:
            break
    return min(layouts, key=lambda layout: (layout.column_parts, len(layout.floats)))
