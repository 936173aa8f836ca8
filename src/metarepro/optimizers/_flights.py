"""Cuckoo search's steps: g·σ·u / |v|^(2/3) for standard normal g, u and v.

That is Mantegna's Lévy step for β = 1.5, times the further normal factor of Yang's code. Drawing them is most
of that method's work, so it is done in single precision, which is four times as fast and good to 1e-6.
"""

import math

import numpy as np
from numpy import float32 as single
from numpy.typing import NDArray

from metarepro.core.jit import called_kernel, kernel
from metarepro.core.rng import Random, hash_32

SIGMA = (math.gamma(2.5) * math.sin(0.75 * math.pi) / (math.gamma(1.25) * 1.5 * 2**0.25)) ** (2 / 3)

# Taylor coefficients, highest power first.
_SINE = tuple(single((-1) ** k / math.factorial(2 * k + 1)) for k in range(5, -1, -1))
_ARTANH = tuple(single(2 / (2 * k + 1)) for k in range(3, -1, -1))
_ROOT_HALF_BITS = single(math.sqrt(0.5)).view(np.int32)


@kernel
def _horner(coefficients: tuple[single, ...], x: single) -> single:
    value = coefficients[0]
    for k in range(1, len(coefficients)):
        value = value * x + coefficients[k]
    return value


@kernel
def _signed(key: np.uint64, j: int) -> single:
    """Uniform on [-1, 1], and never 0."""
    return single(hash_32(key, j)) * single(2.0**-31) + single(2.0**-32)


@kernel
def _arcsine(u: single) -> single:
    """The sine of a uniform angle, from `_signed`'s draw."""
    angle = u * single(math.pi / 2)
    return angle * _horner(_SINE, angle * angle)


@kernel
def _exponential(u: single) -> single:
    """-ln |u|, an exponential draw from `_signed`'s."""
    bits = single(abs(u)).view(np.int32)
    exponent = np.int32(np.int32(bits - _ROOT_HALF_BITS) >> 23)
    mantissa = np.int32(bits - (exponent << 23)).view(np.float32)  # in [√½, √2)
    ratio = (single(1) - mantissa) / (single(1) + mantissa)
    return ratio * _horner(_ARTANH, ratio * ratio) - single(exponent) * single(math.log(2))


@kernel
def _inverse_cube_root(x: single) -> single:
    """Newton's method, from a guess that divides the exponent by -3."""
    third = single(1 / 3)
    root = np.int32(0x54A21D2A - np.int32(single(single(x).view(np.int32)) * third)).view(np.float32)
    for _ in range(3):
        root *= single(4 / 3) - (x * third * root) * (root * root)
    return root


@called_kernel
def flights(rng: Random, steps: NDArray[single], scratch: NDArray[single]) -> None:
    """Fill `steps`. By Box and Muller, v² = 2E·sin²θ and g·u = E·sin θ, each with its own exponential E."""
    size = len(steps)
    radius, angle = rng.uniforms(size).key, rng.uniforms(size).key
    for j in range(size):  # short loops, whose turns the processor overlaps
        scratch[j] = single(2) * _exponential(_signed(radius, j))
    for j in range(size):
        sine = _arcsine(_signed(angle, j))
        scratch[j] = scratch[j] * sine * sine + single(1e-30)
    radius, angle = rng.uniforms(size).key, rng.uniforms(size).key
    for j in range(size):
        steps[j] = single(SIGMA) * _exponential(_signed(radius, j))
    for j in range(size):
        steps[j] *= _arcsine(_signed(angle, j))
    for j in range(size):
        steps[j] *= _inverse_cube_root(scratch[j])
