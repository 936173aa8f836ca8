"""A row for each run, as SAES and cd-diagram write; or for each summary, with Mean and Std columns."""

import numpy as np
import pandas as pd

from metarepro.core.errors import InputError, listed, unknown_name
from metarepro.formats.results import headings
from metarepro.formats.results.columns import Columns, column_named, tell_rows_apart
from metarepro.formats.results.melting import melted
from metarepro.formats.results.part import CELL, Part, Request
from metarepro.formats.sheet import key


def is_long(columns: Columns) -> bool:
    """Otherwise the columns of results are algorithms, problems or runs."""
    names = [columns.sheet.header[k] for k in columns.results()]
    if sum(bool(headings.numbered(name)) for name in names) > 1:
        return False
    if {"algorithm", "problem"} <= columns.roles.keys():
        return True
    split = [headings.statistic(name) for name in names]
    # DE/best and MEAN-shift are algorithms.
    statistics = [
        word
        for word, rest in split
        if word and (not rest or headings.is_metric(rest) or ("std", rest) in split)
    ]
    named = any(headings.is_metric(name) and not word for name, (word, _) in zip(names, split, strict=True))
    return named or (bool(statistics) and len(names) - len(statistics) < 2)


def _summaries(columns: Columns) -> dict[int, dict[str, int]]:
    """For each column of means, it and the other statistics of the same measure."""
    sheet, found = columns.sheet, dict[str, dict[str, int]]()
    for k in columns.free:
        statistic, measure = headings.statistic(sheet.header[k])
        if statistic and not (measure and headings.kind(measure)) and not sheet.holds_words(k):
            found.setdefault(key(measure) + "+" * measure.endswith("+"), {}).setdefault(statistic, k)
    means = {own["mean"]: own for own in found.values() if "mean" in own}
    return {k: found.get("", {}) | own for k, own in means.items()} if len(means) == 1 else means


def _value_columns(columns: Columns, wanted: str | None) -> dict[str, int]:
    """The statistics' columns, or under "" the one column of runs."""
    sheet, summaries = columns.sheet, {} if "metric" in columns.roles else _summaries(columns)
    single = tell_rows_apart(sheet, columns.of(*CELL))
    summaries = {
        k: own
        for k, own in summaries.items()
        if single or ("std" in own and not columns.of("run", "milestone"))
    }
    if wanted is not None:
        measures = {headings.statistic(sheet.header[k])[1].casefold(): k for k in summaries}
        if (k := column_named(sheet, wanted, columns.free)) is None and (
            k := measures.get(wanted.casefold())
        ) is None:
            known = (sheet.header[k] for k in columns.free)
            raise InputError(f"{sheet.name}: {unknown_name('column', wanted, known)}")
        return summaries.get(k, {"": k})
    results = columns.results() or [k for k in columns.free if not sheet.holds_words(k)]
    values = [
        k for k in results if headings.is_metric(sheet.header[k]) or key(sheet.header[k]) in ("mean", "best")
    ]
    exact = [k for k in results if key(sheet.header[k]) == "value"]
    if len(found := exact or list(summaries) or values or results) == 1:
        if headings.statistic(sheet.header[found[0]])[0] != "std":
            return summaries.get(found[0], {"": found[0]})
        found = []
    if not found:
        raise sheet.fault(sheet.top, "No column holds results or their means. Name that one 'value'.")
    names = [repr(sheet.header[k]) for k in found]
    raise sheet.fault(
        sheet.top,
        f"{' and '.join(names) if len(names) == 2 else listed(names)} could each be the value. "
        f"Which one is to be compared? Name it, as in --value {names[0]}.",
    )


def read_long(columns: Columns, request: Request) -> Part:
    sheet, chosen = columns.sheet, _value_columns(columns, request.value)
    main = chosen.get("mean", next(iter(chosen.values())))
    if "" in chosen:
        part = melted(columns, [main], "a long table, with a row for each result")
    else:
        counts = [k for k in (*columns.free, *columns.roles.pop("run", ())) if _counts_runs(columns, k)][:1]
        chosen |= dict(zip(["runs"], counts, strict=False))
        layout = "a summary table, with a column for each statistic"
        part = melted(columns, list(chosen.values()), layout, "statistic", list(chosen))
    part.measure = sheet.header[main]
    return part


def _counts_runs(columns: Columns, column: int) -> bool:
    heading = columns.sheet.header[column]
    named = headings.kind(heading) == "runs" or key(heading) in ("run", "trial", "repetition")
    return named and bool(
        np.all(pd.Series(columns.sheet.texts(column).categories).str.fullmatch(r"\d+([.,]0+)?"))
    )
