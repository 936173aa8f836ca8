"""Runs made outside any project, on several cores, and kept only in memory."""

import gc
from collections.abc import Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from typing import NamedTuple

import pandas as pd
from tqdm import tqdm

from metarepro.core.search import Protocol
from metarepro.runs.run import Run, execute

_Runs = list[tuple[float, bool, int]]
_COLUMNS = ["best", "feasible", "evaluations"]


class Series(NamedTuple):
    """The runs of one algorithm on one problem."""

    algorithm: str
    problem: str
    dim: int
    protocol: Protocol


def _make(series: Series, runs: int, seed: int) -> _Runs:
    """With the seeds that a study would give them."""
    settings, case = vars(series.protocol) | {"seed": seed}, (series.problem, series.dim)
    outcomes = (
        execute(Run.in_study(settings, series.algorithm, {}, case, k + 1)).outcome for k in range(runs)
    )
    return [(each.value, each.feasible, each.evaluations) for each in outcomes]


class Reruns:
    """`made` has each series' runs: their final value `best`, `feasible` and `evaluations`."""

    def __init__(self, runs: int, *, seed: int = 0, cores: int = 1, progress: bool = False) -> None:
        self.runs, self.seed, self._cores, self._progress = runs, seed, cores, progress
        self.made: dict[Series, pd.DataFrame] = {}

    def make(self, wanted: Iterable[Series], title: str) -> None:
        """Those that have not been made yet."""
        if not (missing := [each for each in dict.fromkeys(wanted) if each not in self.made]):
            return
        with tqdm(
            desc=title,
            total=len(missing) * self.runs,
            unit=" runs",
            smoothing=0.05,
            disable=not self._progress,
        ) as bar:
            for series, runs in self._finished(missing):
                self.made[series] = pd.DataFrame(runs, columns=_COLUMNS)
                bar.update(self.runs)

    def _finished(self, missing: list[Series]) -> Iterator[tuple[Series, _Runs]]:
        if (cores := min(self._cores, len(missing))) == 1:
            yield from ((each, _make(each, self.runs, self.seed)) for each in missing)
            return
        # The compiler makes many objects.
        pool = ProcessPoolExecutor(cores, initializer=gc.set_threshold, initargs=(100_000,))
        try:
            futures = {pool.submit(_make, each, self.runs, self.seed): each for each in missing}
            yield from ((futures[each], each.result()) for each in as_completed(futures))
        finally:
            pool.shutdown(cancel_futures=True)
