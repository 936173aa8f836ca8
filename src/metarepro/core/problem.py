"""A problem: an objective on a box, perhaps with constraints and discrete variables."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from metarepro.core.constraints import as_inequalities
from metarepro.core.errors import InputError
from metarepro.core.inputs import check_integrality, check_pairs, real, warn_of_lower_and_upper
from metarepro.core.jit import Array
from metarepro.core.limits import MAX_DIM
from metarepro.core.objective import HEAD, VALUE, Formula, note_violations

EQUALITY_TOLERANCE = 1e-4  # the convention of the CEC constrained benchmarks


class Problem:
    """Something to optimize. Call it on a point, or on a batch with a point in each row.

    Args:
        objective: a function of a 1-D array that returns a number.
        bounds: a (low, high) pair for each variable, or scipy `Bounds`.
        constraints: functions g, feasible where g(x) <= 0, or scipy constraints.
        integrality: for each variable, whether it is a whole number.
        maximize: whether larger values are better.
        optimum: the best known value.
        steps: for each variable, the grid that it lies on, or 0.
        variables: the variables' names.
        equality_tolerance: how far from exact an equality constraint may be.
        gradient: the objective's, for optimizers that can use one.
        batch: whether the objective takes a row for each point, and returns a value for each.
    """

    batch = False  # for a subclass that sets its own attributes

    def __init__(
        self,
        objective: Callable[[Array], Any] | Formula,
        bounds: Any,
        constraints: Any = (),
        integrality: ArrayLike | None = None,
        maximize: bool = False,
        optimum: float | None = None,
        *,
        steps: ArrayLike = 0.0,
        variables: Sequence[str] | None = None,
        equality_tolerance: float = EQUALITY_TOLERANCE,
        gradient: Callable[[Array], Array] | None = None,
        batch: bool = False,
    ) -> None:
        if not (callable(objective) or isinstance(objective, Formula)):
            raise InputError(
                f"The objective must be a function or a problem, not {objective!r}. "
                "For a built-in problem, pass metarepro.problem(name, dim)."
            )
        self.objective, self.gradient = objective, gradient
        self.batch = bool(batch) and not isinstance(objective, Formula)
        self.lower, self.upper = _read_bounds(bounds)
        self.dim = len(self.lower)
        self.constraints = as_inequalities(constraints, equality_tolerance)
        self.maximize = bool(maximize)
        self.optimum = optimum
        self.variables = list(variables or (f"x{j + 1}" for j in range(self.dim)))
        self.steps = self._read_steps(steps, integrality)
        self.data: list[np.ndarray] = []  # read from a user's files: when it changes, results are out of date
        self.notes: list[str] = []  # on how those files were read
        self._work = objective.new_work(0) if isinstance(objective, Formula) else np.zeros(HEAD)

    def __repr__(self) -> str:
        aim = "maximise" if self.maximize else "minimise"
        return f"<Problem: {aim} over {self.dim} variables, optimum {self.optimum}>"

    def __call__(self, x: ArrayLike) -> Any:
        points = np.asarray(x, dtype=np.float64)
        if points.ndim == 0 or points.shape[-1] != self.dim:
            raise InputError(f"Give points of {self.dim} coordinates, not an array of shape {points.shape}.")
        rows = points.reshape(-1, self.dim)
        if isinstance(self.objective, Formula):
            values = self.objective.evaluate(rows, self._work)
        elif self.batch:
            values = _numbers(self.objective(rows.copy()), len(rows))
        else:
            values = np.array([_number(self.objective(row.copy())) for row in rows])
        return float(values[0]) if points.ndim == 1 else values.reshape(points.shape[:-1])

    @property
    def constrained(self) -> bool:
        return bool(self.constraints or (isinstance(self.objective, Formula) and self.objective.constraints))

    def constraint_values(self, x: ArrayLike) -> Array:
        """Every constraint at one point, feasible where at most 0."""
        point = np.asarray(x, dtype=np.float64)
        values = [constraint(point.copy()) for constraint in self.constraints]
        if isinstance(self.objective, Formula) and self.objective.constraints:
            self(point)
            values.insert(0, self._work[HEAD : HEAD + self.objective.constraints])
        return np.concatenate([np.zeros(0), *values])

    def violation(self, x: ArrayLike) -> float:
        """The largest constraint value at one point, or 0 if none is positive."""
        values = self.constraint_values(x)
        return float(np.where(np.isnan(values), np.inf, values).max(initial=0.0))

    def on_grid(self, x: Array) -> Array:
        """`x` with its discrete variables rounded, as the objective sees it in a search."""
        steps = np.where(self.steps > 0, self.steps, 1.0)
        counts = np.rint(x / steps).clip(np.ceil(self.lower / steps), np.floor(self.upper / steps))
        return np.where(self.steps > 0, steps * counts, x)

    def for_run(self, run: int) -> "Problem":
        """The problem that a study's run of this number solves, if its runs have different data."""
        return self

    def metrics(self, x: Array) -> dict[str, float]:
        """What a study stores about a result, beside its value."""
        return {}

    def python_callback(self, point: Array, work: Array) -> Callable[[], None]:
        """A function that evaluates `point` into `work`. User code gets copies, which it may change."""
        objective = self if self.batch or isinstance(self.objective, Formula) else self.objective

        def unconstrained() -> None:
            work[VALUE] = _number(objective(point.copy()))

        def constrained() -> None:
            unconstrained()
            note_violations(self.constraint_values(point).tolist(), work)

        return constrained if self.constrained else unconstrained

    def _read_steps(self, steps: ArrayLike, integrality: ArrayLike | None) -> Array:
        check_integrality(integrality, self.dim)
        try:
            whole = np.broadcast_to(np.asarray(False if integrality is None else integrality, bool), self.dim)
            grid = np.where(whole, 1.0, np.broadcast_to(np.asarray(steps, float), self.dim))
        except ValueError:
            raise InputError(
                f"integrality and steps need one entry for each of {self.dim} variables."
            ) from None
        for j in np.flatnonzero(grid):
            if np.ceil(self.lower[j] / grid[j]) > np.floor(self.upper[j] / grid[j]):
                raise InputError(
                    f"Variable x[{j}] must be a multiple of {grid[j]:g}, but none lies between "
                    f"{self.lower[j]:g} and {self.upper[j]:g}. Widen its bounds."
                )
        return grid


