"""Grasshopper optimisation algorithm (GOA), as its authors' released code behaves.

Saremi, Mirjalili and Lewis (2017), Advances in Engineering Software, doi:10.1016/j.advengsoft.2017.01.004.

This is the edition of the code that measures distances within pairs of coordinates. An odd dimension gets a
dummy coordinate on [-100, 100]. Nothing is random after the start.

Defaults: c falls from 1 to 0.00004; attraction f = 0.5, length scale l = 1.5. Calls: N an iteration, the
start being the first.

Shortcut, exact to round-off: two grasshoppers' force is computed once.

Source: a copy of the authors' code in Paulos1/Modified-Grasshopper-Optimization-algorithm-. Checked against
it.
"""

from typing import Annotated

import numpy as np
from pydantic import Field

from metarepro.core import buffers, vmath
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import NonNegative
from metarepro.core.population import assign, scatter
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 2
DUMMY_BOUND = 100.0
EPSILON = 2.0**-52


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    first_c: NonNegative = 1.0,
    last_c: NonNegative = 0.00004,
    attraction: NonNegative = 0.5,
    length_scale: Annotated[float, Field(gt=0)] = 1.5,
) -> None:
    dim, padded = task.dim, task.dim + task.dim % 2
    x, costs = buffers.matrix(task, population, padded), buffers.vector(task, population)
    lower, upper = buffers.vector(task, padded, -DUMMY_BOUND), buffers.vector(task, padded, DUMMY_BOUND)
    assign(lower[:dim], task.lower)
    assign(upper[:dim], task.upper)
    for i in range(population):
        x[i, padded - 1] = DUMMY_BOUND * rng.signed()
        scatter(task, rng, x[i])
    target, target_cost = buffers.copy(task, x[0]), np.inf
    forces, work = buffers.matrix(task, population, padded), buffers.matrix(task, 3, population * padded)

    while task.advance():
        if task.state.iteration > 1:
            c = first_c - task.progress() * (first_c - last_c)  # (2.8)
            social_forces(forces, x, work, attraction, length_scale)
            for i in range(population):
                hopper, force = x[i], forces[i]
                for j in range(padded):  # (2.7)
                    moved = c * (c * (upper[j] - lower[j]) / 2 * force[j]) + target[j]
                    hopper[j] = vmath.clamp(moved, lower[j], upper[j])
        task.announce(x)
        for i in range(population):
            costs[i] = task.evaluate(x[i])
            if costs[i] < target_cost:
                assign(target, x[i])
                target_cost = costs[i]
        task.report(x, costs)


@kernel
def social_forces(forces: Array, x: Array, work: Array, attraction: float, length_scale: float) -> None:
    """The sum in (2.7). Two grasshoppers' terms are equal and opposite, so each is computed once.

    With the population laid out flat, one long loop takes all the grasshoppers that are `gap` places apart.
    The loops are short, so that the processor overlaps their turns.
    """
    flat, pairs = x.reshape(x.size), x.size // 2
    # These hold every pair's first coordinate, and then every pair's second.
    places, terms, totals = work[0], work[1], forces.reshape(x.size)
    for pair in range(pairs):
        places[pair], places[pairs + pair] = flat[2 * pair], flat[2 * pair + 1]
        totals[pair] = totals[pairs + pair] = 0.0
    distances, pulls, decay = work[2], work[2][pairs:], -1 / length_scale
    along, across, mapped = places, places[pairs:], terms
    for gap in range(x.shape[1] // 2, pairs, x.shape[1] // 2):
        count, far_along, far_across = pairs - gap, along[gap:], across[gap:]
        for k in range(count):
            first, second = far_along[k] - along[k], far_across[k] - across[k]
            distances[k] = np.sqrt(first * first + second * second)
            mapped[k] = 2 + (distances[k] - 2 * np.floor(distances[k] / 2))  # into [2, 4)
        for k in range(count):
            pulls[k] = vmath.exp(-mapped[k])
        for k in range(count):
            pulls[k] = attraction * vmath.exp(decay * mapped[k]) - pulls[k]  # (2.3)
        for k in range(count):
            pulls[k] /= distances[k] + EPSILON
        for start in (0, pairs):
            here, there = places[start:], places[start + gap :]
            on_here, on_there = totals[start:], totals[start + gap :]
            for k in range(count):
                terms[k] = (there[k] - here[k]) * pulls[k]
            for k in range(count):
                on_here[k] += terms[k]
            for k in range(count):
                on_there[k] -= terms[k]
    assign(terms[: x.size], totals)
    for pair in range(pairs):  # back in the order of `x`
        totals[2 * pair], totals[2 * pair + 1] = terms[pair], terms[pairs + pair]
