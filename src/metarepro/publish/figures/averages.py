"""Each algorithm's average of some quantities over all problems."""

from collections.abc import Mapping, Sequence

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from metarepro.publish import text
from metarepro.publish.figures.style import Style


def by_run(runs: pd.DataFrame, column: str) -> pd.DataFrame:
    """For each run number and algorithm, the mean of `column` over the problems."""
    return runs.pivot_table(index="run", columns="algorithm", values=column, sort=False)


def averages(
    panels: Mapping[str, Sequence[pd.DataFrame]],
    style: Style,
    kinds: Sequence[str] = (),
    *,
    same_scale: bool = False,
) -> Figure:
    """The mean of each column, with two standard errors either side.

    A panel may have a second frame, drawn hollow; `kinds` then names the two.
    """
    with style.context():
        figure = style.figure(0.33, wide=True) if len(panels) > 1 else style.figure(0.7, wide=False)
        axes = figure.subplots(1, len(panels), sharex=same_scale, sharey=True, squeeze=False)[0]
        for ax, (label, frames) in zip(axes, panels.items(), strict=True):
            for hollow, frame in enumerate(frames):
                for row, name in enumerate(frame):
                    colour = style.line(name)["color"]
                    look = {"color": colour, "mfc": "white" if hollow else colour, "mew": 0.8, "ms": 3.5}
                    ax.errorbar(
                        frame[name].mean(), row, xerr=2 * frame[name].sem(), marker="o", capsize=0, **look
                    )
            ax.set_xlabel(label)
            ax.grid(axis="y", color="0.92", linewidth=0.5)
            ax.xaxis.set_major_locator(MaxNLocator(4))
        axes[0].set_yticks(range(frames[0].shape[1]), map(text.plot, frames[0]))
        axes[0].invert_yaxis()
        if kinds:
            handles = [Line2D([], [], ls="", marker="o", color="k", mfc=face, mew=0.8) for face in "kw"]
            figure.legend(handles, kinds, loc="outside upper right", ncols=2, handlelength=1)
    return figure
