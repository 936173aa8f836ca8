"""A paper's table as blocks, each of header rows and body rows with their cells in columns."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from metarepro.core.errors import InputError
from metarepro.formats import printed_words as words
from metarepro.formats.printed_rows import Log, Row

_CAPTION = re.compile(
    r"(table|tab\.) ?([a-z]?\d+|[ivx]+\b).*|\(?continued.*|notes?[:.].*|[#*†] ?\w+\W* \w.*"
    r"|((uni|multi)-?modal|hybrid|composit\w+|fixed-dimension\w*|test|benchmark| )+(functions)?",
    re.IGNORECASE,
)


class Absent(str):
    """A cell beyond the end of a short row, as opposed to an empty one."""


class Block(NamedTuple):
    head: list[Row]
    body: list[Row]


def _is_body(row: Row, first: bool, spaced: bool) -> bool:
    corner, *others = cells = row.filled
    numbers = [cell for cell in cells if words.value(cell)]
    if numbers and all(map(words.is_whole, numbers)) and words.is_whole(cells[-1]):
        named = words.heading(corner) and not (len(corner) == 1 and "0" in numbers)
        rising = all(int(a) < int(b) for a, b in pairwise(numbers))
        if named or (first and rising and len(numbers) == len(cells) > 1):
            return False  # functions or dimensions, by their numbers
    if others and (words.is_missing(cells[-1]) or re.fullmatch(r"[+=≈~]|\d+/\d+/\d+", cells[-1])):
        return True
    if spaced:  # prose holds numbers too
        return bool(words.value(cells[-1])) or 2 * sum(
            bool(re.match(r"\W?\d\S*[.,]", c)) for c in cells
        ) >= len(cells)
    return bool(numbers)


def _is_wordy_body(row: Row, above: Row, headings: set[str]) -> bool:
    """A row without a readable number that belongs to the body all the same."""
    start = next((k for k, cell in enumerate(above.cells) if k and words.value(cell)), len(above.cells))
    labels = [cell for cell in row.cells[:start] if cell and cell not in headings and not words.heading(cell)]
    return bool(labels) and len(row.cells) >= len(above.cells)


def _sorted(rows: list[Row], log: Log, spaced: bool) -> Iterator[tuple[bool, Row]]:
    """The rows without captions, each with whether it is in a body."""
    dim, above, headings = "", None, set[str]()
    for row in rows:
        text, body = " ".join(row.filled), _is_body(row, above is None, spaced)
        alone = len(row.filled) == 1 and bool(row.cells[0]) and not (words.heading(text) or body)
        caption = _CAPTION.fullmatch(text[:200]) and not words.heading(text) and (spaced or not body)
        if words.dimension(text):
            dim = words.dimension(text)
        elif caption or (alone and " " in text and not words.is_function(text)):
            log.leave_out(row)
        elif body and not headings:
            log.leave_out(row, "Left out, as it is above the header")
        elif body or (
            alone and headings and (above or words.is_function(text))
        ):  # a name may have its own row
            above = row if body else above
            yield True, row._replace(dim=dim)
        elif above and not spaced and _is_wordy_body(row, above, headings):
            yield True, row._replace(dim=dim)
        else:
            headings.update(row.filled)
            yield False, row


def blocks(rows: list[Row], log: Log, spaced: bool) -> list[Block]:
    """Each run of rows with numbers, and the header above it."""
    found, head = list[Block](), list[Row]()
    for is_body, run in groupby(_sorted(rows, log, spaced), lambda kind: kind[0]):
        group = [row for _, row in run]
        if not is_body:
            head = group
            continue
        if found and all(len(row.filled) == 1 for row in head):
            found[-1].body.extend(group)
            for row in head:
                log.leave_out(row)
        else:
            if found:
                last, before = head[-1], found[-1].head[-1].cells
                names = (x for x in last.cells if words.is_function(x) or re.search("[A-Z].?[A-Z]", x))
                if spaced and not (any(names) or words.heading(last.cells[0]) or {*before} & {*last.cells}):
                    raise log.fault(
                        last.number, "If it is a header, begin it with 'Function'. If not, delete it."
                    )
                log.note("A further header was read", f"row {last.number}")
            found.append(Block(head, group))
        head = []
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
        word, after = [*row.cells[max(column - lacking, 0) :], "", ""][:2]
        if 0 < lacking <= column and word and not words.value(word) and words.value(after):
            row = row._replace(cells=[""] * lacking + row.cells)
        values = [words.value(cell) for cell in row.filled if not words.is_missing(cell)]
        if body and values and all(value and not value.first for value in values):
            above = body.pop()  # deviations, below their means
            lacking = len(above.cells) - len(row.cells) if not workbook else 0
            skipped = lacking > 0 and (not row.cells[0] or any(map(words.value, above.cells[1:lacking])))
            if skipped or extent(row) > extent(above):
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
    named = max(len(row.cells) for row in head)
    for row in body:
        if any(map(words.value, row.cells[named:])):
            raise log.fault(row.number, "It has more cells than the header. Give each column a heading.")
    size = max(map(extent, head + body))
    used = [k for k in range(size) if any(k < len(row.cells) and row.cells[k] for row in head + body)]

    def padded(rows: list[Row], absent: str) -> list[Row]:
        return [
            row._replace(cells=[row.cells[k] if k < len(row.cells) else absent for k in used]) for row in rows
        ]

    return Block(padded(head, ""), padded(body, "" if workbook else Absent()))
