"""Each kind of table that a study file can declare."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from metarepro.analysis import summary
from metarepro.analysis.comparison import case_ranks
from metarepro.analysis.measures import DIGITS, tie_format
from metarepro.analysis.ranks import friedman, quade
from metarepro.core.errors import InputError
from metarepro.publish import comparison
from metarepro.publish.section.naming import part_title
from metarepro.publish.section.shown import Shown
from metarepro.publish.tables import beside_printed, best_designs, contrasts, kinds, scores, significance
from metarepro.publish.tables.table import Row, Table, csv_text
from metarepro.study.declarations import TableDeclaration
from metarepro.study.selection import OWN_DIMS

# A measure, as in "the mean of the ...", and its number format if it has its own.
MEASURES = {
    "value": ("final value", None),
    "error": ("final error", None),
    "cpu_time": ("CPU time of a run in milliseconds", ".2f"),
    "accuracy": ("accuracy", ".4f"),
    "features": ("number of selected features", ".2f"),
}
_TESTS = {"friedman": friedman, "quade": quade}
_ALL_PAIRS_UP_TO = 10  # algorithms; the 190 pairs of twenty fill seven pages for each dimension


def _measured(runs: pd.DataFrame, declaration: TableDeclaration) -> pd.DataFrame:
    """The runs with the declared measure in the place of their final value."""
    measure = declaration.measure
    if style := declaration.number_format or MEASURES[measure][1]:
        runs = runs.assign(number_format=style)
    if measure == "value":
        return runs
    if measure == "cpu_time":
        return runs.assign(best=1e3 * runs.cpu_seconds, maximize=False, feasible=True)
    column = "optimum" if measure == "error" else measure
    for label in runs.label[runs[column].isna()] if column in runs else runs.label:
        raise InputError(
            f"{label} has no {column}, which `measure: {measure}` needs. Choose other `problems`."
        )
    values = summary.final_errors(runs) if measure == "error" else runs[measure].astype(float)
    return runs.assign(best=values, maximize=measure == "accuracy")


def _statistics(runs: pd.DataFrame, declaration: TableDeclaration, first: str, *shows: str) -> Table:
    blocks = kinds.by(_measured(runs, declaration), "label")
    return kinds.statistics(
        blocks, [declaration.heading], shows=declaration.shows or shows, ranked=declaration.ranked
    )


def _averages(runs: pd.DataFrame, declaration: TableDeclaration, first: str) -> Table:
    runs, (statistic,) = _measured(runs, declaration), declaration.shows or ["mean"]
    if runs.maximize.nunique() > 1 or not runs.feasible.all():
        raise InputError(
            "The kind averages needs feasible runs, all minimised or all maximised. Use summary."
        )
    values = {
        label: summary.summarize(block)[statistic] for label, block in runs.groupby("label", sort=False)
    }
    best = "lowest" if statistic == "std" else best_designs.aim(runs)
    return kinds.with_average(pd.DataFrame(values).T, declaration.heading, runs.number_format.iloc[0], best)


def _rank_rule(runs: pd.DataFrame) -> str:
    ties = "agree to 12 digits" if tie_format(runs) == DIGITS else "look equal in their table"
    feasible = "by their share of feasible runs, and then " * (not runs.feasible.all())
    return f"On each problem, algorithms are ranked {feasible}by their mean; means that {ties} share a rank."


def _ranks(runs: pd.DataFrame, declaration: TableDeclaration, first: str) -> Table:
    ranked = case_ranks(runs)
    rows = [
        Row(("Mean rank",), ranked.mean(), ".2f", "lowest"),
        Row(("Place",), ranked.mean().rank(method="min"), "g", "lowest"),
    ]
    notes = [_rank_rule(runs)]
    if ranked.shape[1] > 2 and len(ranked) > 1 and not np.isnan((test := friedman(ranked)).p_value):
        notes.append(
            f"Friedman's χ² = {test.statistic:.2f} over {len(ranked)} problems, p = {test.p_value:.2g}."
        )
    return Table(["Statistic"], rows, notes)


def _groups(runs: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return kinds.group_means(
        runs.assign(group=runs.group.replace("", "other" if runs.group.any() else "all"))
    )


def _rank_scores(runs: pd.DataFrame, declaration: TableDeclaration, first: str) -> Table:
    table = kinds.rank_scores(_groups(runs), _TESTS[declaration.test])
    weighted = ["A score is a rank times the rank of its problem's range."] * (declaration.test == "quade")
    return replace(table, notes=[best_designs.BOLD, _rank_rule(runs), *weighted])


def _rank_tests(runs: pd.DataFrame, declaration: TableDeclaration, first: str) -> Table:
    table = kinds.rank_tests(_groups(runs), {"Friedman": friedman, "Quade": quade})
    return replace(table, notes=["Friedman's statistic is chi-square, corrected for ties; Quade's is F."])


def _paired(
    runs: pd.DataFrame, declaration: TableDeclaration, first: str, build: Callable[..., Table]
) -> Table:
    rivals = [name for name in runs.algorithm.unique() if name != first]
    tests = significance.paired_tests(runs.assign(group=runs.group.replace("", "other")), first)
    table = build(tests, first, rivals)
    return (
        table
        if runs.group.any() or build is significance.per_problem
        else replace(table, rows=table.rows[-1:])
    )


def _designs(runs: pd.DataFrame, declaration: TableDeclaration, first: str) -> Table:
    style = declaration.number_format or "#.8g"
    return best_designs.with_constraints(kinds.by(runs, "label"), ["Problem"], style)


@dataclass(frozen=True)
class Kind:
    caption: str  # without its full stop. It may name the {measure} and the {first} algorithm
    build: Callable[[pd.DataFrame, TableDeclaration, str], Table] | None  # from one part's runs


KINDS = {
    "mean_std": Kind(
        "Mean and standard deviation of the {measure}", lambda *of: _statistics(*of, "mean", "std")
    ),
    "best_worst_median": Kind(
        "Best, worst and median of the {measure}", lambda *of: _statistics(*of, "best", "worst", "median")
    ),
    "summary": Kind(
        "Statistics of the {measure}", lambda *of: _statistics(*of, "best", "mean", "worst", "std")
    ),
    "averages": Kind("The {measure} on each problem: {statistic} of the runs", _averages),
    "wilcoxon": Kind(
        "Wilcoxon rank-sum tests of {first} against each rival",
        lambda runs, declaration, first: contrasts.wilcoxon(runs, first, declaration.heading),
    ),
    "effects": Kind(
        "Effect sizes of {first} against each rival",
        lambda runs, declaration, first: contrasts.effect_sizes(runs, first, declaration.heading),
    ),
    "signed_rank": Kind(
        "Wilcoxon signed-rank tests of {first} against each rival, with runs paired by their number",
        partial(_paired, build=significance.per_problem),
    ),
    "signed_rank_totals": Kind(
        "Wins, ties and losses of {first} in signed-rank tests", partial(_paired, build=significance.tally)
    ),
    "wins": Kind("Wins, ties and losses of every pair", lambda runs, *_: comparison.wins(runs)),
    "ranks": Kind("Friedman mean ranks", _ranks),
    "rank_scores": Kind("Ranks on each problem", _rank_scores),
    "friedman": Kind("Tests of whether the algorithms differ", _rank_tests),
    "post_hoc": Kind("Post-hoc tests of the mean ranks", lambda runs, *_: comparison.post_hoc(runs)),
    "designs": Kind("The best design of each algorithm", _designs),
    "runtime": Kind("The mean cost of one run", None),  # `Publication` knows the energy assumptions
    "score": Kind("The competition's own score", None),  # of all dimensions together
    "beside_printed": Kind("Our means beside the published ones", None),
    "printed_tests": Kind("Tests of our runs against the published means and deviations", None),
}
WITH_PRINTED = {"beside_printed": beside_printed.means, "printed_tests": beside_printed.tests}


def caption(shown: Shown, declaration: TableDeclaration) -> str:
    statistic = kinds.STATISTICS[(declaration.shows or ["mean"])[0]].lower().replace("sd", "SD")
    words = {"measure": MEASURES[declaration.measure][0], "first": shown.first, "statistic": statistic}
    return KINDS[declaration.kind].caption.format(**words)


def table(shown: Shown, declaration: TableDeclaration, printed: pd.DataFrame | None) -> Table:
    """Each dimension's table, one below the other. What holds of only some is noted with their names."""
    if declaration.kind == "score":
        return scores.score(shown.runs)
    if build := KINDS[declaration.kind].build:
        tables = {part: build(runs, declaration, shown.first) for part, runs in shown.parts.items()}
    else:
        tables = {part: WITH_PRINTED[declaration.kind](runs, printed) for part, runs in shown.parts.items()}
    first = next(iter(tables.values()))
    if len(tables) == 1:
        return first
    rows = [replace(row, keys=(part, *row.keys)) for part, each in tables.items() for row in each.rows]
    notes = [
        f"{part_title(part)}: " * (note.startswith(("Friedman's χ²", "Too few", "Differs:"))) + note
        for part, each in tables.items()
        for note in each.notes
    ]
    return replace(first, key_names=["D", *first.key_names], rows=rows, notes=list(dict.fromkeys(notes)))


