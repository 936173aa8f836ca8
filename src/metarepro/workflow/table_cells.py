"""The cells of any paper's table, each with the runs that answer it and its verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from metarepro.analysis import verdicts
from metarepro.analysis.arithmetic import beyond_optimum, contradiction
from metarepro.analysis.fitting import misfit
from metarepro.analysis.verdicts import Sample
from metarepro.core.errors import InputError
from metarepro.core.problem import Problem
from metarepro.core.search import Protocol
from metarepro.problems import fixed_dim, problem
from metarepro.runs.reruns import Reruns, Series
from metarepro.study.entries import reconstruction
from metarepro.study.printed_algorithms import Method
from metarepro.study.suites import Function

_ROUNDED_OPTIMUM = 0.003  # papers take errors from optima such as 1 for 0.998, or -3.32 for -3.3224

_problem = cache(problem)


class Cell(NamedTuple):
    """One algorithm on one function. `printed` has the text of each statistic."""

    table: str
    problem: str
    dim: str
    algorithm: str
    printed: dict[str, str]

    @property
    def statistic(self) -> str:
        """The one that gets the verdict."""
        return next(name for name in ("mean", "best", *self.printed) if name in self.printed)


def cells_of(numbers: pd.DataFrame) -> list[Cell]:
    """From what `read_printed` gives."""
    groups = numbers.groupby(["table", "problem", "dim", "algorithm"], sort=False)
    return [
        Cell(table, label, dim, algorithm, dict(zip(each.statistic, each.printed, strict=True)))
        for (table, label, dim, algorithm), each in groups
    ]


@dataclass(frozen=True)
class Judge:
    """All that a verdict needs, besides the cell and its function."""

    methods: Mapping[str, Method]  # by printed name
    dim: int | None
    protocol: Protocol
    runs: int  # the paper's
    errors: bool  # the table shows f - f*
    reruns: Reruns

    def case(self, cell: Cell, function: Function) -> Problem | None:
        """The cell's problem, unless we lack it at the dimension that the table gives."""
        if not cell.dim:
            if not (dim := fixed_dim(function.problem) or self.dim):
                raise InputError(f"{cell.problem} needs a dimension. Add, for example, --dim 30.")
            return _problem(function.problem, dim)
        try:
            # Papers often print one dimension over a whole table, fixed-dimension functions included.
            overall = int(cell.dim) == self.dim and fixed_dim(function.problem)
            return _problem(function.problem, overall or int(cell.dim))
        except ValueError:
            return None

    def _obstacle(self, cell: Cell, function: Function | None) -> str:
        """Why no run of ours can answer the cell, if none can."""
        if function is None:
            return f"We do not know which function of this suite {cell.problem!r} is."
        if (case := self.case(cell, function)) is None:
            return f"We do not have {function.problem} at dimension {cell.dim}."
        if not fixed_dim(function.problem) and self.dim not in (None, case.dim):
            return f"It is for dimension {cell.dim}, and the protocol given is for {self.dim}."
        if cell.algorithm not in self.methods:
            return f"We did not run {cell.algorithm}."
        if self.protocol.population < (least := self.methods[cell.algorithm].min_population):
            return f"Our {cell.algorithm} needs a population of at least {least}."
        if cell.statistic not in ("mean", "best"):
            return "Only a mean or a best value can be compared with our runs."
        if self.errors and np.isnan(_optimum(case)):
            return "No optimum is known from which to take errors."
        return ""

    def _series(self, cell: Cell, function: Function | None) -> Series | None:
        if function is None or (case := self.case(cell, function)) is None or self._obstacle(cell, function):
            return None
        return Series(self.methods[cell.algorithm].name, function.problem, case.dim, self.protocol)

    def wanted(self, cells: Sequence[Cell], functions: Mapping[str, Function]) -> list[Series]:
        return [series for cell in cells if (series := self._series(cell, functions.get(cell.problem)))]

    def _sample(self, series: Series, function: Function, case: Problem) -> Sample:
        """Our runs, on the table's own scale."""
        runs, optimum = self.reruns.made[series], _optimum(case)
        values = runs.best[runs.feasible].to_numpy()
        if self.errors:
            return Sample((optimum - values) if case.maximize else (values - optimum), self.runs, 0.0)
        return Sample(values + function.offset, self.runs, optimum + function.offset, case.maximize)

    def _limit(self, function: Function, case: Problem) -> tuple[float, int]:
        """The best number that the table can show, and 1 if lower is better or else -1."""
        optimum = _optimum(case)
        if not self.errors:
            return optimum + function.offset, -1 if case.maximize else 1
        return -_ROUNDED_OPTIMUM * abs(optimum) if optimum % 1 else 0.0, 1

    def _arithmetic(
        self, cell: Cell, function: Function | None, case: Problem | None
    ) -> tuple[str, str] | None:
        """The verdict, if the printed numbers settle it by themselves."""
        optimum, sign = (np.nan, 1) if function is None or case is None else self._limit(function, case)
        if function is not None and not function.problem.startswith("engineering/"):
            fault = contradiction(cell.printed, self.runs, optimum)
            return ("impossible", fault) if fault else None
        # Which way is better is not certain, as for "Min" and "Max" of a capacity; nor is a design's optimum.
        if all(faults := [contradiction(cell.printed, self.runs, np.nan, each) for each in (sign, -sign)]):
            return "impossible", faults[0]
        if (
            function
            and cell.statistic != "std"
            and beyond_optimum(cell.printed[cell.statistic], optimum, sign)
        ):
            return verdicts.optimum_verdict(function.problem, optimum)
        return None

    def _row(self, cell: Cell, function: Function | None) -> dict[str, Any]:
        printed, case = cell.printed[cell.statistic], function and self.case(cell, function)
        kind: Literal["mean", "best"] = "best" if cell.statistic == "best" else "mean"
        row = {
            **cell._asdict(),
            "dim": str(case.dim) if case else cell.dim,
            "statistic": cell.statistic,
            "variant": "",
            "basis": "stated",
            "printed": printed,
            "function": function.problem if function else "",
        }
        found = settled = self._arithmetic(cell, function, case)
        if function and case and (series := self._series(cell, function)):
            ours = self._sample(series, function, case)
            row |= {"basis": "assumed", "ours": ours.statistic(kind)}  # its parameters are our defaults
            if not found and (reason := reconstruction(series.algorithm)):
                found = "not_comparable", reason
            found = found or verdicts.compare_feasible(printed, kind, ours)
            if found[0] not in verdicts.UNJUDGED:
                row["misfit"] = misfit(printed, kind, ours)
        row["verdict"], row["reason"] = found or ("not_comparable", self._obstacle(cell, function))
        return row | {"at_odds": bool(settled) or row["verdict"] in verdicts.DIFFERENT}

    def rows(self, cells: Sequence[Cell], functions: Mapping[str, Function], title: str) -> pd.DataFrame:
        """A row for each cell. `title` is for the progress bar.

        Besides a study's columns there are our `function`, the cell's `misfit`, and whether it is `at_odds`
        with that function: different from our runs, or settled by arithmetic.
        """
        self.reruns.make(self.wanted(cells, functions), title)
        rows = [self._row(cell, functions.get(cell.problem)) for cell in cells]
        return pd.DataFrame(rows, columns=[*verdicts.COLUMNS, "function", "misfit", "at_odds"])


def _optimum(case: Problem) -> float:
    return np.nan if case.optimum is None else case.optimum
