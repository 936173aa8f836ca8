"""Ruling out blocks of rows that cannot hold a query's nearest neighbours, which is most of a large table.

Features are rounded to a grid of 16-bit integers, where a distance costs less than half. Rounding moves a
distance by a known amount at most, so no neighbour is lost.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numpy.typing import NDArray

from metarepro.core.jit import kernel
from metarepro.core.lanes import Lanes, choose, lowers_in_lanes
from metarepro.problems.selection.distances import ROWS

_LANES = 8
HIGHEST = 2**31 - 1

Integers = NDArray[np.int32]


def on_grid(training: Any, queries: Any) -> tuple[NDArray[np.int16], float]:
    """The blocks of both in grid steps, and the steps to a unit, which are 0 if the data suit no grid."""
    parts = [np.pad(part, [(0, -len(part) % ROWS), (0, 0)], "edge") for part in (training, queries)]
    rows = np.vstack(parts).astype(np.float32).astype(float)
    low, spread, dim = rows.min(axis=0), np.ptp(rows, axis=0), rows.shape[1]
    if not 1e-6 < spread.max() < 1e6:  # else squares may leave the range of single precision
        return np.zeros(0, np.int16), 0.0
    scale = (np.sqrt(2**31 / dim) - 2) / spread.max()  # no squared distance overflows
    steps = np.rint((rows - low - spread / 2) * scale).astype(np.int16)
    return steps.reshape(-1, ROWS, dim).transpose(0, 2, 1).ravel(), scale


@kernel
def pack(grid: Any, dim: int, chosen: Any, words: Integers, squares: Integers) -> None:
    """Put each block's `chosen` features into `words`, two in each, and each row's squared length."""
    pairs = (len(chosen) + 1) // 2
    for block in range(len(squares) // ROWS):
        lengths = squares[block * ROWS :][:ROWS]
        for row in range(len(lengths)):
            lengths[row] = 0
        for pair in range(pairs):
            other, packed = min(2 * pair + 1, len(chosen) - 1), words[(block * pairs + pair) * ROWS :]
            first, second = (
                grid[(block * dim + chosen[2 * pair]) * ROWS :],
                grid[(block * dim + chosen[other]) * ROWS :],
            )
            for row in range(len(lengths)):
                low, high = np.int32(first[row]), np.int32(second[row] * np.int32(other > 2 * pair))
                packed[row] = np.int32(high << 16 | low & np.int32(0xFFFF))
                lengths[row] += low * low + high * high


def _closeness(block: Integers, squares: Integers, queries: Integers, out: Integers) -> None:
    """For each query q of a packed block, the greatest q·r - ⌊r·r/2⌋ of the rows r of another."""
    halves = (each[: len(queries)].view(np.int16).astype(int) for each in (block, queries))
    rows, points = (each.reshape(-1, ROWS, 2) for each in halves)
    out[:ROWS] = (np.einsum("prh,pqh->qr", rows, points) - squares[:ROWS] // 2).max(axis=1)


@lowers_in_lanes(_closeness)
def _lower_closeness(builder: Any, block: Any, squares: Any, queries: Any, out: Any) -> None:
    index, words = cgutils.intp_t, ir.VectorType(cgutils.int32_t, _LANES)
    halves, wide = ir.VectorType(ir.IntType(16), 2 * _LANES), ir.VectorType(cgutils.int32_t, 2 * _LANES)
    parts = [Lanes(builder, index(first), _LANES) for first in range(0, ROWS, _LANES)]
    sums = [cgutils.alloca_once(builder, words) for _ in parts]

    def dot(left: Any, right: Any) -> Any:
        """Of the halves of each word. On x86 this is one instruction."""
        products = builder.mul(*(builder.sext(builder.bitcast(each, halves), wide) for each in (left, right)))
        picks = (words(list(range(half, 2 * _LANES, 2))) for half in (0, 1))
        return builder.add(*(builder.shuffle_vector(products, products, each) for each in picks))

    for part in parts:
        part.store(out, words(-HIGHEST))
    with cgutils.for_range(builder, index(ROWS)) as row:
        half_square = builder.ashr(builder.load(builder.gep(squares.data, [row.index])), cgutils.int32_t(1))
        for part, total in zip(parts, sums, strict=True):
            builder.store(part.spread(builder.neg(half_square)), total)
        with cgutils.for_range_slice(builder, index(0), queries.nitems, index(ROWS)) as (pair, _):
            here = parts[0].spread(builder.load(builder.gep(block.data, [builder.add(pair, row.index)])))
            for part, total in zip(parts, sums, strict=True):
                points = Lanes(builder, builder.add(pair, part.first), _LANES).load(queries)
                builder.store(builder.add(builder.load(total), dot(here, points)), total)
        for part, total in zip(parts, sums, strict=True):
            part.store(out, choose(builder, builder.load(total), ">", part.load(out)))


@kernel
def screen(
    words: Integers, squares: Integers, size: int, queries: int, least: Integers, ranked: Integers
) -> None:
    """Bound the squared distances, in grid steps, from block number `queries` over `size` packed features.

    `least` gets ROWS numbers for each block of training rows: each query's distance to its nearest row.
    `ranked` has k·ROWS, and the last ROWS get a distance that each query's k nearest neighbours are within,
    on the grid and off it.
    """
    length = (size + 1) // 2 * ROWS
    points, own_squares = words[queries * length :][:length], squares[queries * ROWS :][:ROWS]
    for place in range(len(ranked)):
        ranked[place] = HIGHEST
    for block in range(len(least) // ROWS):
        distances = least[block * ROWS :]
        _closeness(words[block * length :], squares[block * ROWS :], points, distances)
        for query in range(len(own_squares)):
            distances[query] = own_squares[query] - 2 * distances[query]
        for rank in range(len(ranked) // ROWS - 1, -1, -1):  # insert them, in order
            here, before = ranked[rank * ROWS :], ranked[(rank - 1) * ROWS :] if rank else distances
            for query in range(len(own_squares)):
                here[query] = min(here[query], max(before[query], distances[query]))
    # k blocks have a row this near. The grid moves that distance and a neighbour's by up to √size each.
    reach, margin = ranked[len(ranked) - ROWS :], 3 * np.sqrt(size) + 2
    for query in range(ROWS):
        reach[query] = int(min((np.sqrt(max(reach[query], 0)) + margin) ** 2, HIGHEST))
