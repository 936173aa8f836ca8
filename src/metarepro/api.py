"""`minimize`: one run of one optimizer, in the manner of scipy."""

import inspect
from collections.abc import Callable, Mapping
from contextlib import suppress
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from metarepro.core.errors import InputError
from metarepro.core.inputs import warn
from metarepro.core.problem import EQUALITY_TOLERANCE, Problem
from metarepro.core.search import PENALTY, TOLERANCE, Outcome, Protocol
from metarepro.core.watching import Callback, Standing
from metarepro.problems import file_of, note_file
from metarepro.runs.run import Run, execute

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

FINISHED, INFEASIBLE, NO_VALUE = range(3)
STOPPED = 99  # as in scipy


def minimize(
    objective: Problem | Callable[..., Any],
    bounds: Any = None,
    algorithm: str | PathLike[str] = "run",
    params: Mapping[str, Any] | None = None,
    population: int = 50,
    iterations: int | None = None,
    max_evaluations: int | None = None,
    seed: int | np.random.Generator | None = 0,
    maximize: bool = False,
    constraints: Any = (),
    integrality: ArrayLike | None = None,
    record: bool = False,
    *,
    args: Any = (),
    x0: ArrayLike | None = None,
    callback: Callable[..., Any] | None = None,
    batch: bool = False,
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
        seed: the same seed gives the same result; None takes a fresh one, and a NumPy Generator draws one.
        maximize: look for the largest value. A problem that is maximised needs no flag.
        constraints: functions g, feasible where g(x) <= 0, or scipy constraints.
        integrality: for each variable, whether it is a whole number.
        record: keep each iteration's population and costs, as `history`.
        args: passed to the objective after x. Anything but a tuple is one argument.
        x0: a point, or rows of points, which are evaluated first and begin the population.
        callback: called after each iteration with a result of `x`, `fun`, `violation`, `nit` and `nfev`.
            It ends the run by returning True or raising StopIteration.
        batch: the objective takes a row for each point, and returns a value for each.
        penalty: what the search adds to a cost for each unit of constraint violation.
        tolerance: the largest violation that counts as feasible.
        equality_tolerance: how far from exact an equality constraint may be.

    Returns:
        scipy's `OptimizeResult` with `x`, `fun`, `nfev`, `nit`, `success`, `status`, `message`, `violation`,
        and the best feasible value so far, `curve`, at the call counts `curve_evaluations`. `status` is 0 on
        success; 1 if no point was feasible, when `x` is the least violating one; 2 if every value was NaN or
        infinitely bad; and 99 if the callback ended the run.
    """
    from scipy.optimize import OptimizeResult  # slow to import, and jobs do not need it

    if not isinstance(algorithm, str | PathLike):
        raise InputError(
            f"algorithm must be a name or the path of a file, not {algorithm!r}. Give further arguments "
            "of the objective by name, as args=(...)."
        )
    args = args if isinstance(args, tuple) else (args,)
    if isinstance(objective, Problem) and args:
        raise InputError("args go to a function, but the objective is a problem. Pass the function itself.")
    options: dict[str, Any] = {"equality_tolerance": equality_tolerance, "batch": batch}
    if isinstance(objective, Problem):
        problem = _adjusted(objective, bounds, constraints, integrality, maximize, **options)
    else:
        function = (lambda x: objective(x, *args)) if args and callable(objective) else objective
        problem = Problem(function, bounds, constraints, integrality, maximize, **options)
    if isinstance(seed, np.random.Generator | np.random.RandomState):
        seed = int.from_bytes(seed.bytes(16))
    protocol = Protocol(population, iterations, max_evaluations, penalty, tolerance, bool(record))
    watch = None if callback is None else _in_scipys_manner(callback)
    run = Run(str(algorithm), params or {}, problem, problem.dim, protocol, seed, x0=x0, callback=watch)
    outcome = execute(run).outcome
    if np.size([] if x0 is None else x0) and not outcome.took_starts and str(algorithm).endswith(".py"):
        warn(
            f"x0 was evaluated, but {algorithm} did not begin from it. Make its population with "
            "metarepro.ingredients.initial_population, or read task.x0."
        )
    status, message = _ending(outcome, problem)
    result = OptimizeResult(
        x=outcome.x,
        fun=outcome.value,
        nfev=outcome.evaluations,
        nit=outcome.iterations,
        success=status == FINISHED,
        status=status,
        message=message,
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
    equality_tolerance: float,
    batch: bool,
) -> Problem:
    """`problem` with the caller's box, and with their constraints and integer variables added to its own."""
    boxed = problem if bounds is None else Problem(problem.objective, bounds)
    if boxed.dim != problem.dim:
        raise InputError(f"The problem has {problem.dim} variables, but bounds has {boxed.dim} pairs.")
    adjusted = Problem(
        problem.objective,
        list(zip(boxed.lower, boxed.upper, strict=True)),
        constraints,
        integrality,
        maximize or problem.maximize,
        steps=problem.steps,
        equality_tolerance=equality_tolerance,
        gradient=problem.gradient,
        batch=batch or problem.batch,
    )
    adjusted.constraints += problem.constraints
    note_file(adjusted, file_of(problem))
    return adjusted


def _in_scipys_manner(callback: Callable[..., Any]) -> Callback:
    from scipy.optimize import OptimizeResult

    by_name = False
    try:
        with suppress(ValueError):  # a function written in C may have no signature
            signature = inspect.signature(callback)
            by_name = list(signature.parameters) == ["intermediate_result"]
            signature.bind(intermediate_result=None) if by_name else signature.bind(None)
    except TypeError:
        raise InputError(
            "callback must be a function of one argument, intermediate_result, with x, fun, nit and nfev."
        ) from None

    def watch(standing: Standing) -> bool:
        result = OptimizeResult(standing._asdict())
        try:
            answer = callback(intermediate_result=result) if by_name else callback(result)
        except StopIteration:
            return True
        return answer is True or answer is np.True_  # not whatever a `write` in a lambda returns

    return watch


def _ending(outcome: Outcome, problem: Problem) -> tuple[int, str]:
    """The status and the message."""
    spent = f"after {outcome.iterations} iterations and {outcome.evaluations} calls"
    if np.isnan(outcome.value):
        return NO_VALUE, "The objective was NaN at every point tried."
    if not outcome.feasible:
        return (
            INFEASIBLE,
            f"No feasible point was found. The least violating one misses by {outcome.violation:.3g}.",
        )
    if outcome.value == (-np.inf if problem.maximize else np.inf):
        return NO_VALUE, "The objective was infinite at every feasible point tried."
    return (
        (STOPPED, f"The callback ended the run {spent}.")
        if outcome.stopped
        else (FINISHED, f"Finished {spent}.")
    )
