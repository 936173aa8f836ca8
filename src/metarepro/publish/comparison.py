"""The tables and figures of a general comparison. Each takes the runs of every experiment."""

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from metarepro.analysis import comparison, power
from metarepro.analysis.cells import Cells
from metarepro.analysis.pairs import ALPHA
from metarepro.analysis.ranks import friedman
from metarepro.analysis.summary import statistics
from metarepro.core.jit import Array
from metarepro.publish.figures import critical_difference as difference_figure
from metarepro.publish.figures import ecdf as ecdf_figure
from metarepro.publish.figures.style import Style
from metarepro.publish.tables import kinds as tables
from metarepro.publish.tables.table import Row, Table

CAPTIONS = {
    "summary": "Final values.",
    "ranks": "Mean ranks over the problems, and Friedman's test.",
    "post_hoc": "Post-hoc tests of the mean ranks.",
    "wins": "Wins, ties and losses, with effect sizes.",
    "effects": "The first algorithm against each other one, problem by problem.",
    "convergence": "The best value so far, against calls. Lines are medians, and bands the middle half.",
    "boxes": "Final results of the feasible runs. Whiskers reach from 5% to 95%.",
    "ecdf": "Targets reached. They are 51 errors from 1e2 to 1e-8, counted from the best run's value where "
    "no optimum is known.",
    "critical_difference": "Critical-difference diagram. A bar joins algorithms whose mean ranks the "
    "post-hoc tests do not tell apart at 5%.",
}


def _experiments(runs: pd.DataFrame) -> Iterator[tuple[tuple[str, ...], pd.DataFrame]]:
    """Each experiment's runs, under its name if there are several."""
    if runs.experiment.nunique() == 1:
        yield (), runs
    else:
        yield from (((name,), block) for name, block in runs.groupby("experiment", sort=False))


def _headings(runs: pd.DataFrame, *others: str) -> list[str]:
    return ["Experiment"] * (runs.experiment.nunique() > 1) + list(others)


def _remarks(runs: pd.DataFrame, say: Callable[[pd.DataFrame], str]) -> list[str]:
    """What there is to say of each experiment, under its name if there are several."""
    return [": ".join([*keys, remark]) for keys, own in _experiments(runs) if (remark := say(own))]


def _few_problems(runs: pd.DataFrame) -> list[str]:
    return _remarks(runs, lambda own: power.few_problems(comparison.case_ranks(own)))


def cases(runs: pd.DataFrame) -> tables.Blocks:
    return {
        (*keys, case): block
        for keys, own in _experiments(runs)
        for case, block in own.groupby("case", sort=False)
    }


def panels(runs: pd.DataFrame) -> tables.Blocks:
    """`cases` under short titles, which name the experiment only if a problem is in several."""
    blocks = cases(runs)
    titles_differ = len({keys[-1] for keys in blocks}) == len(blocks)
    return {("\n".join(keys[-1:] if titles_differ else keys),): block for keys, block in blocks.items()}


def warning(runs: pd.DataFrame) -> str:
    """Of unequal numbers of calls, in the first experiment that has them."""
    return next(filter(None, (comparison.unequal_calls(own) for _, own in _experiments(runs))), "")


def summary_of(cells: Cells, found: Mapping[str, Array], shows: Sequence[str], *notes: str) -> Table:
    """A row for each of these statistics on each case. `found` is like `analysis.summary.statistics`."""
    rows, several = [], cells.problems.experiment.nunique() > 1
    counted = (found["feasible"] < cells.counts).sum(axis=1) > 0
    for k, case in enumerate(cells.problems.itertuples()):
        keys, best = (case.experiment, case.case)[not several :], "highest" if case.maximize else "lowest"
        looks = {"std": (".2E", None), "feasible": (".0f", None)}
        for name in [*shows, *["feasible"] * int(counted[k])]:
            own = zip(cells.algorithms, found[name][k].tolist(), cells.counts[k], strict=True)
            values = {algorithm: value for algorithm, value, count in own if count}
            title = tables.STATISTICS.get(name, "Feasible runs")
            rows.append(Row((*keys, title), values, *looks.get(name, (case.number_format, best))))
    unsolved = bool(((found["feasible"] == 0) & (cells.counts > 0)).any())
    remarks = [tables.BOLD, *["Statistics are over the feasible runs."] * bool(counted.any())]
    remarks += ["A dash means that no run was feasible."] * unsolved
    return Table(_headings(cells.problems, "Problem", "Statistic"), rows, [*remarks, *notes])


def summary(runs: pd.DataFrame) -> Table:
    cells = Cells(runs, ["experiment", "case"])
    shows = ["best", "mean", "worst", "std"] if cells.counts.max() > 1 else ["mean"]
    return summary_of(cells, statistics(runs, cells), shows)


