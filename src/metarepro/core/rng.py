"""Random numbers for compiled optimizers: SplitMix64 (Steele, Lea and Flood, 2014).

Draw k is a hash of a counter, so a vector of draws needs no buffer and a loop over it vectorises:

    r = rng.uniforms(dim)           # one draw for each coordinate
    for j in range(dim):
        y[j] = x[j] + r.at(j) * step[j]

A vector takes one SplitMix64 draw as its key, and hashes each index to 32 bits (with Wellons's lowbias32
constants). Most processors cannot multiply vectors of 64-bit integers, so this is twice as fast there.
"""

from typing import Any, NamedTuple

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable
from numpy.typing import NDArray

from metarepro.core import vmath
from metarepro.core.jit import Array, kernel, kernel_methods
from metarepro.core.lanes import Lanes, lowers_in_lanes

_STRIDE = np.uint64(0x9E3779B97F4A7C15)
_WEYL, _FIRST, _SECOND = 0x9E3779B9, 0x7FEB352D, 0x846CA68B
_ONE_BITS = np.float64(1).view(np.uint64)


@kernel
def mix(counter: np.uint64) -> np.uint64:
    """The 64 random bits that belong to a counter."""
    bits = (counter ^ (counter >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@kernel
def bits_at(start: np.uint64, index: int) -> np.uint64:
    """The bits of draw number `index` of the stream at `start`."""
    return mix(start + np.uint64(index) * _STRIDE)


@kernel
def uniform_at(start: np.uint64, index: int) -> float:
    """Draw number `index` of the stream at `start`: never 0 or 1, so its logarithm is safe."""
    bits = bits_at(start, index)
    return np.uint64(bits >> np.uint64(12) | _ONE_BITS).view(np.float64) - (1.0 - 2.0**-53)


def hash_32(key: np.uint64, index: int) -> int:
    """32 random bits, as a signed number."""
    bits = (int(key) + int(index) * _WEYL) % 2**32
    bits = ((bits ^ bits >> 16) * _FIRST + (int(key) >> 32)) % 2**32
    bits = (bits ^ bits >> 15) * _SECOND % 2**32
    return ((bits ^ bits >> 16) + 2**31) % 2**32 - 2**31


@type_callable(hash_32)
def _type_hash_32(context: Any) -> Any:
    return lambda key, index: numba.int32


@lower_builtin(hash_32, numba.uint64, numba.types.Integer)
def _lower_hash_32(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    # Numba would widen every step to 64 bits.
    return _scramble(builder, *_counter_and_salt(builder, *args))


def _counter_and_salt(builder: Any, key: Any, index: Any) -> tuple[Any, Any]:
    word = ir.IntType(32)
    counter = builder.add(builder.trunc(key, word), builder.mul(builder.trunc(index, word), word(_WEYL)))
    return counter, builder.trunc(builder.lshr(key, key.type(32)), word)


def _scramble(builder: Any, counter: Any, salt: Any) -> Any:
    """The instructions of `hash_32`, for one word or a vector of them."""
    word = counter.type

    def fold(bits: Any, shift: int) -> Any:
        return builder.xor(bits, builder.lshr(bits, word(shift)))

    bits = builder.add(builder.mul(fold(counter, 16), word(_FIRST)), salt)
    return fold(builder.mul(fold(bits, 15), word(_SECOND)), 16)


@kernel
def _element(key: np.uint64, index: int) -> float:
    """A vector's draw at `index`: the middle of one of 2³² equal parts of (0, 1)."""
    return hash_32(key, index) * 2.0**-32 + (0.5 + 2.0**-33)


@kernel_methods
class Uniforms(NamedTuple):
    """A vector of independent draws, uniform on (0, 1)."""

    key: np.uint64

    def at(self, j: int) -> float:
        return _element(self.key, j)


@kernel_methods
class Normals(NamedTuple):
    """A vector of independent standard normal draws (Box-Muller)."""

    key: np.uint64

    def at(self, j: int) -> float:
        radius = np.sqrt(-2.0 * vmath.log(_element(self.key, 2 * j)))
        return radius * vmath.cos_2pi(_element(self.key, 2 * j + 1))


@kernel_methods
class Random(NamedTuple):
    """One run's stream of random numbers."""

    counter: NDArray[np.uint64]

    def reserve(self, draws: int) -> np.uint64:
        start = self.counter[0]
        self.counter[0] = start + np.uint64(draws) * _STRIDE
        return start

    def uniforms(self, size: int) -> Uniforms:
        return Uniforms(mix(self.reserve(size)))

    def normals(self, size: int) -> Normals:
        return Normals(mix(self.reserve(size)))

    def uniform(self) -> float:
        """One draw, uniform on (0, 1)."""
        return uniform_at(self.reserve(1), 0)

    def signed(self) -> float:
        """One draw, uniform on (-1, 1)."""
        return 2.0 * self.uniform() - 1.0

    def normal(self) -> float:
        return self.normals(1).at(0)

    def below(self, count: int) -> int:
        """One of 0 .. count - 1."""
        return int(self.uniform() * count)

    def other_than(self, excluded: int, count: int) -> int:
        """One of 0 .. count - 1, but not `excluded`."""
        drawn = self.below(count - 1)
        return drawn + (drawn >= excluded)

    def three_others(self, excluded: int, count: int) -> tuple[int, int, int]:
        """Three different ones of 0 .. count - 1, none of them `excluded`."""
        first = second = third = self.other_than(excluded, count)
        while second == first:
            second = self.other_than(excluded, count)
        while third in (first, second):
            third = self.other_than(excluded, count)
        return first, second, third

    def shuffle(self, items: NDArray[np.int64]) -> None:
        for i in range(len(items) - 1, 0, -1):
            k = self.below(i + 1)
            items[i], items[k] = items[k], items[i]


@kernel
def fill_uniforms(rng: Random, out: Array) -> None:
    """The draws of `rng.uniforms(len(out))`, which cost less made here than in the loop that uses them."""
    _fill_uniforms(rng.uniforms(len(out)).key, out)


@kernel
def fill_words(rng: Random, out: NDArray[np.int32]) -> None:
    """The bits behind `rng.uniforms(len(out))`."""
    _fill_words(rng.uniforms(len(out)).key, out)


def _fill_uniforms(key: np.uint64, out: Array) -> None:
    for j in range(len(out)):
        out[j] = _element(key, j)


def _fill_words(key: np.uint64, out: NDArray[np.int32]) -> None:
    for j in range(len(out)):
        out[j] = hash_32(key, j)


@lowers_in_lanes(_fill_uniforms)
@lowers_in_lanes(_fill_words)
def _lower_fill(builder: Any, key: Any, out: Any) -> None:
    # In a loop over doubles, LLVM would leave half of each vector of words empty.
    index, end = cgutils.intp_t, builder.append_basic_block()

    def counters_of(lanes: Lanes) -> Any:
        counter = lanes.spread(_counter_and_salt(builder, key, lanes.first)[0])
        return builder.add(counter, counter.type([k * _WEYL % 2**32 for k in range(lanes.width)]))

    def store(lanes: Lanes, counters: Any) -> None:
        draws = _scramble(builder, counters, lanes.spread(_counter_and_salt(builder, key, lanes.first)[1]))
        if out.data.type.pointee == ir.DoubleType():
            doubles = lanes.of(ir.DoubleType())
            draws = builder.fmul(builder.sitofp(draws, doubles), doubles(2.0**-32), flags=("contract",))
            draws = builder.fadd(draws, doubles(0.5 + 2.0**-33), flags=("contract",))
        lanes.store(out, draws)

    for width in (16, 4, 1):  # the widest that fits
        last = Lanes(builder, builder.sub(out.nitems, index(width)), width)
        with builder.if_then(builder.icmp_signed(">=", last.first, index(0))):
            running = cgutils.alloca_once_value(builder, counters_of(Lanes(builder, index(0), width)))
            with cgutils.for_range_slice(builder, index(0), last.first, index(width)) as (first, _):
                counters = builder.load(running)
                store(Lanes(builder, first, width), counters)
                builder.store(builder.add(counters, counters.type(width * _WEYL % 2**32)), running)
            store(last, counters_of(last))  # it may overlap the block before
            builder.branch(end)
    builder.branch(end)
    builder.position_at_end(end)


def stream(seed: np.random.SeedSequence) -> Random:
    """A stream that starts at a hash of the seed, so that nearby seeds do not overlap."""
    return Random(seed.generate_state(1, np.uint64).astype(np.uint64))
