"""Dragonfly algorithm (DA), as its author's released code behaves.

Mirjalili (2016), Neural Computing and Applications, doi:10.1007/s00521-015-1920-1.

Inertia falls from 0.9 to 0.4. The weights of separation, alignment, cohesion and the enemy reach 0 midway.
The radius grows from a quarter of the box, and a step is at most a tenth of it. Calls: N an iteration, the
start being the first.

Exact shortcuts: no radius test once the radius covers the box, and no neighbours once they have no weight.

Source: a copy of the authors' code in PrernaSocity/eirttty. Checked against it, with two lines restored that
other copies have.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.population import assign, scattered
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.core.vmath import clamp
from metarepro.optimizers._levy import levy, levy_scale
from metarepro.optimizers._survey import survey_moved

MIN_POPULATION = 2
LEVY_EXPONENT, LEVY_FACTOR = 1.5, 0.01


@compiled
def optimize(task: Task, rng: Random, population: int) -> None:
    dim, lower, upper = task.dim, task.lower, task.upper
    x, costs = scattered(task, rng, population), buffers.vector(task, population)
    steps = scattered(task, rng, population)  # the code starts them as points of the box
    food, food_cost = buffers.vector(task, dim), np.inf
    enemy, enemy_cost = buffers.vector(task, dim), -np.inf
    radius, offsets, headings = (
        buffers.vector(task, dim),
        buffers.vector(task, dim),
        buffers.vector(task, dim),
    )
    scale = levy_scale(LEVY_EXPONENT)

    while task.advance():
        food_cost = survey_moved(task, x, costs, food, food_cost)
        for i in range(population):
            if costs[i] > enemy_cost and _off_the_bounds(task, x[i]):
                assign(enemy, x[i])
                enemy_cost = costs[i]

        progress = task.progress()
        for j in range(dim):
            radius[j] = (upper[j] - lower[j]) * (0.25 + 2 * progress)
        inertia, social = 0.9 - 0.5 * progress, max(0.1 - 0.2 * progress, 0.0)
        separation, alignment = 2 * rng.uniform() * social, 2 * rng.uniform() * social
        cohesion, hunger = 2 * rng.uniform() * social, 2 * rng.uniform()

        for i in range(population):  # in place, so later dragonflies see this move
            fly, step = x[i], steps[i]
            sees_food, fear = _within(fly, food, radius), social if _within(fly, enemy, radius) else 0.0
            neighbours = 0
            if social > 0 or not sees_food:  # otherwise they have no weight
                neighbours = sum_neighbours(offsets, headings, x, steps, i, radius, progress >= 0.375)
            in_swarm = neighbours > 1
            if not (sees_food or in_swarm):  # a Lévy flight (3.8)
                u, v = rng.normals(dim), rng.normals(dim)
                for j in range(dim):
                    fly[j] += LEVY_FACTOR * levy(u.at(j), v.at(j), LEVY_EXPONENT, scale) * fly[j]
                    step[j] = 0.0
            else:
                first, second, third = rng.uniforms(dim), rng.uniforms(dim), rng.uniforms(dim)
                share = 1 / max(neighbours, 1)
                for j in range(dim):
                    apart = -offsets[j] if in_swarm else 0.0  # S (3.1)
                    aligned = share * headings[j] if in_swarm else step[j]  # A (3.2)
                    together = -share * apart  # C (3.3)
                    if sees_food:  # (3.4) to (3.6)
                        urge = alignment * aligned + cohesion * together + separation * apart
                        urge += hunger * (food[j] - fly[j]) + fear * (enemy[j] + fly[j])
                    else:
                        urge = first.at(j) * aligned + second.at(j) * together + third.at(j) * apart
                    longest = (upper[j] - lower[j]) / 10
                    step[j] = clamp(inertia * step[j] + urge, -longest, longest)
                    fly[j] += step[j]
            task.clip(fly)


@kernel
def sum_neighbours(
    offsets: Array, headings: Array, x: Array, steps: Array, i: int, radius: Array, covers_box: bool
) -> int:
    """Count dragonfly i's neighbours, and add up their offsets from it and their steps.

    A neighbour is within the radius, yet unequal in every coordinate: clipping makes ties.
    """
    fly, count = x[i], 0
    for j in range(len(fly)):
        offsets[j] = headings[j] = 0.0
    for k in range(len(x)):
        other, step, ties = x[k], steps[k], 0
        for j in range(len(fly)):
            ties += other[j] == fly[j]
        if ties == 0 and (covers_box or _within(fly, other, radius)):
            count += 1
            for j in range(len(fly)):
                offsets[j] += other[j] - fly[j]
                headings[j] += step[j]
    return count


@kernel
def _within(fly: Array, other: Array, radius: Array) -> bool:
    beyond = 0
    for j in range(len(fly)):
        beyond += abs(other[j] - fly[j]) > radius[j]
    return beyond == 0


@kernel
def _off_the_bounds(task: Task, fly: Array) -> bool:
    touching = 0
    for j in range(task.dim):
        touching += (fly[j] <= task.lower[j]) | (fly[j] >= task.upper[j])
    return touching == 0
