"""Training a network to tell three bearing faults apart, at three defect sizes, simulated or recorded.

The value is the mean square error on the training samples, and results also store the test `accuracy`. A
sample is the shares of energy in the empirical mode decomposition of 1024 readings. Each fault has 90
training and 30 test windows. The simulated defects are 0.2, 0.6 and 1 mm deep, at 1750 rpm; the recorded ones
are of 0.007, 0.014 and 0.021 in.
"""

from functools import cache
from importlib.metadata import version
from pathlib import Path

import numpy as np

from metarepro.core.files import cached_array
from metarepro.core.jit import Array
from metarepro.core.sources import code_digest, digest
from metarepro.problems.bearing import cwru, energies, network, simulation

FAULTS = ("outer_race", "inner_race", "ball")
_DEPTHS_MM = {"small": 0.2, "medium": 0.6, "large": 1.0}
_DIAMETERS_IN = {"small": 0.007, "medium": 0.014, "large": 0.021}


def names() -> list[str]:
    return [f"{source}_{size}" for source in ("simulated", "cwru") for size in _DEPTHS_MM]


def fixed_dim(name: str) -> int:
    return network.DIM


def describe(name: str) -> str:
    source, size = name.split("_")
    return f"{_DIAMETERS_IN[size]} in, CWRU" if source == "cwru" else f"{_DEPTHS_MM[size]:g} mm, simulated"


def vibration(name: str, fault: str) -> tuple[Array, int]:
    """The signal and its sampling rate."""
    source, size = name.split("_")
    if source == "cwru":
        return cwru.vibration(fault, size), cwru.RATE
    return simulation.vibration(fault, _DEPTHS_MM[size]), simulation.RATE


@cache
def features(name: str) -> Array:
    """The energy shares, by fault and window; the training windows come first."""

    def compute() -> Array:
        windows = [np.vstack(energies.windows(vibration(name, fault)[0])) for fault in FAULTS]
        return np.apply_along_axis(energies.energy_shares, 2, np.array(windows))

    libraries = [version(package) for package in ("EMD-signal", "numpy", "scipy")]
    return cached_array(digest([name, code_digest([Path(__file__)]), libraries]), compute)


def build(name: str, dim: int) -> network.Network:
    return network.Network(*np.split(features(name), [energies.TRAINING], axis=1))
