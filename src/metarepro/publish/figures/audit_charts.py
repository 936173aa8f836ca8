"""The audit's figures. They show dozens of optimizers, so names, not colours, tell them apart."""

from itertools import pairwise

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter
from matplotlib.transforms import Bbox

from metarepro.analysis.audit import SHARES, THRESHOLD
from metarepro.publish import text
from metarepro.publish.figures.fonts import no_glyph_warnings
from metarepro.publish.figures.style import Style

_BLUE, _RED, _GREY = "#0072B2", "#D55E00", "0.6"
# Where a point's name may go, in points, nearest first.
_RINGS = {3: (0, 4, -4), 9: (9, -9, 0, 15, -15), 22: (8, -8, 20, -20), 36: (0, -12, 12, -24)}
_PLACES = [(side * reach, rise) for reach, rises in _RINGS.items() for rise in rises for side in (1, -1)]


def _rows(style: Style, names: pd.Index) -> tuple[Figure, Axes]:
    """A line for each name, the first at the top."""
    figure = style.figure(0.34 + 0.0355 * len(names), wide=False)
    ax = figure.subplots()
    ax.set_yticks(range(len(names)), map(text.plot, names))
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.grid(axis="y", color="0.93", linewidth=0.4)
    return figure, ax


def bias_chart(overall: pd.DataFrame, by_function: pd.DataFrame, style: Style) -> Figure:
    with style.context():
        figure, ax = _rows(style, overall.index)
        lines, each = np.arange(len(overall)), by_function.loc[overall.index].to_numpy()
        ax.plot(
            each.ravel(),
            lines.repeat(each.shape[1]),
            "|",
            color=_GREY,
            markeredgewidth=0.5,
            label="One function",
        )
        for flagged, colour, marker in ((True, _RED, "D"), (False, _BLUE, "o")):
            chosen = overall.flagged.to_numpy() == flagged
            ax.hlines(lines[chosen], overall.low[chosen], overall.high[chosen], color=colour, linewidth=1)
            ax.plot(
                overall.ratio[chosen],
                lines[chosen],
                marker,
                color=colour,
                label="Flagged" if flagged else "Not flagged",
            )
        ax.axvline(1, color="0.3", linewidth=0.5)
        ax.axvline(THRESHOLD, color=_RED, linewidth=0.5, linestyle=(0, (3, 2)))
        ax.set(xscale="log", xlabel="Ratio of mean errors")
        ax.xaxis.set_major_locator(LogLocator(numticks=8))
        ax.xaxis.set_minor_locator(NullLocator())
        figure.legend(loc="outside upper center", ncols=3, handlelength=1, columnspacing=1.2)
    return figure


def budget_chart(standings: pd.DataFrame, style: Style) -> Figure:
    with style.context():
        figure, ax = _rows(style, standings.index)
        lines = np.arange(len(standings))
        ax.hlines(lines, standings.low, standings.high, color="black", linewidth=0.7)
        for share, colour, marker in zip(SHARES, ("#E69F00", "#56B4E9", "black"), "^so", strict=True):
            ax.plot(standings[share], lines, marker, color=colour, label=f"{share:.0%} of the calls")
        ax.set(xlabel="Mean rank (1 is best)", xlim=(0.5, len(standings) + 0.5))
        figure.legend(loc="outside upper center", ncols=3, handlelength=1, columnspacing=1, handletextpad=0.3)
    return figure


def pareto(standings: pd.DataFrame, style: Style, carbon: str) -> Figure:
    """`carbon` labels the upper axis."""
    times, quality, front = 1e3 * standings.cpu_seconds, standings[1.0], standings.pareto
    grams_a_second = 1e3 * standings.co2_kg.sum() / standings.cpu_seconds.sum()
    with style.context():
        wide = len(standings) > 15
        figure = style.figure(0.72 if wide else 0.8, wide=wide)
        ax = figure.subplots()
        ax.plot(times[~front], quality[~front], "o", color=_GREY)
        ax.plot(times[front], quality[front], "D", color=_BLUE, linestyle="-", drawstyle="steps-pre")
        ax.set(xscale="log", xlabel="CPU time of a run (ms)", ylabel="Mean rank (1 is best)")
        ax.margins(0.14, 0.11)
        axes = [ax]
        if grams_a_second:
            top = ax.secondary_xaxis("top", (lambda ms: ms * grams_a_second, lambda mg: mg / grams_a_second))
            top.set_xlabel(f"{carbon} of a run")
            axes.append(top)  # type: ignore[arg-type]
        for each in axes:
            each.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            each.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
            each.xaxis.set_minor_locator(NullLocator())
        with no_glyph_warnings():
            _name_points(figure, ax, times, quality, front)
    return figure


def _name_points(figure: Figure, ax: Axes, x: pd.Series, y: pd.Series, front: pd.Series) -> None:
    """Put each name in the nearest free place, with a thin line to its point if that is far."""
    figure.draw_without_rendering()
    points = ax.transData.transform(np.column_stack([x, y]))
    taken = [Bbox([point, point]).padded(1.6 * figure.dpi / 72) for point in points]
    steps = ax.transData.transform(ax.lines[-1].get_path().vertices)  # the front's line
    taken += [Bbox(np.sort(ends, axis=0)) for ends in pairwise(steps)]
    labels: list[Bbox] = []
    for name in front.sort_values(ascending=False, kind="stable").index:
        label = ax.annotate(
            text.plot(name), (x[name], y[name]), (0, 0), textcoords="offset points", va="center", size="small"
        )
        for across, up in _PLACES:
            if front[name] and across > 0:  # the line is there
                continue
            label.set(position=(across, up), ha="left" if across > 0 else "right")
            start, reach = points[x.index.get_loc(name)], np.array([across, up]) * figure.dpi / 72
            leader = [Bbox([dot, dot]).padded(0.5) for dot in np.linspace(start, start + 0.8 * reach, 8)]
            box = label.get_window_extent()
            if not box.count_overlaps(taken) and not any(dot.count_overlaps(labels) for dot in leader):
                break
        labels.append(box)
        taken += [box.padded(figure.dpi / 72), *leader]
        if abs(across) > 3:
            line = {"arrowstyle": "-", "color": _GREY, "linewidth": 0.3, "shrinkA": 0}
            ax.annotate("", (x[name], y[name]), (across, up), textcoords="offset points", arrowprops=line)
