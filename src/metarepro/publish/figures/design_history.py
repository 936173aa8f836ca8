"""What a recorded run did on a design problem."""

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from metarepro.problems import problem
from metarepro.publish import text
from metarepro.publish.figures.axes import count_axis, error_axis
from metarepro.publish.figures.style import Style, nth_line


def design_history(run: pd.Series, style: Style, member: int = 0) -> Figure:
    """The points visited, the cheapest member's variables, one member's x₁, and the best value."""
    design, colour = problem(run.problem), style.line(run.algorithm)["color"]
    x = np.array([np.stack(population) for population in run.history_population])
    cheapest = x[np.arange(len(x)), [np.argmin(costs) for costs in run.history_costs]]
    first, second = map(text.plot, design.variables[:2])
    with style.context():
        figure = style.figure(0.25, wide=True)
        history, variables, trajectory, curve = figure.subplots(1, 4, width_ratios=(1, 1.15, 1, 1))

        history.plot(*np.unique(x[..., :2].reshape(-1, 2), axis=0).T, ".", color="0.45", markersize=2.5)
        history.plot(*run.x[:2], "*", color="#D55E00", markersize=8)
        history.set(title="Search history", xlabel=first, ylabel=second)

        shares = ((cheapest - design.lower) / (design.upper - design.lower)).T
        shades = sns.color_palette("crest", as_cmap=True)
        image = variables.imshow(shares, aspect="auto", cmap=shades, vmin=0, vmax=1, interpolation="none")
        variables.set_yticks(range(design.dim), map(text.plot, design.variables))
        variables.set(title="Variables of the best member", xlabel="Iteration")
        figure.colorbar(image, ticks=[0, 1], pad=0.03).set_ticklabels(["min", "max"])

        trajectory.plot(x[:, member, 0], color=colour)
        trajectory.set(title=f"Trajectory of member {member + 1}", xlabel="Iteration", ylabel=first)

        feasible = np.isfinite(run.curve)
        curve.step(run.curve_evaluations[feasible], run.curve[feasible], where="post", color=colour)
        if not feasible.any():
            curve.text(0.5, 0.75, "No feasible\ndesign found", transform=curve.transAxes, ha="center")
        curve.axhline(run.optimum, color="0.55", linestyle=(0, (3, 1.5)))
        curve.set(title="Best feasible value", xlabel="Evaluations", xlim=(0, run.evaluations))
        for ax in (variables, trajectory, curve):
            count_axis(ax)
        for axis in (history.xaxis, history.yaxis, trajectory.yaxis, curve.yaxis):
            axis.set_major_locator(MaxNLocator(4))
        if feasible.any() and run.curve[feasible].max() > 20 * run.optimum > 0:
            curve.set_yscale("log")
    return figure


def constraint_history(run: pd.Series, style: Style) -> Figure:
    """The cheapest member's value and constraints over the iterations; without constraints, its variables."""
    design = problem(run.problem)
    cheapest = [
        design.on_grid(x[np.argmin(costs)])
        for x, costs in zip(run.history_population, run.history_costs, strict=True)
    ]
    gaps = (design(cheapest) - run.optimum) * (-1 if run.maximize else 1)
    feasible = np.array([design.violation(x) <= 0 for x in cheapest])
    with style.context():
        figure = style.figure(0.33, wide=True)
        curve, details = figure.subplots(1, 2)
        gaps = np.where(feasible, gaps, np.nan)
        curve.plot(error_axis(curve, gaps)(gaps), color=style.line(run.algorithm)["color"])
        curve.set(title="(a) Convergence", ylabel="Distance from the best known value")
        if design.constrained:
            series = np.transpose([design.constraint_values(x) for x in cheapest])
            names = [f"g{k + 1}" for k in range(len(series))]
            details.set_yscale("symlog", linthresh=1e-3)
            details.yaxis.get_major_locator().set_params(numticks=7)
            details.axhline(0, color="0.7", linewidth=0.5, zorder=0)
            details.set(title="(b) Constraints", ylabel="Value (feasible up to 0)")
        else:
            series, names = np.transpose(cheapest), design.variables
            details.set(title="(b) Variables", ylabel="Value")
        for k, (name, values) in enumerate(zip(names, series, strict=True)):
            details.plot(values, label=text.plot(name), **nth_line(k))
        details.legend(loc="center left", bbox_to_anchor=(1, 0.5))
        for ax in (curve, details):
            ax.set(xlabel="Iteration", xlim=(0, len(cheapest) - 1))
    return figure
