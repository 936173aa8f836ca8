"""Giving an objective that takes batches a whole population, although the task evaluates point by point."""

from collections import deque

import numpy as np

from metarepro.core.jit import Array
from metarepro.core.objective import VALUE, note_violations
from metarepro.core.problem import Problem


class Batcher:
    """Collects the rows of `Task.announce`, and computes them all when the first is evaluated."""

    def __init__(self, problem: Problem, point: Array, work: Array) -> None:
        self._problem, self._point, self._work = problem, point, work
        self._announced: list[Array] = []
        self._computed = deque[tuple[Array, float]]()

    def __call__(self) -> None:
        self._announced.append(self._point.copy())

    def evaluate(self) -> None:
        """Evaluate the task's point into its work array."""
        problem, point = self._problem, self._point
        if self._announced:
            # As `Task.set_point` will make them.
            points = problem.on_grid(np.fmin(np.fmax(self._announced, problem.lower), problem.upper))
            self._announced = []
            self._computed.extend(zip(points, problem(points), strict=True))
        is_next = self._computed and (self._computed[0][0] == point).all()
        self._work[VALUE] = self._computed.popleft()[1] if is_next else problem(point)
        if problem.constrained:
            note_violations(problem.constraint_values(point), self._work)
