"""The classic test functions.

Where papers differ:

    sum_of_powers          Σ |x|^(i+1)
    zakharov:unweighted    drops the i from s = Σ 0.5·i·x, as RUN and GBO print it
    step:unrounded         drops the rounding of Σ ⌊x + 0.5⌋², as RSA's results do
    ackley                 is exactly 0 at the origin, where papers show 8.88e-16
    noisy_quartic          adds a uniform draw that is seeded by the run
    weierstrass            a = 0.5, b = 3, 21 terms, unscaled: 0 at every whole-numbered point
    happycat, hgbat        are unshifted, with their minimum at all -1
    schwefel_2_22          can overflow from 309 dimensions on
    modified_schwefel      has its constant rounded, so its minimum is 1.27e-5·D
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from metarepro.core.jit import Array, kernel
from metarepro.core.objective import Formula
from metarepro.core.problem import Problem
from metarepro.core.vmath import cos, multiply
from metarepro.problems import fixed, formulas

_ROUNDED_PEAK = 418.9829  # as the papers print it, which lifts the minimum above 0


class _Classic(NamedTuple):
    function: Callable[..., float]
    low: float = -100
    high: float = 100
    optimum_per_variable: float = 0.0
    noisy: bool = False
    table: Callable[[int], Array] = lambda dim: np.zeros(0)


class _Fixed(NamedTuple):
    formula: Formula
    dim: int
    low: float | tuple[float, ...]
    high: float | tuple[float, ...]
    optimum: float


@kernel
def _sum_of_powers(x: Array) -> float:
    return formulas.rising_powers(x, 2.0)


@kernel
def _modified_schwefel(x: Array) -> float:
    return formulas.folded_schwefel(x, _ROUNDED_PEAK)


def _inverse_roots(dim: int) -> Array:
    return np.asarray(np.arange(1, dim + 1) ** -0.5, np.float64)


@kernel
def _griewank(x: Array, factors: Array, out: Array) -> float:
    """With 1/√i from a table: the roots and the divisions would be half of the work."""
    product = 1.0
    for i in range(len(x)):
        product = multiply(product, cos(x[i] * factors[i]))
    return formulas.sphere(x) / 4000 - product + 1


_FUNCTIONS = {
    "ackley": _Classic(formulas.ackley, -32, 32),
    "alpine": _Classic(formulas.alpine, -10, 10),
    "alpine:positive": _Classic(formulas.alpine, 0, 100),
    "bent_cigar": _Classic(formulas.bent_cigar),
    "discus": _Classic(formulas.discus),
    "elliptic": _Classic(formulas.elliptic),
    "expanded_schaffer_f6": _Classic(formulas.expanded_schaffer_f6),
    "griewank": _Classic(_griewank, -600, 600, table=_inverse_roots),
    "happycat": _Classic(formulas.happycat),
    "hgbat": _Classic(formulas.hgbat),
    "levy": _Classic(formulas.levy),
    "modified_schwefel": _Classic(
        _modified_schwefel, optimum_per_variable=_ROUNDED_PEAK - formulas.SCHWEFEL_PEAK
    ),
    "noisy_quartic": _Classic(formulas.quartic, -1.28, 1.28, noisy=True),
    "penalised": _Classic(formulas.penalised, -50, 50),
    "penalised_2": _Classic(formulas.penalised_2, -50, 50),
    "rastrigin": _Classic(formulas.rastrigin, -5.12, 5.12),
    "rosenbrock": _Classic(formulas.rosenbrock, -30, 30),
    "rosenbrock:wide": _Classic(formulas.rosenbrock),
    "schwefel_1_2": _Classic(formulas.schwefel_1_2),
    "schwefel_2_21": _Classic(formulas.schwefel_2_21),
    "schwefel_2_22": _Classic(formulas.schwefel_2_22, -10, 10),
    "schwefel_2_26": _Classic(formulas.schwefel_2_26, -500, 500, -formulas.SCHWEFEL_PEAK),
    "sphere": _Classic(formulas.sphere),
    "step": _Classic(formulas.step),
    "step:unrounded": _Classic(formulas.step_unrounded),
    "sum_of_powers": _Classic(_sum_of_powers),
    "weierstrass": _Classic(formulas.weierstrass),
    "zakharov": _Classic(formulas.zakharov),
    "zakharov:unweighted": _Classic(formulas.zakharov_unweighted),
}
_FIXED = {
    "branin": _Fixed(Formula(fixed.branin), 2, (-5, 0), (10, 15), 5 / (4 * math.pi)),
    "branin:square": _Fixed(Formula(fixed.branin), 2, -5, 5, 5 / (4 * math.pi)),
    "foxholes": _Fixed(Formula(fixed.foxholes), 2, -65.536, 65.536, 0.998003837794449),
    "goldstein_price": _Fixed(Formula(fixed.goldstein_price), 2, -2, 2, 3.0),
    "hartmann_3": _Fixed(Formula(fixed.hartmann, fixed.HARTMANN_3.ravel()), 3, 0, 1, -3.86278214782076),
    "hartmann_6": _Fixed(Formula(fixed.hartmann, fixed.HARTMANN_6.ravel()), 6, 0, 1, -3.32236801141551),
    "kowalik": _Fixed(Formula(fixed.kowalik), 4, -5, 5, 3.07485987805605e-4),
    "shekel_5": _Fixed(Formula(fixed.shekel, fixed.SHEKEL[:5].ravel()), 4, 0, 10, -10.1531996790582),
    "shekel_7": _Fixed(Formula(fixed.shekel, fixed.SHEKEL[:7].ravel()), 4, 0, 10, -10.4029405668187),
    "shekel_10": _Fixed(Formula(fixed.shekel, fixed.SHEKEL.ravel()), 4, 0, 10, -10.5364098166920),
    "six_hump_camel": _Fixed(Formula(fixed.six_hump_camel), 2, -5, 5, -1.03162845348988),
}


def names() -> list[str]:
    return [*_FUNCTIONS, *_FIXED]


def fixed_dim(name: str) -> int | None:
    return _FIXED[name].dim if name in _FIXED else None


def build(name: str, dim: int) -> Problem:
    if known := _FIXED.get(name):
        bounds = np.column_stack([np.broadcast_to(end, dim) for end in (known.low, known.high)])
        return Problem(known.formula, bounds, optimum=known.optimum)
    entry = _FUNCTIONS[name]
    formula = Formula(entry.function, entry.table(dim), noisy=entry.noisy)
    return Problem(formula, [(entry.low, entry.high)] * dim, optimum=entry.optimum_per_variable * dim)
