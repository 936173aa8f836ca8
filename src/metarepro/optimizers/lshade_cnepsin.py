"""LSHADE-cnEpSin: L-SHADE with two sinusoids for F, and crossover along the axes of the best's neighbours.

Awad, Ali and Suganthan (2017), IEEE Congress on Evolutionary Computation, doi:10.1109/CEC.2017.7969336. It
follows the authors' MATLAB code. There the decreasing sinusoid is sampled only at its zeros, so it gives
F = 0.5, and a whole generation takes the sinusoid with the better record. The code lists the number of
generations for four dimensions; here it is computed from the budget.

The code evaluates rotated trials outside the box, as `outside_box=True` does; otherwise they are repaired
like mutants.

Defaults: 18·D members that fall to 4, p = 0.11, a memory of 5, an archive of 1.4 times the population, and a
learning period of 20. A generation is rotated with chance pc = 0.4, by the nearest ps = 0.5 of the members.
N is ignored unless `size_factor` is 0. Calls: one for each current member.

Source: copies of the authors' code in beyzakutuk/Metaheuristic2Binary. Checked against each, on CEC2017.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from metarepro.core import buffers, vmath
from metarepro.core.jit import Array, allocating_kernel, compiled, kernel
from metarepro.core.optimizer import Probability
from metarepro.core.population import start
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._eigen import diagonalise, product
from metarepro.optimizers._gaussian import transposed_product
from metarepro.optimizers._jade import draw_controls
from metarepro.optimizers._shade import Factor, Memory, drop_worst, lehmer_mean
from metarepro.optimizers._shade_matlab import (
    LAST_SIZE,
    empty_archive,
    evolve,
    next_rate,
    planned_size,
    rank,
    rounded,
    select,
    thin,
)

MIN_POPULATION = LAST_SIZE
DECREASING, INCREASING = 0, 1  # the sinusoids


class Frame(NamedTuple):
    """The neighbourhood's coordinate system, and room to work in it."""

    axes: Array  # in rows
    inverse: Array
    covariance: Array
    variances: Array
    centre: Array
    distances: Array
    nearest: NDArray[np.int64]
    steps: Array
    rotated: Array
    work: Array


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    size_factor: Factor = 18.0,
    best_share: Probability = 0.11,
    memory: Memory = 5,
    archive_factor: Factor = 1.4,
    learning_period: Memory = 20,
    rotation_chance: Probability = 0.4,
    neighbour_share: Probability = 0.5,
    outside_box: bool = False,
) -> None:
    task.allow_outside(outside_box)
    first_size = max(rounded(size_factor * task.dim), MIN_POPULATION) if size_factor else population
    x, costs = start(task, rng, first_size)
    trials, order = buffers.matrix(task, first_size, task.dim), buffers.indices(task, first_size)
    scales, rates = buffers.vector(task, first_size), buffers.vector(task, first_size)
    centres, rate_centres = buffers.vector(task, first_size), buffers.vector(task, first_size)
    frequencies, gains = buffers.vector(task, first_size), buffers.vector(task, first_size)
    scale_memory, rate_memory = buffers.vector(task, memory, 0.5), buffers.vector(task, memory, 0.5)
    frequency_memory, slot = buffers.vector(task, memory, 0.5), 0
    wins, tries = buffers.matrix(task, 2, learning_period), buffers.matrix(task, 2, learning_period)
    archive, frame = empty_archive(task, archive_factor, first_size), _new_frame(task, first_size)
    generation, generations = 0, _generations(task, first_size)

    while task.advance():
        generation += 1
        size = planned_size(task, first_size)
        drop_worst(x, costs, size)
        thin(rng, archive, size)
        x, costs, trials, gains, order = x[:size], costs[:size], trials[:size], gains[:size], order[:size]
        rank(order, costs)

        first_half, rotates = task.previous_progress() <= 0.5, rng.uniform() < rotation_chance
        sinusoid = rng.below(2) if generation <= learning_period else _more_successful(wins, tries)
        amplitude = min(generation / generations, 1.0) if sinusoid == INCREASING else 0.0
        for i in range(size):
            k = rng.below(memory)
            centres[i], rate_centres[i] = (
                (frequency_memory if first_half else scale_memory)[k],
                rate_memory[k],
            )
        draw_controls(
            rng, (frequencies if first_half else scales)[:size], rates[:size], centres, rate_centres
        )
        for i in range(size if first_half else 0):
            scales[i] = 0.5 * (1 + amplitude * vmath.sin_pi(2 * frequencies[i] * generation))
        for i in range(size):
            rate = 1.0 if rotates else rates[i]  # 1 leaves the mutant whole
            evolve(task, rng, trials[i], x, i, order, archive, best_share, scales[i], rate)
        if rotates:
            _find_axes(frame, x, x[order[0]], max(rounded(neighbour_share * size), 2))
            _cross_along_axes(task, rng, frame, trials, x, rates, outside_box)

        if select(task, rng, trials, x, costs, gains, archive):
            scale_memory[slot] = lehmer_mean(scales, gains, 0.5)
            rate_memory[slot] = next_rate(rate_memory[slot], rates, gains)
            if first_half:
                frequency_memory[slot] = lehmer_mean(frequencies, gains, 0.5)
            slot = (slot + 1) % memory
        if first_half:
            _keep_score(wins, tries, generation % learning_period, sinusoid, gains)
        task.report(x, costs)


