"""Artificial rabbits optimization (ARO), as its authors' released code behaves.

Wang, Cao, Zhang, Mirjalili and Zhao (2022), Engineering Applications of Artificial Intelligence,
doi:10.1016/j.engappai.2022.105082. Equation numbers are the paper's. The hiding factor (8) is uniform in the
paper and normal in the code; `as_printed=True` takes the paper's. Where the paper is silent, the code draws
one noise (1) for all coordinates, and redraws a coordinate that leaves the box.

Calls: N at the start, then N an iteration.

Source: a copy of the authors' code in SiminRezaei/RCF-Clustering. Checked against a copy with the original
interface.
"""

import numpy as np
from numpy.typing import NDArray

from metarepro.core import buffers, vmath
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.population import offer, start
from metarepro.core.rng import Random, fill_uniforms
from metarepro.core.task import Task
from metarepro.optimizers._redraw import redraw

MIN_POPULATION = 2
NOISE_CHANCE = 0.05  # that round(0.5·(0.05 + r₁)) is 1


@compiled
def optimize(task: Task, rng: Random, population: int, *, as_printed: bool = False) -> None:
    dim = task.dim
    x, costs = start(task, rng, population)
    trial, running, deck = buffers.vector(task, dim), buffers.vector(task, dim), buffers.indices(task, dim)

    while task.advance():
        longest = np.e - np.exp(task.previous_progress() ** 2)
        hiding_chance = 1 - np.exp(-1 / (4 * (1 - task.progress()))) if task.progress() < 1 else 1.0
        for i in range(population):
            rabbit, length = x[i], longest * vmath.sin_pi(2 * rng.uniform())  # L (3)
            scatter_length(rng, running, deck, length)  # R (2)
            if rng.uniform() > hiding_chance:  # the energy A = 4·(1 - t/T)·ln(1/r) of (15) is above 1
                other = x[rng.other_than(i, population)]
                noise = rng.normal() if rng.uniform() < NOISE_CHANCE else 0.0
                for j in range(dim):  # detour foraging (1)
                    trial[j] = other[j] + running[j] * (rabbit[j] - other[j]) + noise
            else:
                share, burrow = rng.uniform(), rng.below(dim)
                for j in range(dim):  # random hiding (11)
                    trial[j] = rabbit[j] + running[j] * (share * rabbit[j] - rabbit[j])
                hiding = (1 - task.previous_progress()) * (share if as_printed else rng.normal())  # H (8)
                trial[burrow] += running[burrow] * share * hiding * rabbit[burrow]  # (13)
            redraw(task, rng, trial)
            offer(task, trial, x, costs, i)
        task.report(x, costs)


@kernel
def scatter_length(rng: Random, running: Array, deck: NDArray[np.int64], length: float) -> None:
    """(4) and (5): `length` on ⌈U·D⌉ random coordinates, and 0 elsewhere. The smaller set is dealt."""
    dim = len(running)
    chosen = 1 + rng.below(dim)
    dealt, marked, rest = (chosen, length, 0.0) if 2 * chosen <= dim else (dim - chosen, 0.0, length)
    draws = running[:dealt]
    fill_uniforms(rng, draws)
    for k in range(dealt):  # unsigned indices need no test for counting from the end
        other = np.uint64(k + int(draws[k] * (dim - k)))
        deck[k], deck[other] = deck[other], deck[k]
    for j in range(dim):
        running[j] = rest
    for k in range(dealt):
        running[np.uint64(deck[k])] = marked
