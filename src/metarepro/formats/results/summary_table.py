"""Summaries laid out as papers print them: two header rows, merged cells, `mean ± std` and `mean (std)`."""

from collections import Counter

import pandas as pd

from metarepro.formats import printed_words as words
from metarepro.formats.printed_levels import split_dim
from metarepro.formats.printed_tables import read_printed
from metarepro.formats.results import headings
from metarepro.formats.results.part import Part
from metarepro.formats.sheet import Sheet, as_text, is_number

_ROWS, _COLUMNS = 60, 200  # that are looked at


def is_laid_out(sheet: Sheet) -> bool:
    """Whether the table is more than one header above a row for each record."""
    grid = sheet.grid
    rows = [list(map(as_text, grid.line(k).cells[:_COLUMNS])) for k in range(min(len(grid), _ROWS))]
    pairs = sum(bool((found := words.value(cell)) and found.second) for row in rows for cell in row)
    head = [row for row in rows[:8] if sum(map(bool, row)) > 1 and not any(map(is_number, row[1:]))]
    alone = [cell for row in rows if len(filled := list(filter(None, row))) == 1 for cell in filled]
    return (
        pairs > 1
        or sheet.path.suffix.lower() in (".tex", ".md")
        or any(map(words.dimension, alone))
        or any(_has_levels(row, len(head)) for row in head)
        or _has_merged_labels(rows)
    )


def _has_levels(row: list[str], header_rows: int) -> bool:
    """Mean and Std below names or again and again, or headings such as `GWO mean` and `D10_Best`."""
    plain = Counter(filter(None, map(words.statistic, row)))
    roles = {headings.role(cell) for cell in row}
    if plain["mean"] and len(set(row)) < len(row) and max(Counter(filter(None, row)).values()) > 1:
        return True
    if plain["mean"] and header_rows > 1 and not {"algorithm", "problem"} <= roles and not all(row):
        return True
    if sum(bool(split_dim(cell)[1]) for cell in row) > max(1, sum(map(bool, row)) / 3):
        return True
    split = [headings.statistic(cell) for cell in row]
    owners = {name for word, name in split if word in ("mean", "std") and name and not headings.kind(name)}
    owners = {name for name in owners if not (headings.is_value(name) or headings.is_higher_better(name))}
    return len(owners) > 1 and not {"algorithm", "problem"} <= roles


def _has_merged_labels(rows: list[list[str]]) -> bool:
    """Rows of statistics or of deviations, without a heading for those or a problem's name on each."""
    places = Counter(
        (k, word) for row in rows[1:] for k, cell in enumerate(row[:5]) if (word := words.statistic(cell))
    )
    for (k, word), count in places.items():
        if word == "mean" and count > 1 and any(other == k and name != word for other, name in places):
            own = [row for row in rows if len(row) > k and words.statistic(row[k])]
            named = any(len(row) > k and headings.role(row[k]) == "metric" for row in rows[:8])
            return not (named and all(all(row[:k]) for row in own) and len(set(map(len, own))) == 1)
    split = [words.split_label(row[0]) for row in rows[1:]]
    return sum(bool(name and words.statistic(word)) for name, word in split) > len(split) / 2 > 0


def read_summary(sheet: Sheet) -> Part:
    cells, notes = read_printed(sheet.path, **sheet.options)
    if cells.table.nunique() > 1:
        cells["problem"] = cells.table + ", " + cells.problem
    frame = cells.assign(best=cells.printed.map(float)).drop(columns=["table", "printed"])
    if not frame.dim.any():
        del frame["dim"]
    for k in (k for k, name in enumerate(sheet.header) if headings.kind(name) == "runs"):
        counts = pd.to_numeric(
            pd.Series(sheet.texts(k).astype(str), sheet.row_numbers), errors="coerce"
        ).ffill()
        means = frame[frame.statistic == "mean"]
        frame = pd.concat([frame, means.assign(statistic="runs", best=means.row.map(counts))])
    measure = "error" * any("error" in name.casefold() for name in sheet.header)
    return Part(frame, sheet.name, "a summary table, as papers print them", notes, measure)
