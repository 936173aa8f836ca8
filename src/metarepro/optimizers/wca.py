"""Water cycle algorithm (WCA), as its authors' released code for unconstrained problems behaves.

Eskandar, Sadollah, Bahreininejad and Hamdi (2012), Computers & Structures,
doi:10.1016/j.compstruc.2012.07.010.

Defaults: `rivers_and_sea` Nsr = 4, cut to half the population if it is more; `evaporation_distance`
dmax = 1e-16, which shrinks by 1/T of itself each iteration. Calls: N at the start, then N - 1 an iteration.

A stream that evaporates at the sea rains anywhere in the box. With `rains_near_sea=True` it falls around the
sea, normally with variance 0.1, as in a version of the code for constrained problems.

Source: the authors' ElsevierSoftwareX/SOFTX-D-15-00035. Checked against it.
"""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import Count, NonNegative
from metarepro.core.population import scatter, sort_by_cost, start
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._attraction import distance

MIN_POPULATION = 4
SEA = 0
RAIN_PROBABILITY = 0.1
NEAR_SEA_SPREAD = 0.1**0.5


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    rivers_and_sea: Annotated[Count, Field(ge=1)] = 4,
    evaporation_distance: NonNegative = 1e-16,
    rains_near_sea: bool = False,
) -> None:
    x, costs = start(task, rng, population)
    dim, basins = task.dim, min(rivers_and_sea, population // 2)

    # The places are the sea, the rivers, then the streams. Members change places, and their rows stay put.
    holder, outlet = buffers.indices(task, population), buffers.indices(task, population)
    sort_by_cost(holder, costs)
    streams = buffers.indices(task, basins)
    _share_streams(streams, holder, costs)
    place = 0
    for basin in range(basins):
        for _ in range(streams[basin] + (basins if basin == SEA else 0)):  # the rivers flow to the sea too
            outlet[place] = basin
            place += 1

    while task.advance():
        for turn in range(1, population):  # the streams move first, then the rivers
            place = turn + basins - 1 if turn <= population - basins else turn + basins - population
            water, target = x[holder[place]], x[holder[outlet[place]]]
            in_line = place >= basins and outlet[place] == SEA  # the sea's streams take one draw for all
            common, own = rng.uniform(), rng.uniforms(dim)
            for j in range(dim):
                water[j] += 2 * (common if in_line else own.at(j)) * (target[j] - water[j])
            costs[holder[place]] = task.clip_and_evaluate(water)
            while costs[holder[place]] < costs[holder[outlet[place]]]:  # the sea is its own outlet
                below = outlet[place]
                holder[place], holder[below] = holder[below], holder[place]
                place = below
        task.report(x, costs)

        # Rain. Its drops are first evaluated after their next move.
        sea, first = x[holder[SEA]], basins
        for basin in range(basins):
            evaporates = basin != SEA and (
                distance(x[holder[basin]], sea) < evaporation_distance or rng.uniform() < RAIN_PROBABILITY
            )
            for place in range(first, first + streams[basin]):
                stream = x[holder[place]]
                at_sea = basin == SEA and distance(stream, sea) < evaporation_distance
                if at_sea and rains_near_sea:
                    noise = rng.normals(dim)
                    for j in range(dim):
                        stream[j] = sea[j] + NEAR_SEA_SPREAD * noise.at(j)
                elif evaporates or at_sea:
                    scatter(task, rng, stream)
            first += streams[basin]
        evaporation_distance *= 1 - (task.progress() - task.previous_progress())


@kernel
def _share_streams(streams: NDArray[np.int64], ranked: NDArray[np.int64], costs: Array) -> None:
    """Count out the streams of the sea and of each river, by how far each leads the best stream."""
    basins = len(streams)
    spare = available = len(ranked) - basins
    best_stream, total = costs[ranked[basins]], 0.0
    for basin in range(basins):
        total += best_stream - costs[ranked[basin]]
    for basin in range(basins):
        share = (best_stream - costs[ranked[basin]]) / total if 0 < total < np.inf else 1 / basins
        streams[basin] = int(share * available + 0.5)
        spare -= streams[basin]

    # Rounding: the last rivers give up any excess, and the sea takes what is left over.
    for basin in range(basins - 1, -1, -1):
        while spare < 0 and streams[basin] > 1:
            streams[basin] -= 1
            spare += 1
    streams[SEA] += spare

    # The k-th dry river gets a sixth from the k-th basin. If that rounds to none it stays dry here, where the
    # authors' loop would not end.
    donor = 0
    for basin in range(basins):
        if streams[basin] == 0:
            gift = (streams[donor] + 3) // 6
            streams[basin] += gift
            streams[donor] -= gift
            donor += 1

    for basin in range(1, basins):  # most streams first
        for k in range(basin, 0, -1):
            if streams[k] > streams[k - 1]:
                streams[k], streams[k - 1] = streams[k - 1], streams[k]
