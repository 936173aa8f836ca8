"""Mean final errors, with a panel for each problem: by algorithm, or against the dimension."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from metarepro.analysis.summary import final_errors, mean_and_std
from metarepro.publish import text
from metarepro.publish.figures.axes import error_axis, panel_grid
from metarepro.publish.figures.style import Style

Panels = Mapping[tuple[str, ...], pd.DataFrame]


def _mean_errors(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each dimension and a column for each algorithm."""
    errors = final_errors(runs)
    means = errors.groupby([runs.dim, runs.algorithm]).agg(lambda each: mean_and_std(each.to_numpy())[0])
    return means.unstack()[runs.algorithm.unique()]


def _figure(panels: Panels, style: Style, draw: Callable[[Axes, pd.DataFrame], None], across: str) -> Figure:
    with style.context():
        figure, axes = panel_grid(style, list(panels), across)
        for ax, runs in zip(axes, panels.values(), strict=True):
            draw(ax, _mean_errors(runs))
        figure.supylabel("Mean error (logarithmic)")
    return figure


def error_bars(panels: Panels, style: Style) -> Figure:
    """As dots: on a logarithmic axis, the length of a bar would mean nothing."""

    def draw(ax: Axes, means: pd.DataFrame) -> None:
        errors, places = means.iloc[0].to_numpy(), np.arange(means.shape[1])
        for place, name, height in zip(places, means, error_axis(ax, errors)(errors), strict=True):
            ax.plot(place, height, markersize=5, clip_on=False, **style.line(name))
        ax.set_xlim(-0.5, len(places) - 0.5)
        ax.grid(axis="x", color="0.9", linewidth=0.4)
        ax.set_xticks(places, map(text.plot, means), fontsize="x-small")
        ax.tick_params(axis="x", length=0)

    return _figure(panels, style, draw, "")


def scalability(panels: Panels, style: Style) -> Figure:
    """An infinite mean leaves a gap."""

    def draw(ax: Axes, means: pd.DataFrame) -> None:
        height = error_axis(ax, means.to_numpy().ravel())
        for k, name in enumerate(means):
            look = style.line(name)
            look.update(markevery=(k % min(6, len(means)), 6), zorder=2 + 1 / (k + 2))
            ax.plot(means.index, height(means[name].to_numpy()), label=text.plot(name), **look)

    figure = _figure(panels, style, draw, "Dimension")
    with style.context():
        handles, names = figure.axes[0].get_legend_handles_labels()
        figure.legend(handles, names, loc="outside upper center", ncols=min(len(names), 8), columnspacing=1.2)
    return figure
