"""Differential evolution (DE/rand/1/bin).

Storn and Price (1997), Journal of Global Optimization, doi:10.1023/A:1008202821328.

Trials are built from the last generation, and win ties. A coordinate that escapes is drawn anew.

Defaults: scale factor F = 0.5, crossover rate CR = 0.9. Calls: N at the start, then N an iteration.

Source: textbook; a third party's port in sefaaras/heuristic. Checked against SciPy 1.17.1.
"""

from metarepro.core import buffers
from metarepro.core.jit import compiled
from metarepro.core.optimizer import NonNegative, Probability
from metarepro.core.population import offer, start
from metarepro.core.rng import Random, fill_uniforms
from metarepro.core.task import Task
from metarepro.optimizers._redraw import redraw

MIN_POPULATION = 4


@compiled
def optimize(
    task: Task, rng: Random, population: int, *, scale: NonNegative = 0.5, crossover: Probability = 0.9
) -> None:
    dim = task.dim
    x, costs = start(task, rng, population)
    trials, chance = buffers.matrix(task, population, dim), buffers.vector(task, dim)

    while task.advance():
        for i in range(population):
            a, b, c = rng.three_others(i, population)
            target, trial, base, head, tail = x[i], trials[i], x[a], x[b], x[c]
            fill_uniforms(rng, chance)
            chance[rng.below(dim)] = -1.0  # one coordinate always crosses
            for j in range(dim):
                mutant, kept = base[j] + scale * (head[j] - tail[j]), target[j]
                trial[j] = mutant if chance[j] < crossover else kept
            redraw(task, rng, trial)
        task.announce(trials)
        for i in range(population):
            offer(task, trials[i], x, costs, i, True)
        task.report(x, costs)
