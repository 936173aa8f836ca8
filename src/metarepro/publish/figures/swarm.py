"""How a population gathers: snapshots in three dimensions, and its shares of exploration and exploitation."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from metarepro.analysis.diversity import exploration
from metarepro.problems import problem
from metarepro.publish.figures.axes import count_axis, panel_grid
from metarepro.publish.figures.style import Style

_MOMENTS = (0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1)  # as shares of the run


def snapshots(run: pd.Series, style: Style) -> Figure:
    """A recorded run on a function of three variables, at eight iterations. The star is its result."""
    function, last = problem(run.problem, run.dim), len(run.history_population) - 1
    with style.context():
        figure = style.figure(0.52, wide=True)
        for k, moment in enumerate(_MOMENTS):
            ax: Any = figure.add_subplot(2, 4, k + 1, projection="3d", computed_zorder=False)
            iteration = min(max(round(moment * last), k), last)
            members = np.stack(run.history_population[iteration]).T
            ax.scatter(*members, s=9, color=style.line(run.algorithm)["color"], linewidth=0)
            ax.scatter(*run.x, s=45, marker="*", color="#D55E00", linewidth=0)
            for j, axis in enumerate("xyz"):
                ends = function.lower[j], function.upper[j]
                ax.set(**{f"{axis}lim": ends, f"{axis}ticks": np.linspace(*ends, 3)})
            ax.set_yticklabels([])  # they would touch the other axes' labels
            ax.tick_params(pad=-3, labelsize="x-small")
            ax.set_title(f"Iteration {iteration}", pad=0)
            ax.set_box_aspect((1, 1, 0.9), zoom=0.88)
    return figure


def exploration_shares(panels: Mapping[tuple[str, ...], pd.DataFrame], style: Style) -> Figure:
    with style.context():
        figure, axes = panel_grid(style, list(panels), "Iteration")
        for ax, runs in zip(axes, panels.values(), strict=True):
            share = exploration(runs)
            ax.plot(share, color="#0072B2", label="Exploration")
            ax.plot(100 - share, color="#D55E00", linestyle=(0, (4, 1.5)), label="Exploitation")
            ax.set(title=f"{ax.get_title()}: {share.mean():.0f}% exploration", ylim=(-2, 102))
            count_axis(ax)
        figure.supylabel("Share (%)")
        figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure
