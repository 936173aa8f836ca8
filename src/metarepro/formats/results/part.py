"""What every reader is told, and what it gives."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

CELL = ["algorithm", "problem", "dim"]
# A summary is one row of a frame of runs, with its mean as `best`. These columns have the rest, or NaN.
GIVEN = {name: f"given_{name}" for name in ("best", "median", "worst", "std", "runs")}


@dataclass(frozen=True)
class Request:
    """The options of `metarepro compare` that settle what a file leaves open."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    value: str | None = None
    algorithm: Sequence[str] = ()
    problem: Sequence[str] = ()
    ignore: Sequence[str] = ()
    axes: Sequence[str] = ()
    names: str | None = None
    dim: int | None = None
    runs: int | None = None
    floor: float | None = None
    common: bool = False
    maximize: bool | None = None
    out: Path | None = None


@dataclass
class Part:
    """One table or array.

    `frame` has a row for each number, in `best`. Its other columns are those that the layout has:
    algorithm, problem, dim, run, statistic (in a summary), maximize, budget, and for messages row and column.
    A number that should be there is NaN.
    """

    frame: pd.DataFrame
    source: str
    layout: str
    notes: list[str] = field(default_factory=list)
    measure: str = ""  # what the file calls its numbers
    rises: bool = False  # its curves do
    by_competition_rules: bool = False
    place: tuple[str, ...] = ()  # its folders, file, and sheet or variable, which may name what it lacks


def listed(names: Iterable[object], most: int = 12, joiner: str = ", ") -> str:
    each = list(dict.fromkeys(map(str, names)))
    return joiner.join(each[:most]) + f" and {len(each) - most:,} more" * (len(each) > most)
