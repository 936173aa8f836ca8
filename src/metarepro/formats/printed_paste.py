"""Text pasted from a PDF, put back into columns. Spaces leave no trace of an empty cell, so counts must agree."""

import re
from collections import Counter

from metarepro.formats import printed_words as words
from metarepro.formats.printed_grid import Block, Log, Row

_FIX = "Put tabs or semicolons between the cells, and NA where there is no number."
# Spaces inside one name or number.
_GLUED = re.compile(
    r"(?<=\S) (?=[(\[])|(?<=[\d)]) [*†‡]+(?!\S)|\b(our|proposed) (method|algorithm|approach)\b"
    r"|\bschwefel\S* (problem )?(1\.2|2\.2\d)(?!\S)|\b(penali[sz]ed|shekel|hartmann?) \d\d?(?!\S)"
    r"|^f \d\d?(?!\S)|\b(d|dim) ?= ?\d+|\[[^\]]*\]|\([^)]*\)",
    re.IGNORECASE,
)


def _tokens(text: str, signs: bool) -> list[str]:
    if re.fullmatch(r"(\([^()a-df-z]*\) ?|NA ?|[-–] ?)+", text):  # deviations, below their means
        return re.findall(r"\(.*?\)|\S+", text)
    text = _GLUED.sub(lambda found: found[0].replace(" ", "\0"), words.close_up(text))
    text = re.sub(r"\)\0\(", ") (", text) if len(re.findall(r"\)\0\(.?\d", text)) else text
    if signs:
        text = re.sub(r"(?<=[\d)]) ([+=≈~−–-])(?!\S)", r"\1", text)
    tokens = [token.replace("\0", " ") for token in text.split(" ")]
    # Brackets after a word that is no number: `Std (0.2)`.
    parted = [re.fullmatch(r"(.*[^\W\d]\W?) (\(.*\))", token) for token in tokens]
    return [
        part
        for token, found in zip(tokens, parted, strict=True)
        for part in (
            found.groups() if found and words.value(found[2]) and not words.value(token) else [token]
        )
    ]


def _phrases(tokens: list[str]) -> list[str]:
    """With `Std Dev` and `Test function` as one cell each."""
    cells: list[str] = []
    for token in tokens:
        both = f"{cells[-1]} {token}" if cells and token.strip("+=≈~−–-") else ""
        apart = words.statistic(token) or words.heading(token) in ("algorithm", "problem", "label")
        apart = apart or (words.is_no_result(token) and bool(cells) and bool(words.statistic(cells[-1])))
        known = words.statistic(both) or words.is_no_result(both) or words.heading(both)
        if both and ((known and not apart) or both.lower() in ("test function", "benchmark function")):
            cells[-1] = both
        else:
            cells.append(token)
    return cells


def split_rows(rows: list[Row]) -> list[Row]:
    """The rows cut at every space between cells."""
    texts = [" ".join(row.filled) for row in rows]
    # A lone dash is a missing number, unless the table marks its tests with lone signs.
    signs = any(
        re.search(r"\d\)? [+=≈~](?!\S)", words.close_up(text))
        for text in texts
        if re.search(r"\d[.,]\d", text)
    )
    return [row._replace(cells=_phrases(_tokens(text, signs))) for row, text in zip(rows, texts, strict=True)]


def _parts(row: Row) -> tuple[list[str], list[str]]:
    """A row's labels and its numbers."""
    k = len(row.cells)
    while k and (words.value(row.cells[k - 1]) or words.is_missing(row.cells[k - 1])):
        k -= 1
    k += k == 0 and words.is_whole(row.cells[0])  # a function's number
    return row.cells[:k], row.cells[k:]


def _corner(cells: list[str]) -> int:
    """How many of a header's first cells stand above labels."""
    count = 0
    for k, cell in enumerate(cells):
        if words.heading(cell) in ("problem", "algorithm", "statistic", "label"):
            count = k + 1
        elif not (words.heading(cell) or words.is_no_result(cell)):
            break
    return count


def _is_summary(row: Row) -> bool:
    return any(words.is_no_result(" ".join(row.cells[:k])) for k in (1, 2, 3))


