"""Tables that set our results beside numbers quoted from a paper."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from metarepro.analysis import summary
from metarepro.analysis.designs import recompute_designs
from metarepro.problems import problem
from metarepro.publish.tables.kinds import STATISTICS
from metarepro.publish.tables.table import Quoted, Row, Table

_SOURCES = (
    "Printed rows are the paper's own results, and quoted rows those that it takes from the literature; "
    "we ran neither. No winner is marked, as the sources differ in protocol and in formulation."
)


def _source(note: str) -> str:
    return "Quoted" if "quoted" in note else "Printed"


def forms(runs: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """One design problem's runs, by the name of their formulation."""
    names = runs.problem_variant.str.removesuffix(" form").replace("", "standard")
    return dict(list(runs.groupby(names, sort=False)))


def statistics(forms: Mapping[str, pd.DataFrame], printed: pd.DataFrame, style: str) -> Table:
    """Our statistics on each form of a problem, then those of one printed table."""
    columns = {key: name for key, name in STATISTICS.items() if key in set(printed.statistic)}
    styles = dict.fromkeys(columns.values(), style) | {"SD": ".2E"}
    rows = []
    for form, runs in forms.items():
        for algorithm, found in summary.summarize(runs).iterrows():
            values = {name: found[key] for key, name in columns.items()} | {"Feasible runs": found.feasible}
            rows.append(Row((f"Ours, {form}", algorithm), values, styles))
    theirs = [
        Row(
            (_source(cells.note.iloc[0]), algorithm),
            {columns[c.statistic]: Quoted(c.printed) for c in cells.itertuples()},
        )
        for algorithm, cells in printed.groupby("algorithm", sort=False)
    ]
    return Table(["Source", "Algorithm"], rows + theirs, [_SOURCES])


def designs(forms: Mapping[str, pd.DataFrame], printed: pd.DataFrame, style: str) -> Table:
    """Our best design for each form of a problem, then the printed ones, all held to the standard form."""
    standard = problem(f"engineering/{printed.problem.iloc[0]}")
    styles = dict.fromkeys(standard.variables, "#.5g") | {"Objective": style}
    rows = []
    for form, runs in forms.items():
        for algorithm, best in summary.best_runs(runs).iterrows():
            broken = np.flatnonzero(~(standard.constraint_values(best.x) <= 0))
            verdict = {"Objective": best.best, "Breaks": ", ".join(f"g{k + 1}" for k in broken) or "none"}
            rows.append(
                Row(
                    (f"Ours, {form}", algorithm),
                    dict(zip(standard.variables, best.x, strict=True)) | verdict,
                    styles,
                )
            )
    for design, note in zip(recompute_designs(printed).itertuples(), printed.note, strict=True):
        variables = dict(zip(standard.variables, map(Quoted, design.variables.split(";")), strict=True))
        verdict = {"Objective": Quoted(design.printed_objective), "Breaks": design.breaks or "none"}
        rows.append(Row((_source(note), design.algorithm), variables | verdict))
    note = (
        "Breaks lists the standard form's constraints that a design violates, allowing for printed rounding."
    )
    return Table(["Source", "Algorithm"], rows, [_SOURCES, note])


def recomputed(designs: pd.DataFrame) -> Table:
    """Printed designs under the standard form of their problem."""
    rows = [
        Row(
            (design.problem.replace("_", " ").capitalize(), design.algorithm),
            {
                "Printed": Quoted(design.printed_objective),
                "Recomputed": design.objective,
                "Agrees": "yes" if design.gives_printed else "no",
                "Breaks": design.breaks or "none",
                "Not discrete": design.off_grid or "none",
                "Valid under": design.fits_form.replace("_", " ") or "none",
            },
            ".7g",
        )
        for design in recompute_designs(designs).itertuples()
    ]
    note = (
        "The designs are quoted from our copy of the paper. Each variable may be off by one in its last "
        "digit. The last column names the first of our formulations under which the design is feasible and "
        "gives its printed objective."
    )
    return Table(["Problem", "Algorithm"], rows, [note])