def _number(value: Any) -> float:
    if isinstance(value, float):
        return value
    if isinstance(value, np.ndarray | list) and np.size(value) == 1:
        value = np.ravel(value)[0]
    if isinstance(value, complex | np.complexfloating):
        value = real(value, "The objective returned")
    try:
        return float(value)
    except (TypeError, ValueError):
        raise InputError(f"The objective must return one number, but it returned {value!r}.") from None


def _numbers(returned: Any, count: int) -> Array:
    values = np.asarray(returned)
    if values.shape not in ((count,), (count, 1)) or values.dtype.kind not in "biufc":
        raise InputError(
            "With batch=True the objective gets a row for each point, and must return a number for each. "
            f"For {count} rows it returned {f'the shape {values.shape}' if values.ndim else repr(returned)}. "
            "Reduce along the rows, as in (X**2).sum(axis=1)."
        )
    return real(values, "The objective returned").flatten()


def _read_bounds(bounds: Any) -> tuple[Array, Array]:
    if hasattr(bounds, "lb"):
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    try:
        pairs = np.array(bounds, dtype=np.float64)
    except (TypeError, ValueError):
        pairs = np.zeros(0)
    check_pairs(pairs)
    warn_of_lower_and_upper(bounds, pairs)
    if len(pairs) > MAX_DIM:
        raise InputError(f"bounds has {len(pairs)} variables. The limit is {MAX_DIM}.")
    for j, (low, high) in enumerate(pairs.tolist()):
        if not np.isfinite(high - low):
            raise InputError(f"Variable x[{j}] has bounds ({low:g}, {high:g}). Give it a finite range.")
        if low > high:
            raise InputError(f"Variable x[{j}] has reversed bounds ({low:g}, {high:g}). Put the lower first.")
    return pairs[:, 0].copy(), pairs[:, 1].copy()
