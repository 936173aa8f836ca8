"""Ending a run from outside: when a user's callback says so, or when the optimizer ignores its budget."""

from collections.abc import Callable
from typing import Any, NamedTuple

from metarepro.core.jit import Array

REFUSAL_LIMIT = 1_000_000


class BudgetIgnored(BaseException):
    """Ends an optimizer that would go on after its budget is spent. No library takes it for an error."""


class Standing(NamedTuple):
    """The best point so far, in the names of scipy's result."""

    x: Array
    fun: float
    violation: float
    nit: int
    nfev: int


Callback = Callable[[Standing], bool]  # true ends the run


class Watcher:
    """`Task.advance` calls this, perhaps several times for one iteration."""

    def __init__(self, state: Any, best_x: Array, callback: Callback | None) -> None:
        self._state, self._best_x, self._callback = state, best_x, callback
        self._shown = 0
        self.stopped = False

    def __call__(self) -> None:
        if self._state.refusals > REFUSAL_LIMIT:
            raise BudgetIgnored
        self.end_iteration()

    def end_iteration(self) -> None:
        state = self._state
        if self._callback is None or state.iteration == self._shown or not state.evaluations:
            return
        self._shown, calls = int(state.iteration), int(state.evaluations)
        best = self._best_x.copy(), float(state.best_value), float(state.best_violation)
        if self._callback(Standing(*best, self._shown, calls)):
            self.stopped, state.max_evaluations = True, calls
