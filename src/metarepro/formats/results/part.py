"""What every reader is told, and what it gives."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

SOLVED = 1e-8  # a competition's run stops at this error
CELL = ["algorithm", "problem", "dim"]
# A summary is one row of a frame of runs, with its mean as `best`. These columns have the rest, or NaN.
GIVEN = {name: f"given_{name}" for name in ("best", "median", "worst", "std", "runs")}


class Ignored:
    """Patterns for columns, sheets, variables, files, folders and algorithms to leave out."""

    def __init__(self, patterns: Iterable[str] = ()) -> None:
        self._patterns = list(patterns)
        self.unused = set(self._patterns)

    def covers(self, *names: str) -> bool:
        found = {each for each in self._patterns for name in names if fits(name, each)}
        self.unused -= found
        return bool(found)


def fits(name: str, pattern: str) -> bool:
    """In any letter case, and with * for any text."""
    return bool(re.fullmatch(re.escape(pattern).replace(r"\*", ".*"), name, re.IGNORECASE))


@dataclass(frozen=True)
class Request:
    """The options of `metarepro compare` that settle what a file leaves open."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    value: str | None = None
    algorithm: Sequence[str] = ()
    problem: Sequence[str] = ()
    ignore: Ignored = field(default_factory=Ignored)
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
    algorithm, problem, dim, run, statistic (in a summary), maximize, budget, milestone (the last), and for
    messages row and column. A number that should be there is NaN.
    """

    frame: pd.DataFrame
    source: str
    layout: str
    notes: list[str] = field(default_factory=list)
    measure: str = ""  # what the file calls its numbers
    rises: bool = False  # its curves do
    axes: tuple[tuple[str, int], ...] = ()  # of an array: each one's role and length
    planned: bool = False  # every run that finishes reaches the last milestone
    by_competition_rules: bool = False
    place: tuple[str, ...] = ()  # its folders, file, and sheet or variable, which may name what it lacks
