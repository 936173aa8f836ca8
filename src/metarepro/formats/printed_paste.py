"""Text pasted from a PDF, put back into columns. Spaces hide an empty cell, so every count must agree."""

import re
from collections import Counter
from itertools import takewhile

from metarepro.formats import printed_words as words
from metarepro.formats.printed_blocks import Block
from metarepro.formats.printed_rows import NO_RESULT, Log, Row

_FIX = "Put tabs or semicolons between the cells, and NA where there is no number."
# Spaces inside one name or number.
_GLUED = re.compile(
    r"(?<=[\d*†]) \([^)]*\)| \((?![-−±]?\d)[^)]*\)| \[\d+\]|\([^)]*\)|\[[^\]]*\]|(?<=[\d)]) [*†‡]+(?!\S)"
    r"|\b(our|proposed) (method|algorithm|approach)|\b(test|benchmark) functions?\b"
    r"|\bschwefel\S* (problem )?(1\.2|2\.2\d)(?!\S)|\b(penali[sz]ed|shekel|hartmann?) \d\d?(?!\S)"
    r"|^f \d\d?(?!\S)|\b(d|dim) ?= ?\d+",
    re.IGNORECASE,
)


def split_rows(rows: list[Row]) -> list[Row]:
    """The rows cut at every space between cells."""
    texts = [words.close_up(" ".join(row.filled)) for row in rows]
    # A lone dash is a missing number, unless the table marks its tests with lone signs.
    if any(re.search(r"[\d)] [+=≈~]( [-−]?\d.* [+=≈~−–-])?$|\d[.,]\d\S* [+≈~] ", text) for text in texts):
        texts = [re.sub(r"(?<=[\d)]) ([+≈~−–-]|=(?! \d+$))(?!\S)", r"\1", text) for text in texts]
    return [row._replace(cells=_cells(text)) for row, text in zip(rows, texts, strict=True)]


def _cells(text: str) -> list[str]:
    cells: list[str] = []
    for glued in _GLUED.sub(lambda found: found[0].replace(" ", "\0"), text).split():
        token = glued.replace("\0", " ")
        last = cells[-1].rsplit("_", 1)[-1] if cells else ""
        both = f"{last} {token}" if token[0].isalpha() and last[:1].isalpha() else ""
        phrase = words.statistic(both) or words.is_no_result(both) or words.heading(both)  # `Std Dev`
        if phrase and not (words.statistic(token) or words.is_no_result(token) or _above_labels(token)):
            cells[-1] += f" {token}"
        else:
            cells.append(token)
    return cells


def _above_labels(cell: str) -> bool:
    return words.heading(cell) in ("problem", "algorithm", "statistic", "label")


def _corner(cells: list[str]) -> tuple[list[str], list[str]]:
    """A header's cells above labels, and those above numbers."""
    count = 0
    for k, cell in enumerate(cells):
        if _above_labels(cell):
            count = k + 1
        elif not (words.heading(cell) or words.is_no_result(cell)):
            break
    return cells[:count], cells[count:]


def _parts(row: Row) -> tuple[list[str], list[str]]:
    """A row's labels and its numbers."""
    k = len(row.cells)
    while k and (words.value(row.cells[k - 1]) or words.is_missing(row.cells[k - 1])):
        k -= 1
    k += k == 0 and words.is_whole(row.cells[0])  # a function's number
    return row.cells[:k], row.cells[k:]


def _header(
    head: list[Row], counts: Counter[int], wide: dict[int, list[str]], log: Log
) -> tuple[list[str], list[Row]]:
    """The headings above labels, and the header rows with a cell for each column of numbers."""
    *upper, last = head
    size = max(counts, key=lambda count: (counts[count], count), default=0)
    corner, names = _corner(last.cells)
    if len(wide[last.number]) > 1 and len(_corner(wide[last.number])[1]) == size:
        corner, names = _corner(wide[last.number])
    elif len(names) == 2 * size and all(map(words.statistic, names[1::2])):
        names = [" ".join(names[k : k + 2]) for k in range(0, len(names), 2)]  # `GWO Mean`
    if len(names) not in counts:
        cause = f"As a header it names {len(names)} columns, but most rows below it have {size} numbers."
        raise log.fault(last.number, f"{cause} Delete it if it is no header. {_FIX}")

    rows = [last._replace(cells=names)]
    first = next((name for name in names if names.count(name) > 1), None)
    starts = [k for k, name in enumerate(names) if name == first]
    if starts:  # `Mean Std Mean Std` needs a name above each round
        above = upper.pop() if upper else Row(0, [])
        for more, groups in map(_corner, (above.cells, wide.get(above.number, []))):
            groups = [name for name in dict.fromkeys(groups) if name not in names and not words.heading(name)]
            if len(groups) == len(starts):
                at = dict(zip(starts, groups, strict=True))
                rows.insert(0, above._replace(cells=[at.get(k, "") for k in range(len(names))]))
                corner = more + corner
                break
        else:
            raise log.fault(last.number, f"Its headings need {len(starts)} names in the row above. {_FIX}")
    for row in upper:
        log.leave_out(row)
    return corner, rows


def aligned(block: Block, wide: dict[int, list[str]], log: Log) -> Block:
    """`wide` has each row as cut at its wide gaps only."""
    parts = []
    for row in block.body:
        title = takewhile(lambda cell: cell[0].isalpha() and not words.is_missing(cell), row.cells[1:])
        if words.is_no_result(" ".join([row.cells[0], *title])):
            log.leave_out(row, NO_RESULT)
        else:
            parts.append((row, *_parts(row)))
    corner, head = _header(block.head, Counter(len(numbers) for *_, numbers in parts if numbers), wide, log)
    names, roles = head[-1].cells, [words.heading(cell) for cell in corner]
    two_names = len(head) == 1 and all(
        words.statistic(x) or words.is_no_result(x) or words.heading(x) for x in names
    )
    numeric = [cell for cell in corner if not _above_labels(cell)]
    named = [len(labels) for _, labels, _ in parts if labels and words.statistic(labels[-1])]
    statistics = (
        2 * len(named) >= len(parts) or max(named, default=0) > 1
    )  # not just an `Average` at the foot

    body = []
    for row, labels, numbers in parts:
        if len(numbers) != len(names) and (numbers or len(labels) > 1):
            cause = f"It ends in {len(numbers)} readable numbers, but the header names {len(names)} columns."
            raise log.fault(row.number, f"{cause} {_FIX}")
        word = labels.pop() if statistics and labels and numbers else ""
        dim = next(filter(words.dimension, labels), "")
        labels = [label for label in labels if label != dim]
        given = [label for label in labels[len(labels) > len(numeric) :] if words.value(label)]
        if words.value(word) or len(given) not in (0, len(numeric)):
            raise log.fault(row.number, f"A number is among its labels. {_FIX}")
        for number in given:
            del labels[-1 - labels[::-1].index(number)]
        function = next((x for x in labels if two_names and (words.is_function(x) or words.is_whole(x))), "")
        name = " ".join(label for label in labels if label != function)
        cells = [function, name, *(given or [""] * len(numeric)), dim, word, *(numbers or [""] * len(names))]
        body.append(row._replace(cells=cells))
    heading = next((role for role in roles if role in ("problem", "algorithm") and not two_names), "")
    return Block([row._replace(cells=["", heading, *numeric, "", "", *row.cells]) for row in head], body)
