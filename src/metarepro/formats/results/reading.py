"""A file or a folder as results to compare, with an account of how it was read."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from metarepro.core.errors import InputError, listed
from metarepro.formats.results import headings
from metarepro.formats.results.arrays import refuse_mixed_axes
from metarepro.formats.results.file_names import label_by_place
from metarepro.formats.results.joining import Joined
from metarepro.formats.results.part import CELL, GIVEN, SOLVED, Part, Request
from metarepro.formats.results.sources import parts_of
from metarepro.formats.results.tables import read_table
from metarepro.formats.sheet import Sheet

_FINEST_ERROR = 1e-15  # a competition's functions have a bias, so their errors are 0 or larger than this


@dataclass
class Results:
    """`frame` has a row for each run: algorithm, problem, dim (or ""), run, best, maximize and summary.

    Labels are categorical. A summary is one row, with its mean as `best` and the rest in the columns `GIVEN`.
    """

    frame: pd.DataFrame
    layout: str
    measure: str  # what the input calls its numbers
    direction: str  # who says which way is better
    notes: list[str]
    are_errors: bool = False
    budgets: tuple[str, ...] = ()
    has_one_source: bool = True  # so that all its numbers are rounded alike
    floor: float = 0.0  # values up to this have become 0


def read(path: Path, request: Request) -> Results:
    notes: list[str] = []
    parts = parts_of(path, request, notes)
    refuse_mixed_axes(parts)
    label_by_place(parts, request, path.resolve().stem)
    return _results(parts, request, notes)


def read_results(sheet: Sheet, value: str | None = None) -> pd.DataFrame:
    """A row for each value: algorithm, problem, dim (or ""), run and best. `value` names the values' column.

    A summary gives its means. The sheet's `notes` say what was left out.
    """
    parts = [read_table(sheet, request := Request(value=value, maximize=False))]
    label_by_place(parts, request, sheet.path.stem)
    results = _results(parts, request, [])
    need_two(results.frame, sheet.name)
    sheet.notes = results.notes
    frame = results.frame[[*CELL, "run", "best"]].astype(dict.fromkeys([*CELL, "run"], "str"))
    counted = "run" not in map(headings.role, sheet.header)  # by us, and not by the file
    return (
        frame.assign(run=frame.run.replace("", "1").astype(int))
        if counted and frame.run.str.fullmatch(r"\d*").all()
        else frame
    )


def need_two(frame: pd.DataFrame, source: object) -> None:
    if frame.algorithm.nunique() < 2:
        raise InputError(
            f"{source} has only {frame.algorithm.iloc[0]!r}, so there is nothing to compare. Add another "
            "algorithm's results, or --against STUDY/EXPERIMENT for archived ones."
        )


def _results(parts: list[Part], request: Request, notes: list[str]) -> Results:
    notes += _notes(parts)
    frame = Joined(parts, request, notes).frame
    measures = list(dict.fromkeys(part.measure for part in parts if part.measure))
    if len({headings.is_higher_better(measure) for measure in measures}) > 1:
        raise InputError(
            f"{parts[0].source} and the rest hold several metrics: {listed(measures)}. Name one: --value."
        )
    frame["maximize"], direction = _direction(frame, parts, request)
    by_rules = sum(part.by_competition_rules for part in parts) > len(parts) / 2 and not frame.maximize.any()
    floor = _apply_floor(frame, request.floor, by_rules, notes)
    counts = frame[~frame.summary].groupby(["problem", "dim", "algorithm"], sort=False).size()
    if counts.nunique() > 1:
        problem, _, algorithm = counts.idxmin()
        notes.append(
            f"Numbers of runs differ: {algorithm} on {problem} has {counts.min()}, and others {counts.max()}."
        )
    if (frame.budget.groupby([frame.problem, frame.dim]).nunique() > 1).any():
        notes.append(f"The budgets of a problem differ: {listed(frame.budget.unique())} evaluations.")
    layouts = listed((part.layout for part in parts), 3, "; ")
    kept = frame[
        [*CELL, "run", "best", "maximize", "summary", *(name for name in GIVEN.values() if name in frame)]
    ]
    return Results(
        kept,
        layouts if len(parts) == 1 else f"{len(parts):,} tables: {layouts}",
        measures[0] if len(measures) == 1 else "",
        direction,
        notes,
        by_rules or (bool(measures) and all(re.search("(?i)err", measure) for measure in measures)),
        tuple(filter(None, frame.budget.unique())),
        len(parts) == 1,
        floor,
    )


def _notes(parts: list[Part]) -> list[str]:
    """Each note once, with its file unless all have it."""
    sources = defaultdict(list)
    for part in parts:
        for note in dict.fromkeys(part.notes):
            sources[note].append(Path(part.source).name)
    found = [note if len(own) == len(parts) else f"{listed(own, 2)}: {note}" for note, own in sources.items()]
    kinds = defaultdict(list)
    for note in found:
        kinds[tuple(re.sub(r"^.*?\.\w{3,4}: |\d+", "", note).split()[:4])].append(note)
    more = "There are {:,} more such notes."
    return [
        note for own in kinds.values() for note in own[:10] + [more.format(len(own) - 10)] * (len(own) > 10)
    ]


def _direction(frame: pd.DataFrame, parts: list[Part], request: Request) -> tuple[pd.Series | bool, str]:
    """A file that states its direction is believed. One that hints at the unusual one gets a question."""
    stated, wish = frame.maximize.groupby(frame.problem), request.maximize
    flag = {True: "--maximize", False: "--minimize"}
    if (mixed := stated.nunique() > 1).any():
        raise InputError(
            f"{mixed.idxmax()} was maximised by one algorithm and minimised by another. Leave one out."
        )
    if frame.maximize.notna().any():
        if wish is not None and (frame.maximize == (not wish)).any():
            raise InputError(
                f"{parts[0].source} shows the other direction than {flag[wish]}. Leave that out."
            )
        usual = frame.maximize.mean() > 0.5 if wish is None else wish
        return stated.transform("max").fillna(float(usual)) > 0, "as the files show"
    if wish is not None:
        return wish, f"by {flag[wish]}"
    for part in parts:
        if headings.is_higher_better(part.measure):
            raise InputError(
                f"{part.source}: Is higher {part.measure} better, as usual? Add --maximize or --minimize."
            )
    if sum(part.rises for part in parts) > len(parts) / 2:
        raise InputError(
            f"{parts[0].source}: The curves rise. Is higher better? Add --maximize or --minimize."
        )
    return False, "unless you add --maximize"


def _apply_floor(frame: pd.DataFrame, floor: float | None, by_rules: bool, notes: list[str]) -> float:
    """Entrants write a solved run as 0, as 1e-8 or as it is, and by the rules those are all equal."""
    sizes = np.abs(frame.best)
    if floor is None and by_rules and not ((sizes > 0) & (sizes < _FINEST_ERROR)).any():
        floor, why = SOLVED, ", as in the CEC competitions. To keep them, add --floor 0"
    else:
        why = ""
    if floor and (small := (sizes > 0) & (sizes <= floor)).any():
        frame.loc[small, "best"] = 0.0
        notes.append(f"Values of at most {floor:g} count as 0 ({small.sum():,} of them){why}.")
    return floor or 0.0