def mean_ranks(runs: pd.DataFrame) -> Table:
    rows, notes = [], ["Algorithms are ranked by their share of feasible runs, and then by those runs' mean."]
    for keys, own in _experiments(runs):
        ranked = comparison.case_ranks(own)
        rows.append(Row((*keys, "Mean rank"), ranked.mean(), ".2f", "lowest"))
        rows.append(Row((*keys, "Place"), ranked.mean().rank(method="min"), "g", "lowest"))
        if len(ranked) < 2 or len(ranked.columns) < 3 or np.isnan((test := friedman(ranked)).p_value):
            result = "no test, as it needs three algorithms, two problems and some difference"
        else:
            result = f"chi-square {test.statistic:.2f} over {len(ranked)} problems, p = {test.p_value:.2g}"
        notes.append(f"{keys[0] if keys else 'Friedman'}: {result}.")
    return Table(_headings(runs, "Statistic"), rows, notes + _few_problems(runs))


def _pairs_table(runs: pd.DataFrame, headings: list[str], rows: list[Row], *notes: str) -> Table:
    if not rows:
        return Table(["Algorithm"], [Row((runs.algorithm.iloc[0],), {"Against": "no other"})])
    return Table(_headings(runs, *headings), rows, list(notes))


def post_hoc(runs: pd.DataFrame) -> Table:
    rows = []
    for keys, own in _experiments(runs):
        ranked = comparison.case_ranks(own)
        p_values, means = comparison.post_hoc(ranked), ranked.mean().sort_values(kind="stable")
        for k, first in enumerate(means.index):
            for second in means.index[k + 1 :]:
                p_value = p_values.loc[first, second]
                values = {"Lead in mean rank": means[second] - means[first], "p (Holm)": p_value}
                values["Differ at 5%"] = "yes" if p_value < ALPHA else "no"
                rows.append(
                    Row((*keys, first, second), values, {"Lead in mean rank": ".2f", "p (Holm)": ".2E"})
                )
    note = "Two-sided z-tests, corrected for tied ranks, and by Holm's method for the number of pairs."
    return _pairs_table(runs, ["Algorithm", "Against"], rows, note, *_few_problems(runs))


def _rank_sums(runs: pd.DataFrame) -> comparison.Tester:
    return comparison.rank_sum_tester(comparison.samples(runs))


def wins_by(runs: pd.DataFrame, tester: Callable[[pd.DataFrame], comparison.Tester], *notes: str) -> Table:
    """`wins`, by the test that `tester` makes of an experiment's runs."""
    names, styles = (
        ["Wins", "Ties", "Losses", "Mean A12", "p (signs)"],
        {"Mean A12": ".2f", "p (signs)": ".2E"},
    )
    rows = [
        Row((*keys, *pair), dict(zip(names, record, strict=True)), styles)
        for keys, own in _experiments(runs)
        for pair, record in comparison.records(own, tester(own)).items()
    ]
    few = _remarks(runs, lambda own: power.few_pairs(own.case.nunique(), "problems"))
    return _pairs_table(runs, ["Algorithm", "Against"], rows, *notes, *few)


def wins(runs: pd.DataFrame) -> Table:
    note = (
        "A problem is won by a rank-sum test at 5%, with Holm's correction over the problems; single values "
        "are compared as they are. Vargha and Delaney's A12 is the chance that a run of the first algorithm "
        "beats one of the other. p is an uncorrected sign test over the problems' means."
    )
    return wins_by(runs, _rank_sums, note, *_remarks(runs, power.few_runs))


def effects_by(runs: pd.DataFrame, tester: Callable[[pd.DataFrame], comparison.Tester], *notes: str) -> Table:
    """`effects`, by the test that `tester` makes of an experiment's runs."""
    rows, words = [], {1: "win", 0: "tie", -1: "loss"}
    for keys, own in _experiments(runs):
        test, (first, *others) = tester(own), own.algorithm.unique()
        tests = [test(first, other)[["outcome", "a12", "p"]] for other in others]
        for case, found in zip(tests[0].index, np.dstack(tests), strict=True) if tests else ():
            outcomes, a12, p_values = (dict(zip(others, each, strict=True)) for each in found.tolist())
            rows.append(Row((*keys, case, f"For {first}"), {name: words[k] for name, k in outcomes.items()}))
            rows += [Row((*keys, case, "A12"), a12, ".2f")] * (not np.isnan(found[1]).all())
            rows.append(Row((*keys, case, "p (Holm)"), p_values))
    return _pairs_table(runs, ["Problem", "Statistic"], rows, *notes)


def effects(runs: pd.DataFrame) -> Table:
    note = "A12 is the chance that a run of the first algorithm is the better. p is a rank-sum test's."
    return effects_by(runs, _rank_sums, note, *_remarks(runs, power.few_runs))


def ecdf(runs: pd.DataFrame, style: Style) -> Figure:
    return ecdf_figure.ecdf(dict(_experiments(runs)), style)


def critical_difference(runs: pd.DataFrame, style: Style) -> Figure:
    return difference_figure.critical_difference(dict(_experiments(runs)), style)
