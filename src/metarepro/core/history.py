"""The population of every iteration, for runs that ask for it."""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from metarepro.core.jit import Array
from metarepro.core.objective import VALUE

_Rows = defaultdict[int, list[tuple[Array, float]]]


class Snapshot(NamedTuple):
    """One iteration. Costs are as the optimizer saw them: minimised, and with any penalty."""

    population: Array
    costs: Array

    @property
    def diversity(self) -> float:
        """The mean distance of a coordinate from the population's median."""
        return float(np.abs(self.population - np.median(self.population, axis=0)).mean())


class Recorder:
    """Collects the members that an optimizer reports or, if it reports none, the points it evaluates."""

    def __init__(self, state: Any, point: Array, work: Array) -> None:
        self._state, self._point, self._work = state, point, work
        self._reported: _Rows = defaultdict(list)
        self._evaluated: _Rows = defaultdict(list)

    def __call__(self) -> None:
        """Compiled code calls this for each point, which it has put in the task's buffers."""
        note = self.note_evaluation if self._state.noting else self.note_member
        note(self._point, self._work[VALUE])

    def note_member(self, point: Array, cost: float) -> None:
        self._reported[self._state.iteration].append((point.copy(), cost))

    def note_evaluation(self, point: Array, cost: float) -> None:
        self._evaluated[self._state.iteration].append((point.copy(), cost))

    def history(self) -> list[Snapshot]:
        iterations = (self._reported or self._evaluated).values()
        return [Snapshot(*map(np.array, zip(*rows, strict=True))) for rows in iterations]
