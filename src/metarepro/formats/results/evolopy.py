"""A column for each iteration, as in EvoloPy's experiment_details.csv, and its means in experiment.csv."""

import numpy as np

from metarepro.core.errors import listed
from metarepro.formats.results import headings
from metarepro.formats.results.columns import Columns, tell_rows_apart
from metarepro.formats.results.melting import melted
from metarepro.formats.results.part import CELL, Part

_SUDDEN = 1e-3  # a fall to exactly 0 from above this may be no result


def iteration_columns(columns: Columns) -> list[int]:
    header = columns.sheet.header
    found = [k for k in columns.free if headings.numbered(header[k]) == "iteration"]
    return sorted(found, key=lambda k: int("".join(filter(str.isdecimal, header[k]))))


def read_evolopy(columns: Columns) -> Part:
    sheet, iterations = columns.sheet, iteration_columns(columns)
    last, curves = iterations[-1], sheet.numbers(iterations, gaps=True)
    columns.free = sorted({*columns.free, last} - {*iterations[:-1]})
    single = tell_rows_apart(sheet, columns.of(*CELL))
    is_details = "Individual" in sheet.header or "details" in sheet.path.stem
    if single and "objfname" in sheet.header and not is_details:
        sheet.notes.append("EvoloPy rounds these means. Its experiment_details.csv has the runs themselves.")
        part = melted(columns, [last], "EvoloPy's mean curves", "statistic", ["mean"])
    else:
        part = melted(columns, [last], "a curve for each run, with a column for each iteration")
        _unpad(part, curves)
    part.notes.append(f"The result is that of the last iteration, {sheet.header[last]!r}.")
    part.frame["milestone"], part.rises = len(iterations), bool((curves[:, -1] > curves[:, 1]).all())
    return part


def _unpad(part: Part, curves: np.ndarray) -> None:
    """A run that stops early has empty cells, or in EvoloPy zeros. A minimum cannot rise to 0."""
    frame, filled = part.frame, ~np.isnan(curves) & (curves != 0)
    ends = curves.shape[1] - 1 - filled[:, ::-1].argmax(axis=1)
    before = curves[np.arange(len(curves)), ends]
    has_zeros = ((curves == 0) & (np.arange(curves.shape[1]) > ends[:, None])).any(axis=1)
    fell = before < np.nanmax(np.where(filled, curves, -np.inf), axis=1)
    padded = has_zeros & (before < 0) & fell
    if (stopped := padded | (np.isnan(curves[:, -1]) & (filled.any(axis=1) | has_zeros))).any():
        frame["best"] = np.where(has_zeros & ~padded, 0.0, before)
        part.notes.append(f"Runs that stop early count with their last value: {stopped.sum()}.")
    if (sudden := has_zeros & (before > _SUDDEN)).any() and {"algorithm", "problem"} <= {*frame}:
        cells = listed(f"{run.algorithm} on {run.problem}" for run in frame[sudden].itertuples())
        part.notes.append(
            f"Check the runs of {cells}: they drop at once to exactly 0, which counts. EvoloPy also writes 0 "
            "after a run has stopped. If that is the cause, empty those cells."
        )
