"""Grids of panels, and axes for values that span hundreds of orders of magnitude and may be exactly zero."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import EngFormatter, LogLocator, MaxNLocator, NullLocator

from metarepro.core.jit import Array
from metarepro.publish import text
from metarepro.publish.figures.style import Style


def _label(value: float, plain: bool) -> str:
    mantissa, exponent = f"{value:.4e}".split("e")
    return f"{value:g}" if plain else f"${float(mantissa):g}{{\\times}}10^{{{int(exponent)}}}$"


def error_axis(ax: Axes, errors: Array, ticks: int = 5) -> Callable[[Array], Array]:
    """Make the y axis logarithmic, with a line marked 0 below it if some of `errors` are not positive.

    Returns the function that turns errors into heights. The heights are exponents on a linear axis, because
    matplotlib's own logarithmic axis overflows near the ends of floating point.
    """
    exponents = np.log10(errors[np.isfinite(errors) & (errors > 0)])
    low, high = (exponents.min(), exponents.max()) if len(exponents) else (0.0, 1.0)
    span = max(high - low, 0.02)
    has_zero = bool((errors <= 0).any())
    zero = low - 0.14 * span

    if span >= 2:
        places = np.asarray(MaxNLocator(ticks, integer=True, steps=[1, 2, 4, 5, 10]).tick_values(low, high))
        labels = [f"$10^{{{tick:.0f}}}$" for tick in places]
    else:
        locator = LogLocator(subs=(1, 2, 5) if ticks > 3 else (1, 3)) if span > 0.9 else MaxNLocator(4)
        values = np.asarray(locator.tick_values(10**low, 10 ** (low + span)))
        plain = low > -3 and high < 5
        places, labels = np.log10(values[values > 0]), [_label(value, plain) for value in values[values > 0]]
    bottom, top = low - 0.04 * span, low + 1.04 * span
    kept = {tick: label for tick, label in zip(places, labels, strict=True) if bottom <= tick <= top}
    if not len(exponents):
        kept = {}
    if has_zero:
        kept[zero] = "0"
        ax.axhline(
            low - 0.07 * span, color="0.6", linewidth=0.4, linestyle=(0, (1, 2))
        )  # the break in the axis
    ax.set_yticks(list(kept), list(kept.values()))
    ax.yaxis.set_minor_locator(NullLocator())
    ax.set_ylim(zero - 0.05 * span if has_zero else bottom, top)

    def height(values: Array) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(values <= 0, zero, np.where(np.isfinite(values), np.log10(values), np.nan))

    return height


def panel_grid(style: Style, titles: Sequence[Sequence[str]], across: str) -> tuple[Figure, list[Axes]]:
    """A figure with a panel for each title; up to thirty fit one page. `across` labels the lowest x axes."""
    count = len(titles)
    columns = min(count, 4 if count <= 20 else 5)
    rows = -(-count // columns)
    figure = style.figure((0.8 * rows + 0.15) / columns, wide=columns > 1)
    axes = [
        figure.add_subplot(rows, columns, k + 1, title=text.plot(", ".join(t))) for k, t in enumerate(titles)
    ]
    for ax in axes[-columns:]:
        ax.set_xlabel(across)
    return figure, axes


def count_axis(ax: Axes) -> None:
    """An x axis of counts from 0, written 20k rather than 20000."""
    ax.set_xlim(left=0)
    ax.xaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 2.5, 5, 10]))
    ax.xaxis.set_major_formatter(EngFormatter(sep=""))


def legend_above(figure: Figure, names: Sequence[str], style: Style, *, wide: bool) -> None:
    handles, longest = [Line2D([], [], **style.line(name)) for name in names], max(map(len, names))
    most = (9 if longest < 8 else 5 if longest < 18 else 3) if wide else 3 if longest < 12 else 2
    per_line = math.ceil(len(names) / math.ceil(len(names) / most))
    figure.legend(
        handles, map(text.plot, names), loc="outside upper center", ncols=per_line, columnspacing=1.2
    )
