"""Engineering design problems: the standard form of each, and the variants that papers' numbers need.

Optima are the best values known from multi-start local search, not proofs. Among the variants:

    continuous        has no whole-numbered or stepped variables
    unbracketed       the spring's g2 has 12566·Dd³ - d⁴
    quarter           the weld's J has l²/4; `long_root` also has √(2hl)
    older             the weld's J is halved, and its buckling load has √(EG)
    penalised         the bearing's g1 and g3 are penalties of 5000 times their squares
    form_b            the bearing's capacity lacks some brackets

No paper prints the last two: we inferred them from printed designs.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from metarepro.core.objective import Formula
from metarepro.core.problem import Problem
from metarepro.problems import designs, solar


@dataclass(frozen=True)
class _Design:
    function: Callable[..., float]
    constraints: int
    optimum: float
    bounds: dict[str, tuple[float, float]]
    steps: Mapping[str, float] = field(default_factory=dict)
    form: tuple[float, ...] = ()
    maximize: bool = False


_REDUCER = _Design(
    designs.speed_reducer,
    11,
    2994.471066,
    {
        "x1": (2.6, 3.6),
        "x2": (0.7, 0.8),
        "x3": (17, 28),
        "x4": (7.3, 8.3),
        "x5": (7.3, 8.3),
        "x6": (2.9, 3.9),
        "x7": (5, 5.5),
    },
)
_CANTILEVER = _Design(
    designs.cantilever_beam, 1, 1.339956361, {f"x{j}": (0.01, 100) for j in range(1, 6)}, form=(0.0624,)
)
_BEARING = _Design(
    designs.rolling_bearing,
    7,
    81859.7416,
    {
        "Dm": (125, 150),
        "Db": (10.5, 31.5),
        "Z": (4, 50),
        "fi": (0.515, 0.6),
        "fo": (0.515, 0.6),
        "KDmin": (0.4, 0.5),
        "KDmax": (0.6, 0.7),
        "epsilon": (0.3, 0.4),
        "e": (0.02, 0.1),
        "zeta": (0.6, 0.85),
    },
    steps={"Z": 1},
    form=(False, 0),
    maximize=True,
)
_SPRING = _Design(
    designs.tension_spring, 4, 0.01266523279, {"d": (0.05, 2), "D": (0.25, 1.3), "N": (2, 15)}, form=(12566,)
)
_WELD = _Design(
    designs.welded_beam,
    7,
    1.724852309,
    {"h": (0.1, 2), "l": (0.1, 10), "t": (0.1, 10), "b": (0.1, 2)},
    form=(1 / 12, False, False),
)
_VESSEL = _Design(
    designs.pressure_vessel,
    4,
    6059.714335,
    {"Ts": (0, 99), "Th": (0, 99), "R": (10, 200), "L": (10, 200)},
    steps={"Ts": 0.0625, "Th": 0.0625},
)
_CLUTCH = _Design(
    designs.clutch_brake,
    8,
    0.3136566105,
    {"ri": (60, 80), "ro": (90, 110), "t": (1, 3), "F": (600, 1000), "Z": (2, 9)},
    steps={"ri": 1, "ro": 1, "t": 0.5, "F": 10, "Z": 1},
)
_DIODE = _Design(
    solar.diodes,
    0,
    9.8602187789e-4,
    {"Iph": (0, 1), "Isd": (0, 1), "Rs": (0, 0.5), "Rsh": (0, 100), "n": (1, 2)},
    form=(*solar.VOLTS, *solar.AMPERES),
)
_GEARS = ("Ta", "Tb", "Td", "Tf")

_DESIGNS = {
    "cantilever_beam": _CANTILEVER,
    "cantilever_beam:lighter": replace(_CANTILEVER, form=(0.06224,), optimum=1.336520575),
    "clutch_brake": _CLUTCH,
    "clutch_brake:continuous": replace(_CLUTCH, steps={}, optimum=0.259768992),
    "double_diode": replace(
        _DIODE, bounds=_DIODE.bounds | {"Isd2": (0, 1), "n2": (1, 2)}, optimum=9.8248485178e-4
    ),
    "gear_train": _Design(
        designs.gear_train, 0, 2.700857149e-12, dict.fromkeys(_GEARS, (12, 60)), dict.fromkeys(_GEARS, 1)
    ),
    "i_beam": _Design(
        designs.i_beam, 2, 0.01307411891, {"h": (10, 80), "b": (10, 50), "tw": (0.9, 5), "tf": (0.9, 5)}
    ),
    "pressure_vessel": _VESSEL,
    "pressure_vessel:continuous": replace(_VESSEL, steps={}, optimum=5885.332774),
    "rolling_bearing": _BEARING,
    "rolling_bearing:continuous": replace(_BEARING, steps={}, optimum=83918.4925),
    "rolling_bearing:penalised": replace(_BEARING, steps={}, form=(False, 5000), optimum=85245.060),
    "rolling_bearing:form_b": replace(_BEARING, form=(True, 0), optimum=85549.2392),
    "rolling_bearing:form_b_continuous": replace(_BEARING, steps={}, form=(True, 0), optimum=87510.9187),
    "single_diode": _DIODE,
    "speed_reducer": _REDUCER,
    "speed_reducer:long_shaft": replace(
        _REDUCER, bounds=_REDUCER.bounds | {"x5": (7.8, 8.3)}, optimum=2996.348165
    ),
    "tension_spring": _SPRING,
    "tension_spring:whole_turns": replace(_SPRING, steps={"N": 1}, optimum=0.01266602101),
    "tension_spring:unbracketed": replace(_SPRING, form=(1,), optimum=0.009872456),
    "three_bar_truss": _Design(designs.three_bar_truss, 3, 263.8958434, {"x1": (0, 1), "x2": (0, 1)}),
    "welded_beam": _WELD,
    "welded_beam:quarter": replace(_WELD, form=(1 / 4, False, False), optimum=1.695247165),
    "welded_beam:long_root": replace(_WELD, form=(1 / 4, True, False), optimum=1.521362464),
    "welded_beam:older": replace(_WELD, form=(1 / 12, False, True), optimum=2.380957),
}


def names() -> list[str]:
    return list(_DESIGNS)


def fixed_dim(name: str) -> int | None:
    return len(_DESIGNS[name].bounds)


def build(name: str, dim: int) -> Problem:
    design = _DESIGNS[name]
    return Problem(
        Formula(design.function, np.array(design.form, dtype=np.float64), design.constraints),
        list(design.bounds.values()),
        maximize=design.maximize,
        optimum=design.optimum,
        steps=[design.steps.get(variable, 0) for variable in design.bounds],
        variables=list(design.bounds),
    )