def aligned(block: Block, wide: dict[int, list[str]], log: Log) -> Block:
    """`wide` has each row as cut at its wide gaps only."""
    counts = Counter(len(_parts(row)[1]) for row in block.body if not _is_summary(row) and len(row.cells) > 1)
    *upper, last = block.head
    corner, tokens = last.cells[: _corner(last.cells)], last.cells[_corner(last.cells) :]
    ways = [wide[last.number][_corner(wide[last.number]) :], tokens]
    if (
        len(tokens) % 2 == 0
        and all(map(words.statistic, tokens[1::2]))
        and not any(map(words.statistic, tokens[::2]))
    ):
        ways[1] = [f"{name} {word}" for name, word in zip(tokens[::2], tokens[1::2], strict=True)]
    size = max(counts, key=lambda count: (counts[count], count), default=0)
    names = next((way for way in ways if len(way) == size and len(wide[last.number]) > 1), ways[1])
    if len(names) not in counts:
        cause = f"The header names {len(names)} columns ({', '.join(names)[:80]}), but most rows have {size} numbers."
        raise log.fault(last.number, f"{cause} {_FIX}")

    head, starts = [last._replace(cells=names)], [k for k, name in enumerate(names) if name == names[0]]
    only_statistics = all(
        words.statistic(name) or words.is_no_result(name) or words.heading(name) for name in names
    )
    for row in reversed(upper):
        above = [way[_corner(way) :] for way in (wide[row.number], row.cells)]
        if len(starts) > 1 or (only_statistics and len(corner) < 2 and len(row.cells) < 3):
            fits = [
                way
                for way in above[len(wide[row.number]) == 1 :]
                if len(way)
                in (len(starts), len(set(way)) * len(names) // len(starts) == len(names) and len(names))
            ]
            if fits:
                at = dict(
                    zip(starts if len(fits[0]) == len(starts) else range(len(names)), fits[0], strict=True)
                )
                head.insert(0, row._replace(cells=[at.get(k, "") for k in range(len(names))]))
                corner, starts = row.cells[: _corner(row.cells)] + corner, starts[:1]
                only_statistics = False
                continue
        log.leave_out(row)
    if len(starts) > 1 and only_statistics:
        cause = f"Its statistics need {len(starts)} names in the row above."
        raise log.fault(last.number, f"{cause} {_FIX}")

    numeric = [
        cell
        for cell in corner
        if words.heading(cell) in ("dim", "table", "other") or words.is_no_result(cell)
    ]
    body = []
    for row in block.body:
        labels, numbers = _parts(row)
        if _is_summary(row):
            log.leave_out(row, "Left out as no result")
            continue
        if (
            len(numbers) != len(names)
            and len(row.cells) > 1
            or (numbers and not labels and len(names) > len(numbers))
        ):
            cause = f"It ends in {len(numbers)} readable numbers, but the header names {len(names)} columns."
            raise log.fault(row.number, f"{cause} {_FIX}")
        body.append(
            row._replace(
                cells=_labels(row, labels, len(numeric), only_statistics, log)
                + (numbers or [""] * len(names))
            )
        )
    roles = [words.heading(cell) for cell in corner]
    name = "" if only_statistics else next((role for role in roles if role in ("problem", "algorithm")), "")
    titles = ["", name, *numeric, "", ""]
    return Block([row._replace(cells=titles + row.cells) for row in head], body)


def _labels(row: Row, labels: list[str], numeric: int, two_names: bool, log: Log) -> list[str]:
    """A function (if the row names an algorithm too), a name, `numeric` numbers, a dimension and a statistic."""
    word = labels.pop() if labels and (words.statistic(labels[-1]) or words.is_no_result(labels[-1])) else ""
    dim = next((label for label in labels if words.dimension(label)), "")
    labels = [label for label in labels if label != dim]
    numbers = [label for label in labels[len(labels) > numeric :] if words.value(label)]
    if numbers and len(numbers) != numeric:
        raise log.fault(row.number, f"It is not clear which column {numbers[0]!r} is in. {_FIX}")
    for number in numbers:
        labels.pop(len(labels) - 1 - labels[::-1].index(number))
    function = ""
    if two_names and (function := next((x for x in labels if words.is_function(x) or words.is_whole(x)), "")):
        labels.remove(function)
    return [function, " ".join(labels), *(numbers or [""] * numeric), dim, word]
