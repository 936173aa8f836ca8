"""The 30 functions of CEC2017, as the organisers' code computes them.

The numbering is the original one, which includes F2, later withdrawn. In the code F6 is never rotated, and
the rounding that should make F8 non-continuous has no effect.

`11:x87` and so on are that code as it runs with the extended precision of x87 processors. The double nearest
0.2 lies just above it, so ceil(0.2·10) is then 3, and the hybrids are cut into other pieces.

They exist at 30 dimensions, and F11 and F14 to F16 also at 10; for the others the pieces then reach past the
last variable. The minimum of F9 is not at its shift.
"""

import math
from fractions import Fraction

from metarepro.core.problem import Problem
from metarepro.problems.cec.suite import Definition, Hybrid, Suite

_DEFINITIONS: dict[int, Definition] = {
    1: "cigar",
    2: "powers",
    3: "zakharov",
    4: "rosenbrock",
    5: "rastrigin",
    6: "schaffer_f7*",
    7: "lunacek",
    8: "rastrigin",
    9: "levy",
    10: "schwefel",
    # Hybrids
    11: {"zakharov": 2, "rosenbrock": 4, "rastrigin": 4},
    12: {"elliptic": 3, "schwefel": 3, "cigar": 4},
    13: {"cigar": 3, "rosenbrock": 3, "lunacek": 4},
    14: {"elliptic": 2, "ackley": 2, "schaffer_f7": 2, "rastrigin": 4},
    15: {"cigar": 2, "hgbat": 2, "rastrigin": 3, "rosenbrock": 3},
    16: {"schaffer_f6": 2, "hgbat": 2, "rosenbrock": 3, "schwefel": 3},
    17: {"katsuura": 1, "ackley": 2, "griewank_rosenbrock": 2, "schwefel": 2, "rastrigin": 3},
    18: {"elliptic": 2, "ackley": 2, "rastrigin": 2, "hgbat": 2, "discus": 2},
    19: {"cigar": 2, "rastrigin": 2, "griewank_rosenbrock": 2, "weierstrass": 2, "schaffer_f6": 2},
    20: {"hgbat": 1, "katsuura": 1, "ackley": 2, "rastrigin": 2, "schwefel": 2, "schaffer_f7": 2},
    # Compositions
    21: [("rosenbrock", 1, 10), ("elliptic", 1e-6, 20), ("rastrigin", 1, 30)],
    22: [("rastrigin", 1, 10), ("griewank", 10, 20), ("schwefel", 1, 30)],
    23: [("rosenbrock", 1, 10), ("ackley", 10, 20), ("schwefel", 1, 30), ("rastrigin", 1, 40)],
    24: [("ackley", 10, 10), ("elliptic", 1e-6, 20), ("griewank", 10, 30), ("rastrigin", 1, 40)],
    25: [
        ("rastrigin", 10, 10),
        ("happycat", 1, 20),
        ("ackley", 10, 30),
        ("discus", 1e-6, 40),
        ("rosenbrock", 1, 50),
    ],
    26: [
        ("schaffer_f6", 5e-4, 10),
        ("schwefel", 1, 20),
        ("griewank", 10, 20),
        ("rosenbrock", 1, 30),
        ("rastrigin", 10, 40),
    ],
    27: [
        ("hgbat", 10, 10),
        ("rastrigin", 10, 20),
        ("schwefel", 2.5, 30),
        ("cigar", 1e-26, 40),
        ("elliptic", 1e-6, 50),
        ("schaffer_f6", 5e-4, 60),
    ],
    28: [
        ("ackley", 10, 10),
        ("griewank", 10, 20),
        ("discus", 1e-6, 30),
        ("rosenbrock", 1, 40),
        ("happycat", 1, 50),
        ("schaffer_f6", 5e-4, 60),
    ],
    29: [(15, 1, 10), (16, 1, 30), (17, 1, 50)],
    30: [(15, 1, 10), (18, 1, 30), (19, 1, 50)],
}

# F12 and F13 do not change, and F20 has no value at 30 dimensions.
_X87_DIMS = dict.fromkeys((11, 14, 15, 16), (10, 30)) | dict.fromkeys((17, 18, 19, 29, 30), (30,))


class _X87(Suite):
    def dims(self, number: int) -> tuple[int, ...]:
        return _X87_DIMS[number]  # at 10, the pieces of the others reach past the last variable

    def piece_lengths(self, shares: Hybrid, dim: int) -> list[int]:
        lengths = [math.ceil(Fraction(tenths / 10) * dim) for tenths in shares.values()][:-1]
        return [*lengths, dim - sum(lengths)]


_SUITE = Suite(2017, _DEFINITIONS)
fixed_dim = _SUITE.fixed_dim


def names() -> list[str]:
    return [*_SUITE.names(), *(f"{number}:x87" for number in _X87_DIMS)]


def build(name: str, dim: int) -> Problem:
    return (_X87(2017, _DEFINITIONS) if ":" in name else _SUITE).build(name, dim)
