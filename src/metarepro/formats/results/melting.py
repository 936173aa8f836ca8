"""A table's columns of results as a row for each number, once it is known what its columns are."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from metarepro.core.errors import listed
from metarepro.formats import printed_words as words
from metarepro.formats.results import headings
from metarepro.formats.results.columns import Columns
from metarepro.formats.results.milestones import is_planned, keep_last
from metarepro.formats.results.part import CELL, Part
from metarepro.formats.results.unnamed_columns import refuse_pooling


def melted(
    columns: Columns,
    results: list[int],
    layout: str,
    across: str = "",
    names: Sequence[str] = (),
    *,
    repeats: bool = True,
) -> Part:
    """`names` are the labels of `results` in the role `across`. With `repeats`, like rows are runs."""
    sheet = columns.sheet
    if "run" not in columns.roles and across != "statistic":
        refuse_pooling(columns, results)
    values, rises = sheet.numbers(results, gaps=True), False
    if "milestone" in columns.roles:
        values, rises = keep_last(columns, values)
        layout, repeats = "a table with a row for each milestone", True
    labels, planned = columns.labels(), False
    for k in columns.of("milestone"):
        labels["milestone"], planned = sheet.numbers([k])[:, 0], is_planned(sheet.header[k])
    if "metric" in labels:
        written = labels.pop("metric").astype(str)
        labels["statistic"] = written.map(lambda text: words.statistic(text) or headings.kind(text))
        if (others := ~labels.statistic.isin(["mean", "std", "best", "worst", "median", "runs"])).any():
            sheet.notes.append(f"These statistics were left out: {listed(written[others])}.")
        labels["statistic"] = labels.statistic.mask(others)
        layout = "a summary table, with a row for each statistic"
    elif "run" not in labels and repeats and across != "statistic":
        cell = [role for role in CELL if role in labels]
        labels["run"] = labels.groupby(cell, observed=True).cumcount() if cell else np.arange(len(labels))
    for k in [k for k in columns.free if headings.kind(sheet.header[k]) == "budget"][:1]:
        labels["budget"] = sheet.texts(k)
    columns.note_unused(results)

    rows, places = np.tile(np.arange(len(labels)), len(results)), np.arange(len(results)).repeat(len(labels))
    frame = labels.iloc[rows].reset_index(drop=True) if len(results) > 1 else labels
    frame["best"] = values.T.ravel()
    frame["column"] = pd.Categorical([sheet.header[k] for k in results]).take(places)
    if across == "run" and "run" in frame:
        frame["run"] = pd.factorize(frame.run)[0] * len(results) + places
    elif across:
        frame[across] = pd.Categorical(names).take(places)
    if "statistic" in frame:
        frame = frame[frame.statistic.notna()]
    elif across and (across == "run" or frame.duplicated([role for role in CELL if role in frame]).any()):
        frame = _without_unused_places(frame, columns, results)
    return Part(frame, sheet.name, layout, sheet.notes, rises=rises, planned=planned)


def _without_unused_places(frame: pd.DataFrame, columns: Columns, results: list[int]) -> pd.DataFrame:
    """Where one algorithm has fewer runs than another, its last cells are empty. NaN is a failed run."""
    if not frame.best.isna().any():
        return frame
    empty = pd.Series(np.concatenate([columns.sheet.texts(k) == "" for k in results]), frame.index)
    cells = frame.groupby(
        [role for role in CELL if role in frame] or np.zeros(len(frame)), observed=True
    ).ngroup()
    after_the_last = empty[::-1].groupby(cells).cummin()[::-1]
    return frame[~after_the_last | empty.groupby(cells).transform("all")]
