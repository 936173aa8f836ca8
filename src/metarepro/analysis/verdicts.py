"""A verdict on each number that a paper prints. docs/verdicts.md explains the rule."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from metarepro.analysis.arithmetic import beyond_optimum
from metarepro.analysis.plausible import plausible_range
from metarepro.analysis.printed import interval
from metarepro.analysis.summary import mean_and_std
from metarepro.core.jit import Array

VERDICTS = ("reproduced", "solved", "close", "ours_better", "ours_worse", "not_comparable", "impossible")
COLUMNS = [
    "table",
    "problem",
    "dim",
    "algorithm",
    "statistic",
    "variant",
    "basis",
    "printed",
    "ours",
    "verdict",
    "reason",
]
ACCEPTED = ["least", "most"]  # the ends of the plausible range, where a number was compared with it
SOLVED, CLOSE_FACTOR, CLOSE_SHARE = 1e-8, 2, 0.01
FAR_APART = 10  # errors that a wide range lets agree are pointed out beyond this factor
FEWEST_RUNS = 5
DIFFERENT = ("ours_better", "ours_worse")
UNJUDGED = ("not_comparable", "impossible")
GROUPS = {  # as a summary counts them
    "agree": ["reproduced", "solved"],
    "close": ["close"],
    "differ": list(DIFFERENT),
    "impossible": ["impossible"],
    "not judged": ["not_comparable"],
}
BASES = ["stated", "assumed", "inferred"]  # from the strongest to the weakest
NOT_RUN = "Not run here"
DOUBTS = {"suspect": "The printed number is marked suspect", "repaired": "The printed number was repaired"}
QUICK_REASON = "Quick scale: too few and too short runs for a verdict."

# Printed means of other things than the objective: our column, and whether more is better.
OTHER_MEANS = {
    "accuracy_mean": ("accuracy", True),
    "features_mean": ("features", False),
    "runtime_mean": ("cpu_seconds", False),
}

CELL = ["table", "problem", "dim", "algorithm"]
NUMBER = [*CELL, "statistic"]  # these tell one printed number from another
_ROUND_OFF = 1e-13  # of a value's size: what the order of a sum can change


class Sample(NamedTuple):
    """Our final values for one cell of a table."""

    values: Array  # of the feasible runs
    runs: int
    optimum: float = np.nan
    maximize: bool = False

    @classmethod
    def of(cls, runs: pd.DataFrame) -> "Sample":
        values = runs.best.to_numpy()[runs.feasible.to_numpy(bool)]
        return cls(values, len(runs), runs.optimum.iloc[0], runs.maximize.iloc[0])

    @property
    def sign(self) -> int:
        return -1 if self.maximize else 1

    def statistic(self, name: str) -> float:
        if not len(self.values):
            return np.nan
        return mean_and_std(self.values)[0] if name == "mean" else self.sign * (self.sign * self.values).min()

    def plausible(self, statistic: Literal["mean", "best"]) -> tuple[float, float]:
        """The range of values that as many runs again could plausibly report."""
        costs = self.sign * self.values
        finite = costs[np.isfinite(costs)] if np.isfinite(costs).any() else np.zeros(1)
        # With no optimum known, errors count from as far below our best as our worst is above it.
        floor = finite.min() - np.ptp(finite) if np.isnan(self.optimum) else self.sign * self.optimum
        floor = min(floor, finite.min())
        ends = floor + np.array(plausible_range(costs - floor, statistic, self.runs))
        low, high = sorted(self.sign * (ends + _ROUND_OFF * np.abs(ends) * [-1, 1]))
        return low, high


def digits_apart(*numbers: float) -> int:
    """Enough significant digits to tell these numbers from each other."""
    values = set(numbers)
    apart = [len({f"{each:.{k}g}" for each in values}) == len(values) for k in range(17)]
    return next((k for k in range(4, 17) if apart[k - 1] and apart[k]), 17)


def is_one_value(least: float, most: float) -> bool:
    """Whether a plausible range is no wider than round-off."""
    return least == most or bool(np.isfinite(most - least) and most - least <= 10 * _ROUND_OFF * abs(most))


def _from_to(low: float, high: float, printed: float) -> str:
    digits = digits_apart(low, high, printed)
    return f"{low:.{digits}g} to {high:.{digits}g}"


def _range_in_words(statistic: str, ours: Sample, least: float, most: float, printed: float) -> str:
    if is_one_value(least, most):
        return f"a {statistic} of {ours.runs} runs like ours is all but certain to be {most:.10g}"
    return f"a {statistic} of {ours.runs} runs like ours plausibly lies from {_from_to(least, most, printed)}"


def compare(printed: str, statistic: Literal["mean", "best"], ours: Sample) -> tuple[str, str]:
    """The verdict and the reason for a printed number that is possible and comparable."""
    (low, high), value = interval(printed), ours.statistic(statistic)
    least, most = ours.plausible(statistic)
    span = _range_in_words(statistic, ours, least, most, float(printed))
    nearest = min(max(value, low), high)  # the printed number gets the benefit of its rounding
    our_error, their_error = (max(ours.sign * (each - ours.optimum), 0.0) for each in (value, nearest))
    literal = f"{max(ours.sign * (float(printed) - ours.optimum), 0.0):.3g}"
    rounded = ", allowing for its rounding" * (literal != f"{their_error:.3g}")
    errors = f"{our_error:.3g} (ours) and {their_error:.3g} (printed{rounded})"
    smaller, larger = sorted((our_error, their_error))

    if low <= most and least <= high:
        reason = f"{span.capitalize()}."
        if not least <= float(printed) <= most and low < high:
            reason += (
                f" The printed digits stand for anything from {_from_to(low, high, low)}, which meets that."
            )
        if larger > FAR_APART * smaller:
            reason += (
                f" The errors, {errors}, are over {FAR_APART} times apart, but our own runs spread as "
                "widely, so this agreement is weak evidence."
            )
        return "reproduced", reason
    if np.isnan(ours.optimum):
        if abs(value - nearest) <= CLOSE_SHARE * abs(nearest):
            return "close", f"The values are within 1%, but {span}."
        sizes = "Ours is"
    else:
        if larger < SOLVED:
            return "solved", f"Both errors are under 1e-8: {errors}."
        if larger <= CLOSE_FACTOR * smaller:
            return "close", f"The errors, {errors}, are within a factor of 2, but {span}."
        sizes = f"The errors are {our_error:.3g} (ours) and {literal} (printed), so ours is"
    better = "better" if ours.sign * value < ours.sign * nearest else "worse"
    return f"ours_{better}", f"{sizes} {better}; {span}."


def kind_of(cell: Any) -> Literal["mean", "best"]:
    """How a printed number sums up its runs."""
    return "best" if cell.statistic == "best" else "mean"


def _as_measured(runs: pd.DataFrame, statistic: str) -> pd.DataFrame:
    """The runs, with the quantity that the statistic is about in the place of their values."""
    if statistic not in OTHER_MEANS:
        return runs
    column, maximize = OTHER_MEANS[statistic]
    return runs.assign(best=runs[column], maximize=maximize, optimum=np.nan)


def _remarks(cell: Any, kind: str) -> list[str]:
    """What the cell's note says after `kind:`."""
    return [each.partition(": ")[2] for each in cell.note.split("; ") if each.startswith(f"{kind}: ")]


