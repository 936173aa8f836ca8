"""Convergence curves: the median run and the middle half of the runs, against evaluations."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from metarepro.publish.figures.axes import count_axis, error_axis, legend_above, panel_grid
from metarepro.publish.figures.style import Style
from metarepro.runs.curves import curve_quartiles


def draw_curves(ax: Axes, runs: pd.DataFrame, style: Style, log_calls: bool = False) -> None:
    """One problem's curves: the distance from its optimum if that is known, and otherwise the value."""
    optimum, sign = runs.optimum.iloc[0], -1 if runs.maximize.iloc[0] else 1
    bands = {name: curve_quartiles(each) for name, each in runs.groupby("algorithm", sort=False)}
    # The very first calls would take up half of a logarithmic axis of calls, or else of the axis of values.
    first = min(band.index[-1] for band in bands.values()) // (30 if log_calls else 500)
    bands = {name: band[band.index >= first] for name, band in bands.items()}
    if pd.notna(optimum):
        bands = {name: sign * (band - optimum) for name, band in bands.items()}
    else:
        ax.set_ylabel("Best value")
    values = np.concatenate([band.to_numpy().ravel() for band in bands.values()])
    if pd.notna(optimum) or 0 < 100 * values.min() < values.max():
        height = error_axis(ax, values)
        bands = {name: band.apply(lambda column: height(column.to_numpy())) for name, band in bands.items()}
    for k, (name, band) in enumerate(bands.items()):
        look = style.line(name)
        ax.fill_between(band.index, band.low, band.high, color=look["color"], alpha=0.16, linewidth=0)
        shares = (np.arange(3) + (k + 1) / len(bands)) / 3  # staggered, so that lines that coincide both show
        start, end = band.index[0], band.index[-1]
        places = start * (end / start) ** shares if log_calls else shares * end
        marked = np.searchsorted(band.index, places).clip(max=len(band) - 1).tolist()
        ax.plot(band.index, band["median"], markevery=marked, zorder=2 + 1 / (k + 2), **look)
    if log_calls:
        ax.set_xscale("log")
        ax.xaxis.set_major_locator(LogLocator(numticks=6))
        ax.xaxis.set_minor_locator(NullLocator())
    else:
        count_axis(ax)


def convergence(
    panels: Mapping[tuple[str, ...], pd.DataFrame], style: Style, *, log_calls: bool = False
) -> Figure:
    """A panel for each problem's runs, under its title. `log_calls` suits very unequal numbers of calls."""
    names = list(dict.fromkeys(name for runs in panels.values() for name in runs.algorithm.unique()))
    with style.context():
        figure, axes = panel_grid(style, list(panels), "Evaluations")
        for ax, runs in zip(axes, panels.values(), strict=True):
            draw_curves(ax, runs, style, log_calls)
        if any(runs.optimum.notna().all() for runs in panels.values()):
            figure.supylabel(
                "Error of the best value so far (median and quartiles)" if len(axes) > 4 else "Error"
            )
        legend_above(figure, names, style, wide=len(axes) > 1)
    return figure
