"""CMA-ES with restarts and a growing population (IPOP).

Auger and Hansen (2005), IEEE Congress on Evolutionary Computation, doi:10.1109/CEC.2005.1554902.

Each start is a run of `cmaes` from a new uniform point, which ends by the rules of `_stagnation`. The first
has λ = 4 + ⌊3 ln D⌋ samples and each later one twice as many; N is ignored. The last runs until the budget
is spent. Defaults, as in pycma 4.6: the active update, and 9 restarts. Calls: λ an iteration.

It has pycma's main stopping rules, but not those for slow stagnation or for a diverging step.

Source: the authors' pycma. Checked against pycma 4.6.0, on CEC2017.
"""

from typing import Annotated

import numpy as np
from pydantic import Field

from metarepro.core.jit import compiled
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers.cmaes import search


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    first_step: Annotated[float, Field(gt=0, le=1)] = 0.3,
    restarts: Annotated[int, Field(ge=0, le=15)] = 9,
    active: bool = True,
) -> None:
    first_size = 4 + 3 * np.log(task.dim)  # doubled before it is rounded down, as in pycma
    for restart in range(restarts + 1):
        if not search(task, rng, int(first_size * 2**restart), first_step, True, active, restart < restarts):
            break
