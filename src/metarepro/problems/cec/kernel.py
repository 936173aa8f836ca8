"""One compiled kernel for every CEC function, and the packed table that drives it.

Every function is a weighted mean of *components*. A component maps x to z = A·(x - shift) + b, cuts z into
pieces, and adds up a basic function of each piece. Scaling, rotation and permutation are all inside A.

The choice of basic function is not inlined, which would double the cost of a call at 10 dimensions.
"""

from collections.abc import Sequence
from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from metarepro.core.jit import Array, called_kernel, kernel
from metarepro.core.native import align_stack
from metarepro.core.objective import Formula
from metarepro.core.vmath import BLOCK, add, affine_block, aligned_zeros
from metarepro.problems import formulas


class Basic(IntEnum):
    ACKLEY = auto()
    CIGAR = auto()
    DISCUS = auto()
    ELLIPTIC = auto()
    GRIEWANK = auto()
    GRIEWANK_ROSENBROCK = auto()
    HAPPYCAT = auto()
    HGBAT = auto()
    KATSUURA = auto()
    LEVY = auto()
    LUNACEK = auto()
    POWERS = auto()
    RASTRIGIN = auto()
    ROSENBROCK = auto()
    SCHAFFER_F6 = auto()
    SCHAFFER_F7 = auto()
    SCHWEFEL = auto()
    WEIERSTRASS = auto()
    ZAKHAROV = auto()


class Piece(NamedTuple):
    """basic(rows·(x - shift) + offset)."""

    basic: Basic
    rows: Array
    offset: float


class Component(NamedTuple):
    """height·(the sum of its pieces) + bias, which rules within about `width` of `shift`."""

    shift: Array
    pieces: Sequence[Piece]
    height: float = 1.0
    width: float = 1.0
    bias: float = 0.0


# The table is a header, then a record for each component: its own header, its shift, and A and b in blocks.
_HEADER = 24
_BIAS, _COMPONENTS, _RECORD_SIZE, _BLOCKS, _PADDED_DIM = range(5)
_HEIGHT, _WIDTH, _PIECES, _FIRST_PIECE = range(1, 5)  # each piece takes two entries: basic and length


def pack(components: Sequence[Component], bias: float) -> Formula:
    dim = len(components[0].shift)
    padded_dim = -(-dim // 8) * 8
    blocks = -(-max(sum(len(piece.rows) for piece in each.pieces) for each in components) // BLOCK)
    record_size = _HEADER + padded_dim + blocks * BLOCK * (dim + 1)
    table = aligned_zeros(_HEADER + len(components) * record_size)
    table[:5] = bias, len(components), record_size, blocks, padded_dim
    for record, each in zip(table[_HEADER:].reshape(-1, record_size), components, strict=True):
        layout = [entry for piece in each.pieces for entry in (piece.basic, len(piece.rows))]
        record[: _FIRST_PIECE + len(layout)] = each.bias, each.height, each.width, len(each.pieces), *layout
        record[_HEADER : _HEADER + dim] = each.shift
        affine = np.vstack([np.insert(piece.rows, 0, piece.offset, axis=1) for piece in each.pieces])
        affine = np.pad(affine, [(0, blocks * BLOCK - len(affine)), (0, 0)])
        record[_HEADER + padded_dim :] = affine.reshape(blocks, BLOCK, dim + 1).transpose(0, 2, 1).ravel()
    return Formula(evaluate, table, scratch=padded_dim + blocks * BLOCK)


@kernel
def evaluate(x: Array, table: Array, scratch: Array) -> float:
    dim, components, padded_dim = len(x), int(table[_COMPONENTS]), int(table[_PADDED_DIM])
    moved, z = scratch[:dim], scratch[padded_dim:]
    weighted = weights = unweighted = 0.0
    for k in range(components):
        record = table[_HEADER + k * int(table[_RECORD_SIZE]) :]
        shift, distance2 = record[_HEADER:], 0.0
        for j in range(dim):
            moved[j] = x[j] - shift[j]
            distance2 = add(distance2, moved[j] ** 2)
        for block in range(int(table[_BLOCKS])):
            affine_block(shift[padded_dim + block * BLOCK * (dim + 1) :], moved, z[block * BLOCK :])

        value, first = 0.0, 0
        for piece in range(int(record[_PIECES])):
            basic, length = int(record[_FIRST_PIECE + 2 * piece]), int(record[_FIRST_PIECE + 2 * piece + 1])
            value += _basic(basic, z[first : first + length])
            first += length
        value = record[_HEIGHT] * value + record[_BIAS]
        if components == 1 or distance2 == 0.0:
            return value + table[_BIAS]

        weight = np.exp(-distance2 / (2 * dim * record[_WIDTH] ** 2)) / np.sqrt(distance2)
        weighted += weight * value
        weights += weight
        unweighted += value
    return (weighted / weights if weights > 0.0 else unweighted / components) + table[_BIAS]


@called_kernel
def _basic(basic: int, z: Array) -> float:
    align_stack()
    if basic == Basic.ACKLEY:
        return formulas.ackley(z)
    if basic == Basic.CIGAR:
        return formulas.bent_cigar(z)
    if basic == Basic.DISCUS:
        return formulas.discus(z)
    if basic == Basic.ELLIPTIC:
        return formulas.elliptic(z)
    if basic == Basic.GRIEWANK:
        return formulas.griewank(z)
    if basic == Basic.GRIEWANK_ROSENBROCK:
        return formulas.griewank_rosenbrock(z)
    if basic == Basic.HAPPYCAT:
        return formulas.happycat(z)
    if basic == Basic.HGBAT:
        return formulas.hgbat(z)
    if basic == Basic.KATSUURA:
        return formulas.katsuura(z)
    if basic == Basic.LEVY:
        return formulas.levy(z)
    if basic == Basic.LUNACEK:
        return formulas.lunacek(z[: len(z) // 2], z[len(z) // 2 :])
    if basic == Basic.POWERS:
        return formulas.rising_powers(z, 1.0)
    if basic == Basic.RASTRIGIN:
        return formulas.rastrigin(z)
    if basic == Basic.ROSENBROCK:
        return formulas.rosenbrock(z)
    if basic == Basic.SCHAFFER_F6:
        return formulas.expanded_schaffer_f6(z)
    if basic == Basic.SCHAFFER_F7:
        return formulas.schaffer_f7(z)
    if basic == Basic.SCHWEFEL:
        return formulas.folded_schwefel(z, formulas.SCHWEFEL_PEAK)
    if basic == Basic.WEIERSTRASS:
        return formulas.weierstrass(z)
    return formulas.zakharov(z)
