"""One table, by the reader that its layout needs."""

from collections.abc import Collection

from metarepro.formats import printed_words as words
from metarepro.formats.results import headings
from metarepro.formats.results.columns import Columns
from metarepro.formats.results.evolopy import iteration_columns, read_evolopy
from metarepro.formats.results.long_table import is_long, read_long
from metarepro.formats.results.matrix import is_matrix, read_matrix
from metarepro.formats.results.milestones import find_milestones
from metarepro.formats.results.part import Part, Request
from metarepro.formats.results.settings import find_problems, name_by_first_column
from metarepro.formats.results.summary_table import is_laid_out, read_summary
from metarepro.formats.results.wide_table import read_wide, turn_if_on_its_side
from metarepro.formats.sheet import Sheet


def read_table(sheet: Sheet, request: Request, named: Collection[str] = ()) -> Part:
    """For one of several tables, `named` has "place", and the roles that its name gives."""
    if is_matrix(sheet) and (named or request.axes):
        return read_matrix(sheet, request, named)
    if is_laid_out(sheet):
        return read_summary(sheet)
    sheet.check()
    columns = Columns(sheet, request)
    _find_statistics(columns)
    columns.drop_summaries()
    if len(iteration_columns(columns)) > 1:
        return read_evolopy(columns)
    unnamed = not columns.of("algorithm", "problem")
    if unnamed and "problem" not in named and not columns.of("milestone"):
        name_by_first_column(columns)
        if "problem" in columns.roles:
            columns.drop_summaries()
            turn_if_on_its_side(columns)
    if "problem" not in named:
        find_problems(columns, named=not unnamed and "problem" in columns.roles)
    find_milestones(columns)
    return read_long(columns, request) if is_long(columns) else read_wide(columns, request, named)


def _find_statistics(columns: Columns) -> None:
    """A column of Best, Mean and Std is known by those words, whatever its heading."""
    sheet = columns.sheet
    for k in [k for k in columns.free[:5] if "metric" not in columns.roles and sheet.holds_words(k)]:
        names = sheet.texts(k).categories[:50]
        known = [words.statistic(name) for name in names if not headings.kind(name)]
        if "mean" in known and sum(map(bool, known)) > max(1, len(known) / 2):
            columns.give("metric", k)
