"""Input that could be read in two ways, or whose wrong reading would pass unnoticed."""

import sys
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from metarepro.core.errors import InputError
from metarepro.core.sources import PACKAGE

_ROUND_OFF = 1e-12  # an imaginary part up to this, beside the real part or 1, is no information
_AS_PAIRS = "If you meant (lower, upper), write bounds=list(zip(lower, upper))."


def warn(message: str) -> None:
    """Warn at the line of the nearest caller outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(str(PACKAGE)):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)


def real(values: Any, source: str) -> NDArray[np.float64]:
    """As floats. NumPy would drop an imaginary part with only a warning."""
    values = np.asarray(values)
    if values.dtype.kind != "c":
        return values.astype(np.float64, copy=False)
    if (lost := abs(values.imag) > _ROUND_OFF * np.fmax(1, abs(values.real))).any():
        raise InputError(
            f"{source} the complex number {values[lost][0]:.6g}. Look for a root, power or logarithm of a "
            "negative number, or say which real number you mean with abs() or .real."
        )
    return values.real.astype(np.float64)


def check_pairs(pairs: NDArray[np.float64]) -> None:
    if pairs.ndim != 2 or pairs.shape[1] != 2 or not len(pairs):
        advice = f" {_AS_PAIRS}" if pairs.ndim == 2 and len(pairs) == 2 else ""
        raise InputError(
            f"bounds must hold a (low, high) pair for each variable, such as [(-5, 5)] * 10.{advice}"
        )


def warn_of_lower_and_upper(bounds: Any, pairs: NDArray[np.float64]) -> None:
    """With two variables, other libraries' (lower, upper) has the shape of our pairs."""
    if len(pairs) != 2:
        return
    (a, b), (c, d) = pairs.tolist()
    if isinstance(bounds, list) and not all(isinstance(each, np.ndarray) for each in bounds):
        return
    looks_so = isinstance(bounds, tuple) and all(isinstance(each, list | np.ndarray) for each in bounds)
    makes_a_box = a < c and b < d and (isinstance(bounds, list) or (a == b and c == d))
    if looks_so or makes_a_box:
        warn(
            f"bounds were read as a (low, high) pair for each variable: x[0] from {a:g} to {b:g}, and x[1] "
            f"from {c:g} to {d:g}. {_AS_PAIRS} A list of tuples gives no warning."
        )


def check_integrality(integrality: ArrayLike | None, dim: int) -> None:
    """Indices, as other libraries take them, would pass for flags."""
    given = np.asarray(False if integrality is None else integrality, object)
    flags = f"integrality takes True or False for each of {dim} variables, not indices"
    example = f"For indices, write np.isin(range({dim}), indices)."
    if any(each not in (0, 1) for each in given.flat):
        raise InputError(f"{flags}, so it cannot be {integrality!r}. {example}")
    if given.shape == (1,) and dim > 1 and not isinstance(given[0], bool | np.bool_):
        warn(f"{flags}: {integrality!r} makes {'all' if given[0] else 'none'} of them integers. {example}")


def check_starts(
    x0: ArrayLike | None, lower: NDArray[np.float64], upper: NDArray[np.float64], population: int
) -> NDArray[np.float64]:
    """`x0` as rows of points in the box."""
    dim = len(lower)
    if x0 is None:
        return np.zeros((0, dim))
    try:
        given = np.asarray(x0, np.complex128)
    except (TypeError, ValueError):
        raise InputError(
            f"x0 must be a point of {dim} numbers, or rows of such points, not {x0!r}."
        ) from None
    starts = np.array(real(given, "x0 holds"), order="C", ndmin=2)
    if starts.shape[1:] != (dim,):
        raise InputError(
            f"x0 must be a point of {dim} numbers, or rows of such points, not of shape {given.shape}."
        )
    if len(starts) > population:
        raise InputError(
            f"x0 has {len(starts)} points, but the population is {population}. Raise the population."
        )
    for i, j in np.argwhere(~((lower <= starts) & (starts <= upper))):
        raise InputError(
            f"x0 has x[{j}] = {float(starts[i, j])!r}, outside its bounds ({lower[j]:g}, {upper[j]:g}). "
            "Clip x0, or widen the bounds."
        )
    return starts
