"""An example to copy: a (μ, λ) evolution strategy in which every child carries its own step size."""

import numpy as np

MIN_POPULATION = 2  # optional; a smaller population is then refused


def optimize(task, rng, population, *, parent_share=0.25, first_step=0.3):
    """The keyword-only arguments are parameters, which a study file can set."""
    width = task.upper - task.lower
    centre, step = rng.uniform(task.lower, task.upper), first_step
    parents = max(1, round(parent_share * population))

    for _progress in task.iterations():  # rises to 1, and stops when the budget is spent
        steps = np.minimum(step * np.exp(rng.standard_normal(population) / np.sqrt(task.dim)), 1)
        children = centre + steps[:, None] * width * rng.standard_normal((population, task.dim))
        children = children.clip(task.lower, task.upper)
        costs = task.evaluate(children)  # lower is better; the task keeps the best
        chosen = np.argsort(costs)[:parents]
        centre, step = children[chosen].mean(axis=0), steps[chosen].mean()
