"""Summaries laid out as papers print them: two header rows, merged cells, `mean ± std` and `mean (std)`."""

from collections import Counter

import pandas as pd

from metarepro.core.errors import InputError, listed
from metarepro.formats import printed_words as words
from metarepro.formats.printed_levels import split_dim
from metarepro.formats.printed_tables import read_printed
from metarepro.formats.results import headings
from metarepro.formats.results.metrics import choose
from metarepro.formats.results.part import Part
from metarepro.formats.sheet import Sheet, as_text, is_number

_ROWS, _COLUMNS = 60, 200  # that are looked at


def _first_rows(sheet: Sheet) -> list[list[str]]:
    return [
        list(map(as_text, sheet.grid.line(k).cells[:_COLUMNS])) for k in range(min(len(sheet.grid), _ROWS))
    ]


def is_laid_out(sheet: Sheet) -> bool:
    """Whether the table is more than one header above a row for each record."""
    rows = _first_rows(sheet)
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
    repeated = [cell for cell, count in Counter(filter(None, row)).items() if count > 1]
    if repeated and (plain["mean"] or any(map(headings.is_metric, repeated))):
        return True
    if plain["mean"] and header_rows > 1 and not {"algorithm", "problem"} <= roles and not all(row):
        return True
    if sum(bool(split_dim(cell)[1]) for cell in row) > max(1, sum(map(bool, row)) / 3):
        return True
    split = [headings.statistic(cell) for cell in row]
    owners = {name for word, name in split if word in ("mean", "std") and name and not headings.kind(name)}
    owners = {name for name in owners if not headings.is_metric(name)}
    return len(owners) > 1 and not {"algorithm", "problem"} <= roles


def _has_merged_labels(rows: list[list[str]]) -> bool:
    """Rows of statistics or of deviations, without a heading for those or a problem's name on each."""
    places = Counter(
        (k, word) for row in rows[1:] for k, cell in enumerate(row[:5]) if (word := words.statistic(cell))
    )
    for (k, word), count in places.items():
        if word == "mean" and any(other == k and name != word for other, name in places):
            own = [row for row in rows if len(row) > k and words.statistic(row[k])]
            if count == 1:  # one problem, or a mean below the runs
                return bool(k and len(own) >= len(rows) - 2 and not own[-1][k - 1])
            named = any(len(row) > k and headings.role(row[k]) == "metric" for row in rows[:8])
            return not (named and all(all(row[:k]) for row in own) and len(set(map(len, own))) == 1)
    split = [words.split_label(row[0]) for row in rows[1:]]
    statistics = [words.statistic(word) for name, word in split if name and words.statistic(word)]
    return len(statistics) > len(split) / 2 and "mean" in statistics and len(set(statistics)) > 1


def _without_labels(cells: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Whole numbers without deviations, beside results with them, may be dimensions or count the rows."""
    for name, own in cells.groupby("algorithm") if (cells.statistic == "std").any() else ():
        values = set(own.printed)
        is_bare = (own.statistic == "mean").all() and all(map(words.is_whole, values)) and "0" not in values
        is_planned = len(values) == 1 < len(own) or (len(values) > 3 and headings.count_up(values))
        if is_bare and (is_planned or headings.kind(name)):
            notes.append(f"The column {name!r} was left out, as it holds no results.")
            cells = cells[cells.algorithm != name]
    return cells


def read_summary(sheet: Sheet, wanted: str | None) -> Part:
    rows, notes = _first_rows(sheet), list[str]()
    metrics = Counter(
        cell for row in rows for cell in row if headings.is_metric(cell) and not words.statistic(cell)
    )
    # A metric that recurs labels rows or columns, where Mean would.
    labels = [name for name, count in metrics.items() if count > 1]
    has_means = any(words.statistic(cell) == "mean" for row in rows for cell in row)
    if has_means and len(labels) > 1:
        raise InputError(
            f"{sheet.name} holds several metrics: {listed(labels)}. Give each a table of its own."
        )
    metric = choose(sheet.name, labels, wanted, notes) if labels else ""
    cells, more = read_printed(sheet.path, **sheet.options, metric="" if has_means else metric)
    cells, notes = _without_labels(cells, notes), notes + more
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
    measure = metric or next(
        iter(metrics), "error" * any("error" in name.casefold() for name in sheet.header)
    )
    return Part(frame, sheet.name, "a summary table, as papers print them", notes, measure)
