"""Which function, algorithm, statistic and dimension each cell of a block belongs to."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from metarepro.formats import printed_words as words
from metarepro.formats.printed_grid import Block, Log

_RUNS = "These are single runs. Give their mean and deviation, or use `metarepro compare`."
_NO_RESULT = "Left out as no result"


class _Level(NamedTuple):
    """A header row (`across`), with a text for each column of numbers, or a column of labels."""

    across: bool
    texts: list[str]
    heading: str
    place: str

    def share(self, test: Callable[[str], object]) -> float:
        texts = [text for text in self.texts if text and not words.is_no_result(text)]
        return sum(bool(test(text)) for text in texts) / max(len(texts), 1)


def labelled(block: Block, log: Log) -> Iterator[tuple[dict[str, str], int, str]]:
    """The labels, row and text of each cell that should hold a result."""
    levels, columns = _levels(block, log)
    roles = _roles(levels, block.head[-1].number, log)
    down = [(row.number, f"row {row.number}", any(row.cells[k] for k in columns)) for row in block.body]
    along = [
        (block.head[-1].number, f"column {k + 1}", any(row.cells[k] for row in block.body)) for k in columns
    ]
    rows, across = (
        _axis({role: level.texts for role, level in roles.items() if level.across == side}, places, log)
        for side, places in ((False, down), (True, along))
    )
    for k, left in rows.items():
        row = block.body[k]
        for j, top in across.items():
            yield {"dim": row.dim} | left | top, row.number, row.cells[columns[j]]


def _levels(block: Block, log: Log) -> tuple[list[_Level], list[int]]:
    """The levels, and the columns of numbers."""
    head = [list(row.cells) for row in block.head]
    for cells in head:  # `Dim 10 30 50`
        if words.heading(cells[0]) == "dim" and all(words.is_whole(cell) for cell in cells[1:] if cell):
            cells[:] = ["", *(cell and f"D={cell}" for cell in cells[1:])]
    levels, columns, sole = [], list[int](), []
    for k, above in enumerate(zip(*head, strict=True)):
        texts, title = [row.cells[k] for row in block.body], " ".join(dict.fromkeys(filter(None, above)))
        role = next((words.heading(cell) for cell in reversed(above) if words.heading(cell)), "")
        numbers = [text for text in texts if words.value(text)]
        whole, place = (
            all(re.fullmatch(r"\d+(\.0)?", text) for text in numbers),
            f"column {k + 1} ({title!r})",
        )
        if (
            re.fullmatch(r"(?!RUN$)(?i:run|trial|rep|repetition)(?i:.?(id|no|number))?", title)
            and whole
            and {"1", "2"} <= set(texts)
        ):
            raise log.fault(block.head[-1].number, _RUNS)
        if numbers and k and (role == "algorithm" or (len(title) == 1 and not whole)):
            role = ""  # `Algorithms` above their names, or an algorithm with a letter for a name
        worded = any(not words.is_missing(text) for text in texts) and not any(
            re.match(r"\W*\d|inf", text) and not words.dimension(text) for text in texts
        )
        if role == "other" or (worded and words.is_no_result(title)):
            log.note(_NO_RESULT, place)
        elif role == "value":
            sole.append(k)
        elif (
            role
            or (worded and not words.is_no_result(above[-1]))
            or (k == 0 and (whole or len(numbers) < len(texts) / 2))
        ):
            if (
                columns
                and any(map(words.is_function, texts))
                and any(level.share(words.is_function) for level in levels)
            ):
                raise log.fault(
                    block.head[-1].number, f"A second table begins in {place}. Move it below the first."
                )
            levels.append(_Level(False, texts, role, place))
        else:
            columns.append(k)
    if sole and not any(words.statistic(cells[k]) for cells in head for k in columns) and len(levels) > 1:
        for k in columns:
            log.note(_NO_RESULT, f"column {k + 1} ({head[-1][k]!r})")
        return levels, sole
    columns = sorted(columns + sole)
    if not columns:
        raise log.fault(
            block.body[0].number, "No column holds readable numbers. Put one number in each cell."
        )
    for row, cells in zip(block.head, head, strict=True):
        texts = ["" if words.heading(cells[k]) == "algorithm" else cells[k] for k in columns]
        levels.append(_Level(True, texts, "", f"row {row.number}"))
    return [level for level in levels if any(level.texts)], columns


def _roles(levels: list[_Level], row: int, log: Log) -> dict[str, _Level]:
    roles: dict[str, _Level] = {}

    def take(role: str, level: _Level) -> None:
        roles[role] = level
        levels.remove(level)

    def part(role: str, level: _Level, split: Callable[[str], tuple[str, str]]) -> None:
        rest, taken = map(list, zip(*map(split, level.texts), strict=True))
        roles[role], levels[levels.index(level)] = level._replace(texts=taken), level._replace(texts=rest)

    for level in list(levels):
        if (
            level.share(lambda text: re.fullmatch(r"(run|trial)[ _#]*\d+", text, re.IGNORECASE)) > 0.7
            and len(set(level.texts)) > 2
        ):
            raise log.fault(row, _RUNS)
        if level.heading == "table":
            take("table", level)
        elif "dim" not in roles and (level.heading == "dim" or level.share(words.dimension) == 1):
            take("dim", level)
        elif "dim" not in roles and level.share(lambda text: _split_dim(text)[1]) > 0.5:
            part("dim", level, _split_dim)

    named = max(
        levels, key=lambda level: (level.heading == "statistic", level.share(words.statistic)), default=None
    )
    share = named.share(words.statistic) if named and not named.share(words.is_function) else 0
    if named and (named.heading == "statistic" or share >= 0.5 or (share and len(levels) > 2)):
        take("statistic", named)
    else:
        for level in levels:
            split = [words.split_label(text) for text in level.texts]
            kinds = {words.statistic(word) for name, word in split if name}
            if kinds & {"mean", "std"}:
                part("statistic", level, _split_statistic)
                break

    def as_problem(level: _Level) -> float:
        looks = 2 * (level.share(words.is_function) >= 0.5) or (level.share(words.is_whole) >= 0.5) * (
            1 + level.across
        )
        return looks + {"problem": 1.5, "algorithm": -0.5}.get(level.heading, 0)

    if levels:
        take("problem", problem := max(levels, key=as_problem))
        if as_problem(problem) <= 0:
            log.note("No heading says where the functions are, so they were taken from", problem.place)
    others = [
        level
        for level in levels
        if level.share(words.is_whole) < 0.5
        and (level.across or level.heading == "algorithm" or level.share(words.is_function) < 0.5)
    ]
    if not others:
        raise log.fault(
            row,
            "The table must name both functions and algorithms. Add a column 'Function' or 'Algorithm'. "
            "If it holds single runs, give their mean and deviation instead.",
        )

    def as_algorithm(level: _Level) -> tuple[bool, bool, bool, int]:
        count = len(set(level.texts) - {""})
        return level.heading == "algorithm", count > 1, level.across != problem.across, count

    take("algorithm", max(others, key=as_algorithm))
    for level in levels:
        log.note(
            "Labels that were not needed", f"{level.place}, such as {next(filter(None, level.texts), '')!r}"
        )
    return roles


def _split_dim(text: str) -> tuple[str, str]:
    """`D10_Mean` and `F1 (D=30)`."""
    for part in re.findall(r"\(.*?\)|[^ _]+", text):
        if words.dimension(part):
            return text.replace(part, "").strip(" _"), part
    return text, ""


def _split_statistic(text: str) -> tuple[str, str]:
    name, word = words.split_label(text)
    return (name, word or text) if name else (text, text)


def _axis(
    levels: dict[str, list[str]], places: list[tuple[int, str, bool]], log: Log
) -> dict[int, dict[str, str]]:
    """The labels of each row, or each column, that holds results. `places` say where each is, and if it is used."""
    names = [role for role in ("problem", "algorithm") if role in levels]
    kinds = levels.get("statistic", [""] * len(places))

    def summary(k: int) -> bool:
        return any(words.is_no_result(levels[role][k]) or words.statistic(levels[role][k]) for role in names)

    def leave_out(k: int) -> None:
        text = " ".join(
            dict.fromkeys(levels[role][k] for role in (*names, "statistic") if role in levels)
        ).strip()
        log.note(_NO_RESULT, f"{text!r}, {places[k][1]}")

    kept = []
    for k in range(len(places)):
        if summary(k) and not words.statistic(kinds[k]):
            leave_out(k)
        else:
            kept.append(k)
    counted = {k for k in kept if (words.statistic(kinds[k]) if kinds[k] else places[k][2])}
    filled: dict[str, list[str]] = {}
    # A label that is given once for several rows is spread over them, the innermost level first.
    for role in sorted(levels, key=lambda role: (-sum(map(bool, levels[role])), role != "statistic")):
        texts = levels[role] = list(levels[role])
        others = [levels[other] for other in levels if other != role]
        if role in ("dim", "table") and (all(map(all, others)) or "problem" in filled):
            if len({tuple(other[k] for other in others) for k in counted}) == len(counted) or not any(texts):
                _within_names(texts, [levels[name] for name in names])
                continue
        keys = {k: tuple(level[k] for level in filled.values()) for k in counted}
        if (k := _spread(texts, kept, keys)) is not None:
            what = "function" if role == "problem" else role
            where = "this row" if places[k][1].startswith("row") else places[k][1]
            raise log.fault(
                places[k][0], f"It is not clear which {what} {where} belongs to. Write the name there."
            )
        filled[role] = texts

    found = {}
    for k in kept:
        labels = {role: texts[k] for role, texts in levels.items()}
        word = labels.get("statistic", "mean")
        if summary(k):
            leave_out(k)
        elif not words.statistic(word):
            kind = _NO_RESULT if words.is_no_result(word) else "Left out as an unknown statistic"
            if word and word not in kinds[:k]:
                log.note(kind, f"{word!r}, from {places[k][1]}")
        elif k in counted or kinds[k] or "statistic" not in levels and all(labels[role] for role in names):
            if "dim" in labels:
                labels["dim"] = _dim(labels["dim"], places[k][0], log)
            found[k] = labels
    return found


def _within_names(texts: list[str], names: list[list[str]]) -> None:
    """A dimension that is not needed to tell rows apart holds only for its own function."""
    owners = [tuple(level[k] for level in names[:1]) for k in range(len(texts))]
    given: dict[tuple[str, ...], set[str]] = {}
    for owner, text in zip(owners, texts, strict=True):
        given.setdefault(owner, set()).update({text} - {""})
    texts[:] = [
        text or (min(given[owner]) if len(given[owner]) == 1 else "")
        for owner, text in zip(owners, texts, strict=True)
    ]


def _spread(texts: list[str], kept: list[int], keys: dict[int, tuple[str, ...]]) -> int | None:
    """Fill the gaps in `texts`, or return a position that is in doubt. No key comes twice under one label."""

    def groups(at_labels: bool) -> list[list[int]]:
        found, seen = [list[int]()], set[tuple[str, ...]]()
        for k in kept:
            if texts[k] if at_labels else keys.get(k) in seen:
                seen = set()
                found.append([])
            found[-1].append(k)
            seen |= {keys[k]} if k in keys else set()
        return found

    def doubt(group: list[int]) -> int | None:
        own = [k for k in group if k in keys]
        if own and (sum(bool(texts[k]) for k in group) != 1 or len({keys[k] for k in own}) < len(own)):
            return next((k for k in own if not texts[k]), own[0])
        return None

    # The label is on its group's first row, or else anywhere in a group that ends where the keys start again.
    for way in (groups(True), groups(False)):
        if not (doubts := [k for group in way if (k := doubt(group)) is not None]):
            for group in way:
                label = next((texts[k] for k in group if texts[k]), "")
                for k in group:
                    texts[k] = label
            return None
    return doubts[0]


def _dim(text: str, row: int, log: Log) -> str:
    if words.is_missing(text):
        return ""
    if not words.is_whole(found := words.dimension(text) or text.removesuffix(".0")):
        raise log.fault(row, f"{text!r} is not a dimension. Write it as a whole number.")
    return found