@kernel
def _generations(task: Task, first_size: int) -> float:
    """G_max. Under a budget of calls it is the integral of 1/N over them."""
    if not task.state.counts_calls:
        return float(task.state.max_iterations)
    fall = first_size - LAST_SIZE
    return float(
        task.state.max_evaluations * (np.log(first_size / LAST_SIZE) / fall if fall else 1 / LAST_SIZE)
    )


@kernel
def _keep_score(wins: Array, tries: Array, column: int, sinusoid: int, gains: Array) -> None:
    """The idle sinusoid is credited with one success in two tries, so it soon gets another turn."""
    successes = 0
    for i in range(len(gains)):
        successes += gains[i] > 0
    wins[sinusoid, column], tries[sinusoid, column] = successes, len(gains)
    wins[1 - sinusoid, column], tries[1 - sinusoid, column] = 1, 2


@kernel
def _more_successful(wins: Array, tries: Array) -> int:
    ahead = (
        wins[DECREASING].sum() * tries[INCREASING].sum() > wins[INCREASING].sum() * tries[DECREASING].sum()
    )
    return DECREASING if ahead else INCREASING


@allocating_kernel
def _new_frame(task: Task, size: int) -> Frame:
    dim = task.dim
    return Frame(
        axes=buffers.matrix(task, dim, dim),
        inverse=buffers.matrix(task, dim, dim),
        covariance=buffers.matrix(task, dim, dim),
        variances=buffers.vector(task, dim),
        centre=buffers.vector(task, dim),
        distances=buffers.vector(task, size),
        nearest=buffers.indices(task, size),
        steps=buffers.matrix(task, size, dim),
        rotated=buffers.matrix(task, size, dim),
        work=buffers.matrix(task, dim + 2, dim),
    )


@kernel
def _find_axes(frame: Frame, x: Array, best: Array, count: int) -> None:
    """The eigenvectors of the covariance of the `count` members nearest to the best."""
    size, dim = x.shape
    offsets, neighbours, centre = frame.steps, frame.rotated[:count], frame.centre
    extent = 0.0
    for i in range(size):
        for j in range(dim):
            extent = vmath.add(extent, abs(x[i, j] - best[j]) * (1 / (size * dim)))
    shrink = 1 / max(extent, 1e-300)  # so that no square overflows or vanishes
    for i in range(size):
        squares = 0.0
        for j in range(dim):
            offsets[i, j] = shrink * (x[i, j] - best[j])
            squares = vmath.add(squares, offsets[i, j] * offsets[i, j])
        frame.distances[i] = squares if squares < np.inf else np.inf
    rank(frame.nearest[:size], frame.distances)

    for j in range(dim):
        centre[j] = 0.0
    for k in range(count):
        offset = offsets[frame.nearest[k]]
        for j in range(dim):
            centre[j] += offset[j] * (1 / count)
    for k in range(count):
        offset = offsets[frame.nearest[k]]
        for j in range(dim):
            neighbours[k, j] = offset[j] - centre[j]
    transposed_product(neighbours, neighbours, frame.covariance)
    diagonalise(frame.covariance, frame.variances, frame.axes, frame.work)
    for k in range(dim):
        for j in range(dim):
            frame.inverse[j, k] = frame.axes[k, j]


@kernel
def _cross_along_axes(
    task: Task, rng: Random, frame: Frame, trials: Array, x: Array, rates: Array, outside_box: bool
) -> None:
    """Turn mutants into trials: each keeps some components of its step from the parent."""
    size, dim = x.shape
    steps, rotated = frame.steps[:size], frame.rotated[:size]
    for i in range(size):
        for j in range(dim):
            steps[i, j] = trials[i, j] - x[i, j]
    product(steps, frame.inverse, rotated)
    for i in range(size):
        chance, forced, rate = rng.uniforms(dim), rng.below(dim), rates[i]
        for j in range(dim):
            rotated[i, j] = rotated[i, j] if (chance.at(j) < rate) | (j == forced) else 0.0
    product(rotated, frame.axes, steps)
    for i in range(size):
        for j in range(dim):
            moved = x[i, j] + steps[i, j]
            bound = vmath.clamp(moved, task.lower[j], task.upper[j])
            trials[i, j] = moved if (moved == bound) | outside_box else 0.5 * bound + 0.5 * x[i, j]
