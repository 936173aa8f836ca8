"""Tables and figures of bearing fault diagnosis. Runs are those of the `faults` problems."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from metarepro.problems import faults
from metarepro.problems.bearing import energies
from metarepro.publish import text
from metarepro.publish.figures.style import Style
from metarepro.publish.tables.table import Row, Table

FAULT_NAMES = [fault.replace("_", " ").capitalize() for fault in faults.FAULTS]


def _member(name: str) -> str:
    return name.removeprefix("faults/")


def describe(name: str) -> str:
    return faults.describe(_member(name))


def with_predictions(runs: pd.DataFrame) -> pd.DataFrame:
    """Adds each run's `predicted` and `true` test classes, and a column of accuracy for each fault."""
    networks = {name: faults.build(_member(name), 0) for name in runs.problem.unique()}
    predicted = np.array([networks[run.problem].predict(run.x) for run in runs.itertuples()])
    true = np.array([networks[name].truth for name in runs.problem])
    right = (predicted == true).reshape(len(runs), len(FAULT_NAMES), -1).mean(axis=2)
    return runs.assign(
        predicted=list(predicted), true=list(true), **dict(zip(FAULT_NAMES, right.T, strict=True))
    )


def feature_table(name: str) -> Table:
    """The first three training samples of each fault."""
    rows = [
        Row((fault, str(k + 1)), {f"F{j + 1}": share for j, share in enumerate(samples[k])})
        for fault, samples in zip(FAULT_NAMES, faults.features(_member(name)), strict=True)
        for k in range(3)
    ]
    note = "Each feature is a component's share of the energy. The last one that is not 0 is the residue's."
    return Table(["Fault", "Sample"], rows, [note])


def accuracy_table(runs: pd.DataFrame) -> Table:
    """For one problem's runs, with their predictions."""
    by_model = runs.groupby("algorithm", sort=False)
    rows = [Row(("Training error", "Mean"), by_model.best.mean(), ".4f", "lowest")]
    rows += [
        Row(("Accuracy (%)", name), 100 * by_model[name].mean(), ".2f", "highest") for name in FAULT_NAMES
    ]
    rows.append(Row(("Accuracy (%)", "All faults"), 100 * by_model.accuracy.mean(), ".2f", "highest"))
    rows.append(Row(("Accuracy (%)", "SD over the runs"), 100 * by_model.accuracy.std(), ".2f"))
    return Table(["Quantity", "Of"], rows, ["Accuracy is on the test samples. Bold marks the best of a row."])


def decomposition(name: str, style: Style) -> Figure:
    """The first training window of the outer race's signal, its components, and their energies."""
    signal, rate = faults.vibration(_member(name), faults.FAULTS[0])
    window = energies.windows(signal)[0][0]
    parts = [part for part in energies.decompose(window) if part.any()]
    labels = ["Signal", *(f"IMF {k}" for k in range(1, len(parts))), "Residue"]
    with style.context():
        figure = style.figure(0.62, wide=True)
        grid = figure.add_gridspec(len(labels), 2, width_ratios=(5, 1))
        for k, (label, values) in enumerate(zip(labels, [window, *parts], strict=True)):
            ax = figure.add_subplot(grid[k, 0])
            ax.plot(1e3 * np.arange(len(window)) / rate, values, color="#0072B2" if k else "k", linewidth=0.5)
            ax.set(ylabel=label, xmargin=0)
            ax.locator_params(axis="y", nbins=2)
            ax.tick_params(labelbottom=k == len(parts))
        ax.set_xlabel("Time (ms)")
        shares, bars = energies.energy_shares(window)[: len(parts)], figure.add_subplot(grid[1:, 1])
        bars.bar_label(bars.barh(range(len(parts)), shares, 0.5, color="#0072B2"), fmt="%.3f", padding=2)
        bars.set(
            xlabel="Share of the energy",
            yticks=[],
            ylim=(len(parts) - 0.6, -0.4),
            xlim=(0, 1.45 * shares.max()),
        )
        figure.align_ylabels()
    return figure


def predictions(runs: pd.DataFrame, style: Style) -> Figure:
    """A panel for each algorithm's first run: the class that it gives each test sample."""
    firsts = runs[runs.run == 1]
    columns = min(len(firsts), 2)
    lines = -(-len(firsts) // columns)
    with style.context():
        figure = style.figure((0.28 * lines + 0.32) / columns, wide=columns > 1)
        axes = figure.subplots(lines, columns, sharex=True, sharey=True, squeeze=False).ravel()
        right: Any = {"marker": "o", "color": "0.45", "markersize": 2, "linestyle": ""}
        wrong: Any = {"marker": "X", "color": "#D55E00", "markersize": 4.5, "linestyle": ""}
        for ax, run in zip(axes, firsts.itertuples(), strict=False):
            numbers, hits = np.arange(1, len(run.true) + 1), run.predicted == run.true
            ax.step(numbers, run.true, where="mid", color="0.9", linewidth=5, solid_capstyle="round")
            ax.plot(numbers[hits], run.predicted[hits], **right)
            ax.plot(numbers[~hits], run.predicted[~hits], **wrong)
            ax.set_title(f"{text.plot(run.algorithm)}: {hits.sum()} of {len(hits)} right")
        axes[0].set_yticks(range(len(FAULT_NAMES)), FAULT_NAMES)
        axes[0].set_ylim(-0.4, len(FAULT_NAMES) - 0.6)
        for ax in axes[-columns:]:
            ax.set_xlabel("Test sample")
        handles = [Line2D([], [], color="0.9", linewidth=5), Line2D([], [], **right), Line2D([], [], **wrong)]
        figure.legend(
            handles, ["True fault", "Right", "Wrong"], loc="outside upper center", ncols=3, handlelength=1.5
        )
    return figure