def obstacles(runs: pd.DataFrame) -> list[str]:
    """Why these runs cannot judge a paper, if they cannot."""
    return list(filter(None, dict.fromkeys(runs.get("not_comparable", ()))))


def _first_label(cell: Any, runs: pd.DataFrame | None) -> tuple[str, str]:
    for remark in _remarks(cell, "impossible"):
        return "impossible", f"In our copy of the paper: {remark}."
    if runs is None:
        quoted = [remark for remark in cell.note.split("; ") if remark.startswith("quoted")]
        return "not_comparable", f"{NOT_RUN}: the paper has it {quoted[0]}." if quoted else f"{NOT_RUN}."
    if cell.statistic == "runtime_mean":
        return "not_comparable", "The paper timed other code on another machine."
    ours = Sample.of(runs)
    if beyond_optimum(cell.printed, ours.optimum, ours.sign):
        return optimum_verdict(runs.problem.iloc[0], ours.optimum)
    if reasons := obstacles(runs):
        return "not_comparable", " ".join(reasons)
    return compare_feasible(cell.printed, kind_of(cell), ours)


def optimum_verdict(problem: str, optimum: float) -> tuple[str, str]:
    """For a number that is better than the optimum."""
    if not problem.startswith("engineering/"):
        return "impossible", f"It is better than the function's optimum, {optimum:.10g}."
    return "not_comparable", (
        f"It is better than the best known feasible value of this formulation, {optimum:.10g}, "
        "so the paper's formulation or its handling of constraints differs."
    )


def compare_feasible(printed: str, statistic: Literal["mean", "best"], ours: Sample) -> tuple[str, str]:
    """As `compare`, if enough of our runs ended feasible."""
    if len(ours.values) < FEWEST_RUNS:
        if len(ours.values) == ours.runs:
            return "not_comparable", f"We made only {ours.runs} runs, and a verdict needs {FEWEST_RUNS}."
        return "not_comparable", f"Only {len(ours.values)} of our {ours.runs} runs ended feasible."
    verdict, reason = compare(printed, statistic, ours)
    if len(ours.values) < ours.runs:
        reason += f" Only our {len(ours.values)} feasible runs count."
    return verdict, reason


