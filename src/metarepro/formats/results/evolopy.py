"""A column for each iteration, as in EvoloPy's experiment_details.csv, and its means in experiment.csv."""

from pathlib import Path

import numpy as np

from metarepro.formats.results import headings
from metarepro.formats.results.columns import Columns, groups_of
from metarepro.formats.results.melting import melted
from metarepro.formats.results.part import CELL, Part


def iteration_columns(columns: Columns) -> list[int]:
    return [k for k in columns.free if headings.numbered(columns.sheet.header[k]) == "iteration"]


def read_evolopy(columns: Columns) -> Part:
    sheet, iterations = columns.sheet, iteration_columns(columns)
    iterations.sort(key=lambda k: int("".join(filter(str.isdecimal, sheet.header[k]))))
    first, last = iterations[0], iterations[-1]
    columns.free = [k for k in columns.free if k == last or k not in set(iterations)]
    sheet.notes.append(f"The result is that of the last iteration, {sheet.header[last]!r}.")
    single = groups_of(sheet, columns.of(*CELL)).max() + 1 == len(sheet)
    is_details = "Individual" in sheet.header or "details" in Path(sheet.path).stem
    trend = np.diff(sheet.numbers([first, last], gaps=True))
    if single and "objfname" in sheet.header and not is_details:
        sheet.notes.append(
            "EvoloPy rounds these means. Its experiment_details.csv has the runs, with every digit."
        )
        part = melted(columns, [last], "EvoloPy's mean curves", "statistic", ["mean"])
    else:
        part = melted(columns, [last], "a curve for each run, with a column for each iteration")
    part.rises = bool((trend > 0).all())
    return part
