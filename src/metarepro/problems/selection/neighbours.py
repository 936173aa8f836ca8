"""The compiled objective of feature selection: a k-nearest-neighbour classifier that remembers its answers.

Distances are Euclidean. Of equally near rows the earlier counts, and a tied vote goes to the lowest class.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from metarepro.core.jit import Array, kernel
from metarepro.core.objective import Formula
from metarepro.core.rng import mix
from metarepro.core.vmath import aligned_zeros
from metarepro.problems.selection.distances import ROWS, measure
from metarepro.problems.selection.screening import HIGHEST, on_grid, pack, screen

THRESHOLD = 0.5  # a feature is selected where its variable is larger
EMPTY_COST = 1.0  # no subset costs more
_SLOTS = 8192  # of remembered subsets; a newer one takes an older one's place
_FAR = 1e15  # where the rows that fill up the last block lie
_HEADER = 8
_TRAINING, _BLOCKS, _QUERIES, _NEIGHBOURS, _CLASSES, _WEIGHT, _SCALE, _GRID = range(8)

Classes = NDArray[np.int64]  # counted from 0


def classifier(
    training: Array, classes: Classes, queries: Array, truth: Classes, k: int, weight: float
) -> Formula:
    """weight·(error on the queries) + (1 - weight)·(share of features)."""
    (rows, dim), blocks = training.shape, -(-len(training) // ROWS)
    padded = np.pad(training, [(0, blocks * ROWS - rows), (0, 0)], constant_values=_FAR)
    in_blocks = padded.reshape(blocks, ROWS, dim).transpose(0, 2, 1)
    singles = np.concatenate([in_blocks.ravel(), queries.ravel(), classes, truth])
    # Screening leaves at least k blocks to measure, so it pays only where there are many more.
    grid, scale = on_grid(training, queries) if blocks >= 3 * k else (np.zeros(0, np.int16), 0.0)
    grid_start = _HEADER + len(singles) // 2 + 1
    table = aligned_zeros(grid_start + len(grid) // 4)
    count = int(max(classes.max(), truth.max())) + 1
    table[:_HEADER] = rows, blocks, len(queries), min(k, rows), count, weight, scale, grid_start
    table[_HEADER:].view(np.float32)[: len(singles)] = singles
    table[grid_start:].view(np.int16)[:] = grid
    for_screening = len(grid) // dim * (dim + 3) // 4 + (blocks + k) * ROWS // 2 if scale else 0
    return Formula(_cost, table, scratch=2 * _SLOTS + dim + 8 + (k + 1) * ROWS + for_screening + count)


@kernel
def _cost(x: Array, table: Array, scratch: Array) -> float:
    dim, size = len(x), 0
    keys, costs = scratch[:_SLOTS].view(np.uint64), scratch[_SLOTS : 2 * _SLOTS]
    chosen, rest = scratch[2 * _SLOTS :][:dim].view(np.int64), scratch[2 * _SLOTS + (dim + 7) // 8 * 8 :]
    key = np.uint64(0)
    for j in range(dim):
        if x[j] > THRESHOLD:
            chosen[size] = j
            size += 1
            key = mix(key + np.uint64(j + 1))
    if size == 0:
        return EMPTY_COST
    slot = int(key % np.uint64(_SLOTS))
    if keys[slot] != key:
        error = _error(table, dim, chosen[:size], rest)
        keys[slot], costs[slot] = key, table[_WEIGHT] * error + (1 - table[_WEIGHT]) * size / dim
    return costs[slot]


@kernel
def _error(table: Array, dim: int, chosen: Any, scratch: Array) -> float:
    blocks, queries, k = int(table[_BLOCKS]), int(table[_QUERIES]), int(table[_NEIGHBOURS])
    training, scale = table[_HEADER:].view(np.float32), table[_SCALE]
    points, classes = training[blocks * ROWS * dim :], training[(blocks * ROWS + queries) * dim :]
    distances, nearer = scratch[: ROWS // 2].view(np.float32), scratch[ROWS // 2 : ROWS].view(np.uint64)
    # A neighbour is one integer, its distance's bits and then its row, so that integers order as rows do.
    nearest, rest = scratch[ROWS:][: k * ROWS].view(np.int64), scratch[(k + 1) * ROWS :]
    # For screening. Without it the grid is empty, and none of these is used.
    grid, spare = table[int(table[_GRID]) :].view(np.int16), rest.view(np.int32)
    least, ranked, spare = (
        spare[: blocks * ROWS],
        spare[blocks * ROWS :][: k * ROWS],
        spare[(blocks + k) * ROWS :],
    )
    squares, words, reach = spare[: len(grid) // dim], spare[len(grid) // dim :], ranked[(k - 1) * ROWS :]
    votes, wrong = scratch[len(scratch) - int(table[_CLASSES]) :], 0
    pack(grid, dim, chosen, words, squares)

    for first in range(0, queries, ROWS):
        count = min(ROWS, queries - first)
        if scale:
            screen(words, squares, len(chosen), blocks + first // ROWS, least, ranked)
        for query in range(count):
            beyond = np.float32(reach[query] / scale**2 if scale and reach[query] < HIGHEST else np.inf)
            for place in range(query * k, query * k + k):
                nearest[place] = np.int64(beyond.view(np.int32)) << 32
        for number in range(blocks):  # a block stays in the first cache while the queries pass
            block, bounds = training[number * ROWS * dim :], least[number * ROWS :]
            for query in range(count):
                if scale and bounds[query] > reach[query]:
                    continue
                limit = np.int32(nearest[query * k + k - 1] >> 32).view(np.float32)
                if limit > 0:
                    measure(block, points[(first + query) * dim :][:dim], chosen, limit, distances, nearer)
                    if nearer[0]:
                        _keep_nearest(nearest[query * k :][:k], distances, nearer[0], number * ROWS)
        for query in range(count):
            winner = _vote(nearest[query * k :][:k], classes, votes)
            wrong += winner != classes[int(table[_TRAINING]) + first + query]
    return wrong / queries


@kernel
def _vote(nearest: Any, classes: Any, votes: Array) -> int:
    for label in range(len(votes)):
        votes[label] = 0
    for place in range(len(nearest)):
        votes[int(classes[nearest[place] & 0xFFFFFFFF])] += 1
    winner = 0
    for label in range(len(votes)):
        winner = label if votes[label] > votes[winner] else winner
    return winner


@kernel
def _keep_nearest(nearest: Any, distances: Any, candidates: np.uint64, first_row: int) -> None:
    """Merge the rows whose bits are set into a query's nearest so far, which are in order."""
    while candidates:
        others = candidates & (candidates - np.uint64(1))
        row = (np.float64(candidates - others).view(np.int64) >> 52) - 1023  # the lowest bit's exponent
        candidates, passing = (
            others,
            np.int64(np.float32(distances[row]).view(np.int32)) << 32 | first_row + row,
        )
        for place in range(len(nearest)):
            nearest[place], passing = min(nearest[place], passing), max(nearest[place], passing)
