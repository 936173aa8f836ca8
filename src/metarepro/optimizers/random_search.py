"""Random search: uniform points of the box, the baseline that any method should beat.

It is plain NumPy, written as a user's own optimizer would be. Calls: N an iteration.

Not checked.
"""

import numpy as np

from metarepro.core.python_task import PythonTask


def optimize(task: PythonTask, rng: np.random.Generator, population: int) -> None:
    for _ in task.iterations():
        for point in rng.uniform(task.lower, task.upper, size=(population, task.dim)):
            task.evaluate(point)
