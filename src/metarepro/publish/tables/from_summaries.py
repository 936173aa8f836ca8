"""A comparison's tables, where some or all of the results are summaries and not runs."""

import pandas as pd

from metarepro.analysis.summary_tests import Summaries
from metarepro.formats.results.part import GIVEN
from metarepro.publish import comparison
from metarepro.publish.tables.kinds import STATISTICS
from metarepro.publish.tables.table import Table

_WELCH = (
    "Welch's t-test at 5%, with Holm's correction over the problems. It takes the runs for normal, which "
    "they often are not, and gives a rounded mean the benefit of the doubt."
)
_UNTESTED = (
    "Where a deviation or a number of runs is not known, the means are compared as they are, untested."
)


def summary(runs: pd.DataFrame) -> Table:
    summaries = Summaries(runs)
    given = [name for name in STATISTICS if name == "mean" or runs[GIVEN[name]].notna().any()]
    return comparison.summary_of(
        summaries.cells, summaries.found, given, "Summaries are quoted from the file."
    )


def _method(runs: pd.DataFrame) -> str:
    given = runs[runs.summary]
    known = given.given_std.notna() & (given.given_runs > 1)
    return " ".join([f"A problem is won by {_WELCH}"] * bool(known.any()) + [_UNTESTED] * (not known.all()))


def wins(runs: pd.DataFrame) -> Table:
    rest = "A12 needs the raw runs. p is an uncorrected sign test over the problems' means."
    return comparison.wins_by(runs, lambda own: Summaries(own).test, _method(runs), rest)


def effects(runs: pd.DataFrame) -> Table:
    return comparison.effects_by(runs, lambda own: Summaries(own).test, _method(runs))
