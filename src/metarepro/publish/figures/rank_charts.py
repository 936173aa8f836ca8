"""Ranks as pictures. Each takes costs, with a row for each problem and a column for each algorithm."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from metarepro.analysis.ranks import ranks
from metarepro.publish import text
from metarepro.publish.figures.style import Style


def radar(costs: pd.DataFrame, style: Style) -> Figure:
    """A radar for each algorithm, since on one they would hide each other. Rank 1 is at the rim."""
    ranked, count = ranks(costs), costs.shape[1]
    angles = np.linspace(0, 2 * np.pi, len(ranked) + 1)
    lines = -(-count // 4)
    columns = -(-count // lines)
    with style.context():
        figure = style.figure(1.2 * lines / columns, wide=True)
        for k, name in enumerate(ranked):
            ax: Any = figure.add_subplot(lines, columns, k + 1, projection="polar")
            look, ring = style.line(name), np.append(ranked[name], ranked[name].iloc[0])
            ax.fill(angles, ring, color=look["color"], alpha=0.15, linewidth=0)
            ax.plot(angles, ring, color=look["color"], marker=look["marker"], markersize=2, clip_on=False)
            ax.set(theta_direction=-1, theta_offset=np.pi / 2, ylim=(count + 1, 0.7))
            ax.set_title(f"{text.plot(name)}, mean rank {ranked[name].mean():.2f}", pad=6)
            ax.set_xticks(angles[:-1], map(text.plot, ranked.index), fontsize="x-small")
            ax.set_yticks(range(1, count + 1), [""] * count)
            ax.tick_params(pad=-2)
            ax.grid(color="0.88", linewidth=0.3)
            ax.spines["polar"].set_visible(False)
    return figure


def mean_rank_bars(costs: pd.DataFrame, style: Style) -> Figure:
    means = ranks(costs).mean().sort_values()
    with style.context():
        figure = style.figure(0.22 + 0.05 * len(means), wide=False)
        ax = figure.subplots()
        colours = [style.line(name)["color"] for name in means.index]
        bars = ax.barh(list(map(text.plot, means.index)), means, color=colours, height=0.65)
        ax.bar_label(bars, fmt="%.2f", padding=2)
        ax.set(xlabel="Mean rank (1 is best)", xlim=(0, 1.1 * means.max()))
        ax.invert_yaxis()
    return figure
