"""A block's header rows and columns of labels, and which of them name functions, algorithms or statistics."""

import re
from collections.abc import Callable
from typing import NamedTuple

from metarepro.formats import printed_words as words
from metarepro.formats.printed_blocks import Block
from metarepro.formats.printed_rows import NO_RESULT, Log

_RUNS = "These are single runs. Give their mean and deviation, or use `metarepro compare`."


class Level(NamedTuple):
    """A header row (`across`), with a text for each column of numbers, or a column of labels."""

    across: bool
    texts: list[str]
    heading: str
    place: str

    def share(self, test: Callable[[str], object]) -> float:
        texts = [text for text in self.texts if text and not words.is_no_result(text)]
        return sum(bool(test(text)) for text in texts) / max(len(texts), 1)


def find_levels(block: Block, log: Log) -> tuple[list[Level], list[int]]:
    """The levels, and the columns of numbers."""
    head = [list(row.cells) for row in block.head]
    for cells in head:  # `Dim 10 30 50`
        if words.heading(cells[0]) == "dim" and all(words.is_whole(cell) for cell in cells[1:] if cell):
            cells[:] = ["", *(cell and f"D={cell}" for cell in cells[1:])]
    levels, columns, sole = list[Level](), list[int](), list[int]()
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
            re.match(r"(?i)\W*(\d|inf|∞)", text) and not words.dimension(text) for text in texts
        )
        if role == "other" or (worded and words.is_no_result(title)):
            log.note(NO_RESULT, place)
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
            levels.append(Level(False, texts, role, place))
        else:
            columns.append(k)
    if sole and not any(words.statistic(cells[k]) for cells in head for k in columns) and len(levels) > 1:
        for k in columns:
            log.note(NO_RESULT, f"column {k + 1} ({head[-1][k]!r})")
        return levels, sole
    columns = sorted(columns + sole)
    if not columns:
        raise log.fault(
            block.body[0].number, "No column holds readable numbers. Put one number in each cell."
        )
    for row, cells in zip(block.head, head, strict=True):
        texts = ["" if words.heading(cells[k]) == "algorithm" else cells[k] for k in columns]
        levels.append(Level(True, texts, "", f"row {row.number}"))
    return [level for level in levels if any(level.texts)], columns


def find_roles(levels: list[Level], row: int, log: Log) -> dict[str, Level]:
    roles: dict[str, Level] = {}

    def take(role: str, level: Level) -> None:
        roles[role] = level
        levels.remove(level)

    def part(role: str, level: Level, split: Callable[[str], tuple[str, str]]) -> None:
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
        elif "dim" not in roles and level.share(lambda text: split_dim(text)[1]) > 0.5:
            part("dim", level, split_dim)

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
            several = sum(bool(name and words.statistic(word)) for name, word in split) > 1  # not MEAN-shift
            if "std" in kinds or ("mean" in kinds and (several or len(split) == 1)):
                part("statistic", level, _split_statistic)
                break

    def as_problem(level: Level) -> float:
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

    def as_algorithm(level: Level) -> tuple[bool, bool, bool, int]:
        count = len(set(level.texts) - {""})
        return level.heading == "algorithm", count > 1, level.across != problem.across, count

    take("algorithm", max(others, key=as_algorithm))
    for level in levels:
        log.note(
            "Labels that were not needed", f"{level.place}, such as {next(filter(None, level.texts), '')!r}"
        )
    return roles


def split_dim(text: str) -> tuple[str, str]:
    """`D10_Mean` and `F1 (D=30)`."""
    for part in re.findall(r"\(.*?\)|[^ _]+", text):
        if words.dimension(part):
            return text.replace(part, "").strip(" _"), part
    return text, ""


def _split_statistic(text: str) -> tuple[str, str]:
    name, word = words.split_label(text)
    return (name, word or text) if name else (text, text)
