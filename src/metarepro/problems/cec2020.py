"""The ten functions of CEC2020, as the organisers' code computes them.

In a hybrid the first basic function takes the variables that are left, not the last as in other years. F7 has
no value at 5 dimensions, where its elliptic function would have one variable.

`4:unshifted` is F4 as the code had it until January 2020, with neither shift nor rotation. The entrants
kept that form.

The organisers' C and MATLAB folders hold different data for F5 at 5 dimensions. We use the MATLAB folder's,
which are the later.
"""

import math

import numpy as np

from metarepro.core.jit import Array
from metarepro.core.problem import Problem
from metarepro.problems.cec.suite import Definition, Hybrid, Suite

_DEFINITIONS: dict[int, Definition] = {
    1: "cigar",
    2: "schwefel",
    3: "lunacek",
    4: "griewank_rosenbrock",
    # Hybrids
    5: {"schwefel": 3, "rastrigin": 3, "elliptic": 4},
    6: {"schaffer_f6": 2, "hgbat": 2, "rosenbrock": 3, "schwefel": 3},
    7: {"schaffer_f6": 1, "hgbat": 2, "rosenbrock": 2, "schwefel": 2, "elliptic": 3},
    # Compositions
    8: [("rastrigin", 1, 10), ("griewank", 10, 20), ("schwefel", 1, 30)],
    9: [("ackley", 10, 10), ("elliptic", 1e-6, 20), ("griewank", 10, 30), ("rastrigin", 1, 40)],
    10: [
        ("rastrigin", 10, 10),
        ("happycat", 1, 20),
        ("ackley", 10, 30),
        ("discus", 1e-6, 40),
        ("rosenbrock", 1, 50),
    ],
}
_OPTIMA = (100, 1100, 700, 1900, 1700, 1600, 2100, 2200, 2400, 2500)
_DATA_FILES = (1, 2, 3, 7, 4, 16, 6, 22, 24, 25)


class _Cec2020(Suite):
    def dims(self, number: int) -> tuple[int, ...]:
        smallest = {5: (5,), 6: (5,), 7: ()}.get(number, (2, 5))
        return (*smallest, 10, 15, 20, 30, 50, 100)

    def optimum(self, number: int) -> float:
        return float(_OPTIMA[number - 1])

    def piece_lengths(self, shares: Hybrid, dim: int) -> list[int]:
        if dim == 5 and shares == _DEFINITIONS[6]:
            return [1, 1, 1, 2]
        lengths = [math.ceil(tenths * dim / 10) for tenths in shares.values()][1:]
        return [dim - sum(lengths), *lengths]

    def data_number(self, number: int) -> int:
        return _DATA_FILES[number - 1]


class _Unshifted(_Cec2020):
    def placements(self, number: int, dim: int) -> tuple[Array, Array]:
        return np.zeros((1, dim)), np.eye(dim)[None]


_SUITE = _Cec2020(2020, _DEFINITIONS)
_VARIANTS = {"4:unshifted": _Unshifted(2020, _DEFINITIONS)}
fixed_dim = _SUITE.fixed_dim


def names() -> list[str]:
    return [*_SUITE.names(), *_VARIANTS]


def build(name: str, dim: int) -> Problem:
    return _VARIANTS.get(name, _SUITE).build(name, dim)
