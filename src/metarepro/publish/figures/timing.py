"""Figures and tables about time, energy and their noise."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter

from metarepro.analysis.summary import final_errors
from metarepro.publish import text
from metarepro.publish.figures.axes import error_axis, panel_grid
from metarepro.publish.figures.style import Style
from metarepro.publish.tables.table import Row, Table


def paired_ratios(runs: pd.DataFrame, column: str, reference: str) -> pd.DataFrame:
    """Each run's `column` over the reference's in the same turn, with a column for each algorithm."""
    wide = runs.pivot(index=["experiment", "label", "dim", "run"], columns="algorithm", values=column)
    return wide.div(wide[reference], axis=0)[runs.algorithm.unique()].drop(columns=reference)


def ratio_table(runs: pd.DataFrame, reference: str) -> Table:
    """How CPU time and calls compare with the reference's, run by run."""
    times, calls = (paired_ratios(runs, column, reference) for column in ("cpu_seconds", "evaluations"))
    by_problem = times.groupby("label").median()
    rows = [
        Row(("CPU time", "Median"), times.median(), ".3f"),
        Row(("CPU time", "5% of runs below"), times.quantile(0.05), ".3f"),
        Row(("CPU time", "5% of runs above"), times.quantile(0.95), ".3f"),
        Row(("CPU time", "Lowest function"), by_problem.min(), ".3f"),
        Row(("CPU time", "Highest function"), by_problem.max(), ".3f"),
        Row(("Calls", "Median"), calls.median(), ".3f"),
    ]
    return Table(
        [f"Over {reference}'s", "Statistic"], rows, ["A function's ratio is the median over its runs."]
    )


def draw_boxes(ax: Axes, values: pd.DataFrame, label: str, style: Style) -> None:
    """A box for each column: its quartiles, with whiskers from 5% to 95%."""
    colours = [style.line(name)["color"] for name in values]
    sns.boxplot(
        values, ax=ax, palette=colours, fill=False, whis=(5, 95), fliersize=1, linewidth=0.7, width=0.6
    )
    ax.set_xticks(
        range(len(colours)), map(text.plot, values), rotation=45, ha="right", rotation_mode="anchor"
    )
    ax.set(xlabel="", ylabel=label)


def boxes(panels: Mapping[str, pd.DataFrame], style: Style) -> Figure:
    """A panel for each quantity, whose frame has a column for each algorithm."""
    with style.context():
        figure = style.figure(1.05 / len(panels), wide=len(panels) > 1)
        for ax, (label, values) in zip(
            figure.subplots(1, len(panels), squeeze=False)[0], panels.items(), strict=True
        ):
            draw_boxes(ax, values, label, style)
    return figure


def error_boxes(panels: Mapping[tuple[str, ...], pd.DataFrame], style: Style) -> Figure:
    """A panel for each problem: the feasible runs' final errors, or their values if no optimum is known."""
    with style.context():
        figure, axes = panel_grid(style, list(panels), "")
        for ax, runs in zip(axes, panels.values(), strict=True):
            known = runs.optimum.notna().all()
            values = (final_errors(runs) if known else runs.best).where(runs.feasible)
            wide = runs.assign(value=values).pivot(index="run", columns="algorithm", values="value")
            wide = wide[runs.algorithm.unique()]
            if known or 0 <= 100 * values.min() < values.max():
                wide[:] = error_axis(ax, wide.to_numpy().ravel())(wide.to_numpy())
            draw_boxes(ax, wide.where(np.isfinite(wide)), "" if known else "Final value", style)
        if any(runs.optimum.notna().all() for runs in panels.values()):
            figure.supylabel("Final error")
    return figure


def draw_trend(ax: Axes, runs: pd.DataFrame, x: str, y: str, style: Style) -> None:
    """The median and quartiles of column `y` against column `x`, on logarithmic axes."""
    for name, each in runs.groupby("algorithm", sort=False):
        band, look = each.groupby(x)[y].quantile([0.25, 0.5, 0.75]).unstack(), style.line(name)
        ax.fill_between(band.index, band[0.25], band[0.75], color=look["color"], alpha=0.16, linewidth=0)
        ax.plot(band.index, band[0.5], label=text.plot(name), **look)
    ax.set(xscale="log", yscale="log", xticks=np.unique(runs[x]))
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    ax.xaxis.set_minor_locator(NullLocator())
    low, high = ax.get_ylim()
    if high < 200 * low:
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        ax.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        ax.yaxis.set_minor_locator(NullLocator())
