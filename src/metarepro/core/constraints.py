"""Users' constraints, in any of scipy's forms, as functions that are feasible where at most 0."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from metarepro.core.errors import InputError
from metarepro.core.inputs import real
from metarepro.core.jit import Array

Inequality = Callable[[Array], Array]


def as_inequalities(constraints: Any, equality_tolerance: float) -> list[Inequality]:
    """Read one constraint or a sequence of them. An equality h = 0 becomes |h| - tolerance <= 0."""
    if constraints is None:
        return []
    if isinstance(constraints, dict) or not np.iterable(constraints):
        constraints = [constraints]
    return [_inequality(*_limits(constraint), equality_tolerance) for constraint in constraints]


def _limits(constraint: Any) -> tuple[Callable[[Array], Any], Any, Any]:
    """A function, and the limits that its values must keep to."""
    if callable(constraint):
        return constraint, -np.inf, 0.0
    if isinstance(constraint, dict) and constraint.get("type") in ("eq", "ineq") and "fun" in constraint:
        upper = 0.0 if constraint["type"] == "eq" else np.inf  # scipy's "ineq" means fun(x) >= 0
        return lambda x: constraint["fun"](x, *constraint.get("args", ())), 0.0, upper
    if hasattr(constraint, "fun"):
        return constraint.fun, constraint.lb, constraint.ub
    if hasattr(constraint, "A"):
        return lambda x: constraint.A @ x, constraint.lb, constraint.ub
    if hasattr(constraint, "lb"):
        return lambda x: x, constraint.lb, constraint.ub
    raise InputError(
        f"{constraint!r} is no constraint. Give a function g, feasible where g(x) <= 0, or a scipy one."
    )


def _inequality(function: Callable[[Array], Any], lower: Any, upper: Any, tolerance: float) -> Inequality:
    lower, upper = np.asarray(lower, float), np.asarray(upper, float)
    slack = np.where(lower == upper, tolerance, 0.0)
    single = (float(lower), float(upper), float(slack)) if slack.ndim == 0 else None

    def excess(x: Array) -> Array:
        returned = function(x)
        if single and isinstance(returned, float):  # the usual case, which NumPy makes five times as slow
            below, above = single[0] - float(returned), float(returned) - single[1]
            return np.array([(above if above > below or math.isnan(below) else below) - single[2]])
        if returned is None or np.asarray(returned).dtype == bool:
            raise InputError(
                f"A constraint returned {returned!r}. Return a number that is at most 0 where x is feasible."
            )
        values = real(returned, "A constraint returned").ravel()
        with np.errstate(invalid="ignore"):
            return np.fmax(lower - values, values - upper) - slack

    return excess
