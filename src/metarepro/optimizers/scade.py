"""Sine cosine algorithm with differential evolution (SCADE), after a third party's benchmark code.

Nenavath and Jatoth (2018), Applied Soft Computing, doi:10.1016/j.asoc.2017.09.039.

That code builds the mutant from only the first coordinate of each of its three donors, apparently by a slip
of indexing, so the mutant lies near the diagonal of the box. `as_run=True` does the same, and is the form
that the RUN paper seems to have used. The code also evaluates points outside the box, as `outside_box=True`
does; otherwise the nearest point of the box stands in for them.

Defaults: scale factor uniform from 0.2 to 0.8 in each coordinate, crossover rate 0.8. Calls: N at the start,
then 3N an iteration.

Source: a third party's port in aajonaa/136opt. Checked against it, with `as_run`; the default is not checked.
"""

from metarepro.core import buffers
from metarepro.core.jit import compiled
from metarepro.core.optimizer import NonNegative, Probability
from metarepro.core.population import assign, cheapest, start
from metarepro.core.rng import Random
from metarepro.core.task import UNKNOWN, Task
from metarepro.core.vmath import clamp
from metarepro.optimizers._sine_cosine import oscillate
from metarepro.optimizers._survey import nearest_cost, survey

MIN_POPULATION = 4


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    min_scale: NonNegative = 0.2,
    max_scale: NonNegative = 0.8,
    crossover_rate: Probability = 0.8,
    as_run: bool = False,
    outside_box: bool = False,
) -> None:
    task.allow_outside(outside_box)
    x, costs = start(task, rng, population)
    dim = task.dim
    best, best_cost = buffers.copy(task, x[cheapest(costs)]), costs[cheapest(costs)]
    trial, scratch = buffers.vector(task, dim), buffers.vector(task, dim)

    while task.advance():
        for i in range(population):
            oscillate(rng, x[i], best, task.progress())

        for i in range(population):
            a, b, c = rng.three_others(i, population)
            agent, base, head, tail = x[i], x[a], x[b], x[c]
            first_base, first_difference = base[0], head[0] - tail[0]
            share, crossover, forced = rng.uniforms(dim), rng.uniforms(dim), rng.below(dim)
            for j in range(dim):
                scale = min_scale + share.at(j) * (max_scale - min_scale)
                origin = first_base if as_run else base[j]
                difference = first_difference if as_run else head[j] - tail[j]
                mutant = clamp(origin + scale * difference, task.lower[j], task.upper[j])
                trial[j] = mutant if (crossover.at(j) <= crossover_rate) | (j == forced) else agent[j]

            trial_cost = nearest_cost(task, trial, UNKNOWN, scratch)
            costs[i] = nearest_cost(task, agent, UNKNOWN, scratch)
            if trial_cost < costs[i]:
                assign(agent, trial)
                costs[i] = trial_cost
        best_cost = survey(task, x, costs, best, best_cost)