def _pairs_with(content: Table, first: str) -> Table:
    note = f"Only the pairs with {first} are shown, corrected for all pairs. The CSV file has the rest."
    rows = [row for row in content.rows if first in row.keys[-2:]]
    return replace(content, rows=rows, notes=[*content.notes, note])


def for_print(content: Table, shown: Shown) -> Table:
    """Under the problems' titles, and more compact. A CSV file keeps the study file's labels."""
    if shown.item.declaration.kind == "wilcoxon":
        content = contrasts.signs_beside(content)
    if shown.item.declaration.kind == "post_hoc" and shown.runs.algorithm.nunique() > _ALL_PAIRS_UP_TO:
        content = _pairs_with(content, shown.first)
    titles = shown.titles
    columns = [k for k, name in enumerate(content.key_names) if name not in ("D", "Algorithm", "Against")]
    place = columns[1 if content.key_names[columns[0]] == "Group" else 0] if columns else None
    rows = [
        replace(
            row, keys=tuple(titles.get(key, key) if k == place else key for k, key in enumerate(row.keys))
        )
        for row in content.rows
    ]
    return replace(content, rows=rows)


def ranks_csv(shown: Shown) -> str:
    """`dim,algorithm,mean_rank`. The dimension is empty for problems that each have their own."""
    lines = []
    for part, runs in shown.parts.items():
        dim = (
            part
            if part != OWN_DIMS
            else runs.dim.iloc[0]
            if runs.dim.nunique() == 1 == len(shown.parts)
            else ""
        )
        lines += [(dim, name, rank) for name, rank in case_ranks(runs).mean().items()]
    return csv_text(["dim", "algorithm", "mean_rank"], lines)