def judge_cell(cell: Any, runs: pd.DataFrame | None) -> tuple[str, str]:
    """The first label that applies to one of `matches`, and the reason, with any doubt about the number."""
    verdict, reason = _first_label(cell, runs)
    doubts = [f"{words}: {remark}." for kind, words in DOUBTS.items() for remark in _remarks(cell, kind)]
    return verdict, " ".join([reason, *doubts])


def judged_cells(printed: pd.DataFrame) -> pd.DataFrame:
    """Each printed mean, or the best value where no mean is printed."""
    cells = printed[printed.statistic.isin(["mean", "best", *OTHER_MEANS])]
    has_mean = (cells.statistic == "mean").groupby([cells[key] for key in CELL]).transform("any")
    return cells[(cells.statistic != "best") | ~has_mean]


def matches(printed: pd.DataFrame, runs: pd.DataFrame) -> Iterator[tuple[Any, pd.DataFrame | None]]:
    """Each judged cell with every set of our runs that answers it, or with None.

    `runs` has the columns of `Publication.runs`.
    """
    answers: dict[tuple[str, str, str], list[tuple[str, int]]] = {}
    codes = runs.groupby(["experiment", "problem", "dim", "algorithm"], sort=False).ngroup().to_numpy()
    order, ends = codes.argsort(kind="stable"), np.append(0, np.bincount(codes).cumsum())
    firsts = runs[["printed_tables", "printed_problem", "printed_algorithm", "dim"]].iloc[order[ends[:-1]]]
    for k, (tables, problem, algorithm, dim) in enumerate(firsts.to_numpy().tolist()):
        for table in tables:
            answers.setdefault((table, problem, algorithm), []).append((str(dim), k))
    ordered = runs.iloc[order]
    block = cache(lambda k: ordered.iloc[ends[k] : ends[k + 1]])  # most sets answer no cell
    for cell in judged_cells(printed).itertuples():
        found = answers.get((cell.table, cell.problem, cell.algorithm), [])
        blocks = [_as_measured(block(k), cell.statistic) for dim, k in found if cell.dim in ("", dim)]
        for each in blocks or [None]:
            yield cell, each


def verdicts(printed: pd.DataFrame, runs: pd.DataFrame, *, quick: bool = False) -> pd.DataFrame:
    """A row for each judged cell and each variant that we ran of it: `COLUMNS`, both errors, our range."""
    rows = []
    for cell, block in matches(printed, runs):
        row = {key: getattr(cell, key) for key in (*NUMBER, "printed")} | {
            "variant": "",
            "basis": "stated",
        }
        if block is not None:
            sample = Sample.of(block)
            row |= {key: block[key].iloc[0] for key in ("variant", "basis")}
            row["ours"] = sample.statistic(kind_of(cell))
            for side in ("printed", "ours"):
                row[f"{side}_error"] = sample.sign * (float(row[side]) - sample.optimum)
        row["verdict"], row["reason"] = ("not_comparable", QUICK_REASON) if quick else judge_cell(cell, block)
        if row["verdict"] not in UNJUDGED:
            row |= zip(ACCEPTED, sample.plausible(kind_of(cell)), strict=True)
        rows.append(row)
    return pd.DataFrame(rows, columns=[*COLUMNS, "printed_error", "ours_error", *ACCEPTED])


def unjudged(
    printed: pd.DataFrame, ours: Mapping[tuple[str, str, str], float], reason: str, variant: str
) -> pd.DataFrame:
    """Rows for printed numbers that we cannot confirm, with ours by (problem, algorithm, statistic)."""
    keys = zip(printed.problem, printed.algorithm, printed.statistic, strict=True)
    values = [ours.get(key, np.nan) for key in keys]
    rows = printed.assign(
        variant=variant, basis="assumed", ours=values, verdict="not_comparable", reason=reason
    )
    return rows[COLUMNS]


def counted(rows: pd.DataFrame, proposes: list[str]) -> pd.DataFrame:
    """The rows that count, with their `side`: the paper's `own` algorithms, or its `rivals`.

    Inferred rows stay out. A printed number counts once: by its first row of the strongest basis.
    """
    kept = rows[rows.basis != "inferred"]
    if set(NUMBER) <= set(rows):
        kept = kept.sort_values("basis", key=lambda bases: bases.map(BASES.index), kind="stable")
        kept = kept.drop_duplicates(NUMBER)
    return kept.assign(
        side=["own" if each.partition("[")[0] in proposes else "rivals" for each in kept.algorithm]
    )


def scorecard(rows: pd.DataFrame, proposes: list[str]) -> pd.DataFrame:
    """Of the rows that are `counted`, how many have each verdict on each side."""
    kept = counted(rows, proposes)
    counts = pd.crosstab(kept.side.to_numpy(), kept.verdict.to_numpy())
    return counts.reindex(index=["own", "rivals"], columns=VERDICTS, fill_value=0)
