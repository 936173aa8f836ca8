"""`minimize`: one run of one optimizer, in the manner of scipy."""

from collections.abc import Callable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from metarepro.core.errors import InputError
from metarepro.core.jit import Array
from metarepro.core.problem import EQUALITY_TOLERANCE, Problem
from metarepro.core.search import PENALTY, TOLERANCE, Outcome, Protocol
from metarepro.problems import file_of, note_file
from metarepro.runs.run import Run, execute

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult


def minimize(
    objective: Problem | Callable[[Array], Any],
    bounds: Any = None,
    algorithm: str | PathLike[str] = "run",
    params: Mapping[str, Any] | None = None,
    population: int = 50,
    iterations: int | None = None,
    max_evaluations: int | None = None,
    seed: int | None = 0,
    maximize: bool = False,
    constraints: Any = (),
    integrality: ArrayLike | None = None,
    record: bool = False,
    *,
    penalty: float = PENALTY,
    tolerance: float = TOLERANCE,
    equality_tolerance: float = EQUALITY_TOLERANCE,
) -> "OptimizeResult":
    """Search for the best feasible point of `objective`.

    Args:
        objective: a problem, or a function of a 1-D array that returns a number.
        bounds: a (low, high) pair for each variable, or scipy `Bounds`. A problem brings its own.
        algorithm: one of `algorithms()`, or the path of a Python file that defines `optimize`.
        params: the algorithm's parameters.
        population: the number of members.
        iterations: the budget in iterations; 500 if neither budget is given.
        max_evaluations: the budget in calls of the objective, which is met exactly.
        seed: the same seed gives the same result; None takes a fresh one.
        maximize: look for the largest value. A problem that is maximised needs no flag.
        constraints: functions g, feasible where g(x) <= 0, or scipy constraints.
        integrality: for each variable, whether it is a whole number.
        record: keep each iteration's population and costs, as `history`.
        penalty: what the search adds to a cost for each unit of constraint violation.
        tolerance: the largest violation that counts as feasible.
        equality_tolerance: how far from exact an equality constraint may be.

    Returns:
        scipy's `OptimizeResult` with `x`, `fun`, `nfev`, `nit`, `success`, `message`, `violation`, and the
        best feasible value so far, `curve`, at the call counts `curve_evaluations`. If no point was feasible,
        `x` is the least violating one and `success` is false.
    """
    from scipy.optimize import OptimizeResult  # slow to import, and jobs do not need it

    if isinstance(objective, Problem):
        problem = _adjusted(objective, bounds, constraints, integrality, maximize, equality_tolerance)
    else:
        problem = Problem(
            objective, bounds, constraints, integrality, maximize, equality_tolerance=equality_tolerance
        )
    protocol = Protocol(population, iterations, max_evaluations, penalty, tolerance, bool(record))
    outcome = execute(Run(str(algorithm), params or {}, problem, problem.dim, protocol, seed)).outcome
    failure = _failure(outcome, problem)
    result = OptimizeResult(
        x=outcome.x,
        fun=outcome.value,
        nfev=outcome.evaluations,
        nit=outcome.iterations,
        success=failure is None,
        message=failure or f"Finished after {outcome.iterations} iterations and {outcome.evaluations} calls.",
        violation=outcome.violation,
        curve=outcome.curve,
        curve_evaluations=outcome.curve_evaluations,
    )
    if record:
        result.history = outcome.history
    return result


def _adjusted(
    problem: Problem,
    bounds: Any,
    constraints: Any,
    integrality: ArrayLike | None,
    maximize: bool,
    tolerance: float,
) -> Problem:
    """`problem` with the caller's box, and with their constraints and integer variables added to its own."""
    box = np.column_stack([problem.lower, problem.upper]) if bounds is None else bounds
    if (given := Problem(problem.objective, box).dim) != problem.dim:
        raise InputError(f"The problem has {problem.dim} variables, but bounds has {given} pairs.")
    adjusted = Problem(
        problem.objective,
        box,
        constraints,
        integrality,
        maximize or problem.maximize,
        steps=problem.steps,
        equality_tolerance=tolerance,
        gradient=problem.gradient,
    )
    adjusted.constraints += problem.constraints
    note_file(adjusted, file_of(problem))
    return adjusted


def _failure(outcome: Outcome, problem: Problem) -> str | None:
    if np.isnan(outcome.value):
        return "The objective was NaN at every point tried."
    if not outcome.feasible:
        return f"No feasible point was found. The least violating one misses by {outcome.violation:.3g}."
    if outcome.value == (-np.inf if problem.maximize else np.inf):
        return "The objective was infinite at every feasible point tried."
    return None
