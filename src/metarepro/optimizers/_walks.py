"""Where a random walk of ±1 steps stands, between its lowest and highest points, without taking each step.

Sixteen random bits are sixteen steps, and a table holds the sum and the extremes of every such stretch.
Many walks are taken side by side instead, from the same bits.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numpy.typing import NDArray

from metarepro.core.jit import Array, called_kernel, kernel
from metarepro.core.lanes import Lanes, choose, lowers_in_lanes
from metarepro.core.rng import Random, bits_at, mix

STRETCH = 16
LANES = 16  # walks that are taken at a time
_FEWEST = 12  # fewer are quicker one by one
_FULL, _MASK = np.uint64(1 << STRETCH), np.uint64((1 << STRETCH) - 1)

Walks = NDArray[np.int32]


def _tabulate() -> np.ndarray:
    """Entry 2ⁿ + b is for the n steps in b: their sum + 16, depth and height, in 6, 5 and 5 bits."""
    total, depth, height = (np.zeros(2 << STRETCH, np.int32) for _ in range(3))
    for steps in range(STRETCH):
        shorter = slice(1 << steps, 2 << steps)
        for bit in (0, 1):
            longer = slice((2 + bit) << steps, (3 + bit) << steps)
            total[longer] = total[shorter] + 2 * bit - 1
            depth[longer] = np.maximum(depth[shorter], -total[longer])
            height[longer] = np.maximum(height[shorter], total[longer])
    return ((total + STRETCH) | depth << 6 | height << 11).astype(np.uint16)


_STRETCHES = _tabulate()


@kernel
def _extend(walk: tuple[int, int, int], index: np.uint64) -> tuple[int, int, int]:
    """A walk's position, depth and height after one more stretch."""
    position, depth, height = walk
    entry = int(np.int64(_STRETCHES[index]))
    depth, height = max(depth, (entry >> 6 & 31) - position), max(height, (entry >> 11) + position)
    return position + (entry & 63) - STRETCH, depth, height


@kernel
def extremes(rng: Random, steps: int) -> tuple[int, int]:
    """How far below and above its start a walk of this many steps goes."""
    walk = (0, 0, 0)
    for _ in range(steps // (4 * STRETCH)):
        bits = mix(rng.reserve(1))
        for part in range(4):
            walk = _extend(walk, _FULL | bits >> np.uint64(part * STRETCH) & _MASK)
    bits = mix(rng.reserve(1))
    for left in range(steps % (4 * STRETCH), 0, -STRETCH):
        walk = _extend(walk, (_FULL | bits & _MASK) >> np.uint64(max(STRETCH - left, 0)))
        bits >>= np.uint64(STRETCH)
    return walk[1], walk[2]


@kernel
def relative_position(rng: Random, taken: int, steps: int) -> float:
    """(W - min W)/(max W - min W), after `taken` of a walk's `steps`.

    Seen from that point, the walk's past and future are two independent walks.
    """
    past_depth, past_height = extremes(rng, taken)
    future_depth, future_height = extremes(rng, steps - taken)
    depth, height = max(past_depth, future_depth), max(past_height, future_height)
    return depth / (depth + height)


@called_kernel
def relative_positions(rng: Random, taken: int, steps: int, out: Array, work: Array) -> None:
    """`relative_position` for each entry of `out` in turn, with the walks taken side by side.

    `work` has four rows that are LANES longer than `out`.
    """
    count, padded = len(out), -(-len(out) // LANES) * LANES
    if count < _FEWEST:
        for walk in range(count):
            out[walk] = relative_position(rng, taken, steps)
        return
    positions, depths, heights = work[0].view(np.int32), work[1].view(np.int32), work[2].view(np.int32)
    stretches, past_draws = work[3].view(np.uint16), taken // 64 + 1
    draws = past_draws + (steps - taken) // 64 + 1  # of one walk
    start = rng.reserve(count * draws)
    for walk in range(padded):
        depths[walk] = heights[walk] = 0
    for draw in range(draws):
        left = taken - 64 * draw if draw < past_draws else steps - taken - 64 * (draw - past_draws)
        for walk in range(padded if draw in (0, past_draws) else 0):
            positions[walk] = 0
        for walk in range(count):
            bits = bits_at(start, walk * draws + draw)
            for part in range(4):
                stretches[np.uint64(part * padded + walk)] = bits >> np.uint64(part * STRETCH) & _MASK
        for part in range(min(4, -(-left // STRETCH))):
            _extend_all(
                positions,
                depths,
                heights,
                stretches[part * padded :][:padded],
                max((part + 1) * STRETCH - left, 0),
            )
    for walk in range(count):
        out[walk] = depths[walk] / (depths[walk] + heights[walk])


def _extend_all(
    positions: Walks, depths: Walks, heights: Walks, stretches: NDArray[np.uint16], skipped: int
) -> None:
    """`_extend` for each walk, without the first `skipped` steps of its stretch."""
    for k in range(len(stretches)):
        walk = int(positions[k]), int(depths[k]), int(heights[k])
        positions[k], depths[k], heights[k] = _extend(walk, (_FULL | stretches[k]) >> np.uint64(skipped))


@lowers_in_lanes(_extend_all)
def _lower_extend_all(
    builder: Any, positions: Any, depths: Any, heights: Any, stretches: Any, skipped: Any
) -> None:
    # Taking each step of 32 bytes at once is quicker than the table.
    taken = builder.trunc(builder.shl(skipped.type(-1), skipped), ir.IntType(STRETCH))
    octets = ir.VectorType(ir.IntType(8), 2 * LANES)
    for lanes in Lanes.over(builder, stretches.nitems, LANES):
        ups, counted = (
            builder.bitcast(each, octets) for each in (lanes.load(stretches), lanes.spread(taken))
        )
        total = lowest = highest = octets(0)
        for step in range(8):
            size = builder.and_(builder.lshr(counted, octets(step)), octets(1))
            down = builder.icmp_signed("==", builder.and_(ups, octets(1 << step)), octets(0))
            total = builder.add(total, builder.select(down, builder.neg(size), size))
            lowest, highest = choose(builder, total, "<", lowest), choose(builder, total, ">", highest)

        shorts, position = lanes.of(ir.IntType(STRETCH)), lanes.load(positions)
        pairs = [builder.bitcast(each, shorts) for each in (total, lowest, highest)]
        first = [builder.ashr(builder.shl(each, shorts(8)), shorts(8)) for each in pairs]
        second = [builder.add(first[0], builder.ashr(each, shorts(8))) for each in pairs]
        both = second[0], choose(builder, first[1], "<", second[1]), choose(builder, first[2], ">", second[2])
        end, bottom, top = (builder.add(position, builder.sext(each, position.type)) for each in both)
        lanes.store(positions, end)
        lanes.store(depths, choose(builder, builder.neg(bottom), ">", lanes.load(depths)))
        lanes.store(heights, choose(builder, top, ">", lanes.load(heights)))
