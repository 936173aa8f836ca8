"""A problem of two variables as a surface and as a map."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LightSource

from metarepro.analysis.distributions import mid_ranks
from metarepro.core.jit import Array
from metarepro.core.objective import Formula
from metarepro.core.problem import Problem
from metarepro.publish.figures.style import SHADES

INFEASIBLE_GREY = (0.85, 0.85, 0.85)
_FACETS, _SAMPLES = 45, 9  # a surface follows the best of each 9 x 9 samples, or fine ripples would alias
_SLOW = 2e-3  # seconds a call, from which even the coarse grid would take too long


@dataclass(frozen=True)
class Landscape:
    """Samples on a square grid over the box. Darker is better, and infeasible points are grey."""

    problem: Problem
    costs: Array
    feasible: Array

    @cached_property
    def shades(self) -> Array:
        """By rank, so that valleys show beside steep walls."""
        return mid_ranks(self.costs.ravel()).reshape(self.costs.shape) / self.costs.size

    def draw_map(self, ax: Axes) -> None:
        (left, bottom), (right, top) = self.problem.lower, self.problem.upper
        colours = np.where(self.feasible[..., None], (1 + SHADES(self.shades)[..., :3]) / 2, INFEASIBLE_GREY)
        ax.imshow(colours, extent=(left, right, bottom, top), origin="lower", aspect="auto")

    def draw_surface(self, ax: Any) -> None:
        blocks = (_FACETS, len(self.costs) // _FACETS) * 2
        costs, shades, feasible = (
            each.reshape(blocks).min(axis=(1, 3)) for each in (self.costs, self.shades, self.feasible)
        )
        z = costs / (np.abs(costs).max() or 1) * (-1 if self.problem.maximize else 1)
        colours = np.where(feasible[..., None], SHADES(shades)[..., :3], INFEASIBLE_GREY)
        x, y = np.meshgrid(range(_FACETS), range(_FACETS))
        # Given the colours itself, plot_surface would take ten times as long.
        surface = ax.plot_surface(x, y, z, rstride=1, cstride=1, shade=False, linewidth=0.1, rasterized=True)
        light = LightSource(225, 35).hillshade(z / (np.ptp(z) or 1), vert_exag=0.7 * _FACETS)
        colours = (colours * (0.6 + 0.4 * light[..., None]))[:-1, :-1].reshape(-1, 3)
        surface.set(facecolor=colours, edgecolor=colours)
        ax.set(xticks=[], yticks=[], zticks=[])
        ax.set_box_aspect((1, 1, 0.7), zoom=1.15)
        for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
            axis.line.set_linewidth(0.3)


def survey(problem: Problem, run: pd.Series) -> Landscape | None:
    """None unless the problem has two variables, and is quick and defined over its box."""
    is_compiled = isinstance(problem.objective, Formula)
    is_slow = not is_compiled and run.get("cpu_seconds", 0) > _SLOW * run.evaluations
    if problem.dim != 2 or is_slow or (problem.lower == problem.upper).any():
        return None
    count = _FACETS * (1 if not is_compiled else 2 if problem.constrained else _SAMPLES)
    points = problem.on_grid(np.stack(np.meshgrid(*np.linspace(problem.lower, problem.upper, count).T), -1))
    feasible = np.ones((count, count), bool)
    try:
        with np.errstate(all="ignore"):
            costs = problem(points) * (-1 if problem.maximize else 1)
            if problem.constrained:
                feasible = np.apply_along_axis(problem.violation, 2, points) <= 0
    except Exception:  # a user's function may raise anything at points that no run visited
        return None
    if not len(finite := costs[np.isfinite(costs)]):
        return None
    return Landscape(
        problem, np.nan_to_num(costs, nan=finite.max()).clip(finite.min(), finite.max()), feasible
    )
