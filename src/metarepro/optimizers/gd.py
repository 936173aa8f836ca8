"""Gradient descent (GD) with a fixed learning rate, in plain NumPy. On a network it is back-propagation.

Cauchy (1847), Comptes Rendus de l'Académie des Sciences 25, 536-538.

It starts in the central `start_share` of the box, and starts again where the gradient is not finite. N is
ignored. Calls: one an iteration if the problem has a gradient, and otherwise D more for forward differences.

Source: textbook. Not checked; the network's gradient is, by finite differences.
"""

import numpy as np

from metarepro.core.jit import Array
from metarepro.core.optimizer import NonNegative, Probability
from metarepro.core.python_task import PythonTask

_NUDGE = 1e-8  # of a variable's range


def optimize(
    task: PythonTask,
    rng: np.random.Generator,
    population: int,
    *,
    learning_rate: NonNegative = 0.1,
    start_share: Probability = 1.0,
) -> None:
    def start() -> Array:
        return task.lower + (0.5 + start_share * rng.uniform(-0.5, 0.5, task.dim)) * (task.upper - task.lower)

    x = task.x0[0] if len(task.x0) else start()
    for _ in task.iterations():
        cost = task.evaluate(x)
        slope = task.gradient(x) if task.gradient else _forward_differences(task, x, cost)
        x = (x - learning_rate * slope).clip(task.lower, task.upper) if np.isfinite(slope).all() else start()


def _forward_differences(task: PythonTask, x: Array, cost: float) -> Array:
    nudges = _NUDGE * (task.upper - task.lower)
    nudges[x + nudges > task.upper] *= -1
    slope = np.zeros(task.dim)
    for j in np.flatnonzero(nudges):
        moved = x.copy()
        moved[j] += nudges[j]
        slope[j] = (task.evaluate(moved) - cost) / float(nudges[j])
    return slope
