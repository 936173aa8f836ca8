"""Harris hawks optimization (HHO), as its authors' released code behaves.

Heidari, Mirjalili, Faris, Aljarah, Mafarja and Chen (2019), Future Generation Computer Systems,
doi:10.1016/j.future.2019.02.028.

The code's Lévy step lacks the paper's factor of 0.01. It evaluates dives outside the box, as
`outside_box=True` does; otherwise the nearest point of the box stands in for them.

Calls: N an iteration, the start being in the first, and 2 or 4 for each dive: 1.8N to 2.7N on average.

Source: the authors' repository, under aliasgharheidaricom. Checked against it, with `outside_box`.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import compiled
from metarepro.core.population import assign, scattered
from metarepro.core.rng import Random
from metarepro.core.task import UNKNOWN, Task
from metarepro.optimizers._centre import find_centre, shift_centre
from metarepro.optimizers._levy import levy, levy_scale
from metarepro.optimizers._survey import nearest_cost, survey

MIN_POPULATION = 2
LEVY_EXPONENT = 1.5


@compiled
def optimize(task: Task, rng: Random, population: int, *, outside_box: bool = False) -> None:
    task.allow_outside(outside_box)
    dim, lower, upper = task.dim, task.lower, task.upper
    x, costs = scattered(task, rng, population), buffers.vector(task, population, UNKNOWN)
    rabbit, rabbit_cost = buffers.vector(task, dim), np.inf
    centre, trial, scratch = buffers.vector(task, dim), buffers.vector(task, dim), buffers.vector(task, dim)
    scale = levy_scale(LEVY_EXPONENT)

    while task.advance():
        rabbit_cost = survey(task, x, costs, rabbit, rabbit_cost)
        find_centre(centre, x)
        for i in range(population):  # in place, so later hawks see this move
            hawk, trial_cost, moves = x[i], UNKNOWN, True
            energy = 2 * (1 - task.previous_progress()) * rng.signed()  # E (3)
            soft, heads, jump = abs(energy) >= 0.5, rng.uniform() < 0.5, 2 * rng.uniform()
            if abs(energy) >= 1:  # exploration (1)
                other, reach, share = x[rng.below(population)], rng.uniform(), rng.uniform()
                for j in range(dim):
                    if heads:
                        trial[j] = other[j] - reach * abs(other[j] - 2 * share * hawk[j])
                    else:
                        trial[j] = rabbit[j] - centre[j] - reach * (lower[j] + share * (upper[j] - lower[j]))
            elif heads:  # a soft (4) or hard (6) besiege
                for j in range(dim):
                    if soft:
                        trial[j] = rabbit[j] - hawk[j] - energy * abs(jump * rabbit[j] - hawk[j])
                    else:
                        trial[j] = rabbit[j] - energy * abs(rabbit[j] - hawk[j])
            else:  # a soft (7) or hard (12) dive, and if that fails one with a Lévy flight (8), (13)
                origin = hawk if soft else centre
                for j in range(dim):
                    trial[j] = rabbit[j] - energy * abs(jump * rabbit[j] - origin[j])
                for attempt in range(2):
                    if attempt:
                        size, u, v = rng.uniforms(dim), rng.normals(dim), rng.normals(dim)
                        for j in range(dim):
                            trial[j] += size.at(j) * levy(u.at(j), v.at(j), LEVY_EXPONENT, scale)
                    trial_cost = nearest_cost(task, trial, UNKNOWN, scratch)
                    moves = trial_cost < task.recall(hawk, costs[i])
                    if moves:
                        break
            if moves:
                shift_centre(centre, hawk, -1 / population)
                shift_centre(centre, trial, 1 / population)
                assign(hawk, trial)
                costs[i] = trial_cost
