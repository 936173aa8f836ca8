"""Which function, algorithm, statistic and dimension each cell of a block belongs to."""

from collections.abc import Iterator

from metarepro.formats import printed_words as words
from metarepro.formats.printed_blocks import Block
from metarepro.formats.printed_levels import find_levels, find_roles
from metarepro.formats.printed_rows import NO_RESULT, Log


def labelled(block: Block, log: Log) -> Iterator[tuple[dict[str, str], int, str]]:
    """The labels, row and text of each cell that should hold a result."""
    levels, columns = find_levels(block, log)
    roles = find_roles(levels, block.head[-1].number, log)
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


def _axis(
    levels: dict[str, list[str]], places: list[tuple[int, str, bool]], log: Log
) -> dict[int, dict[str, str]]:
    """The labels of each row, or each column, that holds results.

    `places` have each one's row in the file, its description, and whether any of its cells is filled.
    """
    names = [role for role in ("problem", "algorithm") if role in levels]
    kinds = levels.get("statistic", [""] * len(places))

    def summary(k: int) -> bool:
        return any(words.is_no_result(levels[role][k]) or words.statistic(levels[role][k]) for role in names)

    def leave_out(k: int) -> None:
        text = " ".join(
            dict.fromkeys(levels[role][k] for role in (*names, "statistic") if role in levels)
        ).strip()
        log.note(NO_RESULT, f"{text!r}, {places[k][1]}")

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
        optional = role in ("dim", "table") and (all(map(all, others)) or "problem" in filled)
        distinct = optional and len({tuple(other[k] for other in others) for k in counted}) == len(counted)
        if distinct or (optional and not any(texts)):
            _within_names(texts, [levels[x] for x in ("problem", "table") if x in levels and x != role])
            continue
        keys = {k: tuple(level[k] for level in filled.values()) for k in counted}
        blank = [k for k in sorted(counted) if not texts[k]]
        stray = role == "statistic" and 0 < 2 * len(blank) < len(counted)  # too few to be merged cells
        if (doubt := blank[0] if stray else _spread(texts, kept, keys)) is not None:
            what = "function" if role == "problem" else role
            row, place, _ = places[doubt]
            where = "this row" if place.startswith("row") else place
            raise log.fault(row, f"It is not clear which {what} {where} belongs to. Write the name there.")
        filled[role] = texts

    found = {}
    for k in kept:
        labels = {role: texts[k] for role, texts in levels.items()}
        word = labels.get("statistic", "mean")
        if summary(k):
            leave_out(k)
        elif not words.statistic(word):
            kind = NO_RESULT if words.is_no_result(word) else "Left out as an unknown statistic"
            if word and word not in kinds[:k]:
                log.note(kind, f"{word!r}, from {places[k][1]}")
        elif all(labels[role] for role in names):
            if "dim" in labels:
                labels["dim"] = _dim(labels["dim"], places[k][0], log)
            found[k] = labels
    return found


def _within_names(texts: list[str], names: list[list[str]]) -> None:
    """A dimension that is not needed to tell rows apart holds only for its own function."""
    owners = [tuple(level[k] for level in names) for k in range(len(texts))]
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

    # The label is on its group's first row, or else anywhere in one of equal rounds of the keys.
    def equal(way: list[list[int]]) -> bool:
        return len({tuple(keys[k] for k in group if k in keys) for group in way} - {()}) == 1

    ways, rounds, doubts = [groups(True)], groups(False), [k for k in sorted(keys) if not texts[k]]
    if not equal(ways[0]):  # a label beside a deviation then suggests a middle row, and a lost first row
        beside = {words.statistic(word) for k in keys if texts[k] for word in keys[k]}
        ways = [] if beside - {""} == {"std"} and doubts else ways
    if equal(rounds):
        ways.append(rounds)
    for way in ways:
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
