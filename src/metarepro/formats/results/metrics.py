"""The choice of one metric, where a file holds several."""

from collections.abc import Sequence

from metarepro.core.errors import InputError, listed, unknown_name
from metarepro.formats import printed_words as words
from metarepro.formats.results.columns import Columns, column_named


def choose(source: object, names: Sequence[str], wanted: str | None, notes: list[str]) -> str:
    """The one of `names` that is `wanted`, or the only one."""
    names = list(dict.fromkeys(names))
    chosen = [name for name in names if name.casefold() == (wanted or "").casefold()] or names
    if len(chosen) > 1:
        known = f"{unknown_name('metric', wanted, names)} " if wanted else ""
        raise InputError(
            f"{source} holds several metrics: {listed(names)}. {known}Which one is to be compared? "
            f"Name it, as in --metric {names[0]!r}."
        )
    if others := [name for name in names if name not in chosen]:
        notes.append(f"The other metrics were left out: {listed(others)}.")
    return chosen[0]


def keep_one_metric(columns: Columns, wanted: str | None) -> str:
    """Keep the rows of one metric, and return its name. A summary's rows of Mean and Std are all kept."""
    sheet = columns.sheet
    for k in columns.of("metric"):
        names = (texts := sheet.names(k)).categories.tolist()
        is_named = any(name.casefold() == (wanted or "").casefold() for name in names)
        statistics = {words.statistic(name) for name in names} - {""}
        if (
            len(statistics) > 1
            and "run" not in columns.roles
            and not (is_named and words.statistic(wanted) != "mean")
        ):
            return ""
        is_column = (
            not is_named and wanted is not None and column_named(sheet, wanted, columns.free) is not None
        )
        name = choose(sheet.name, names, None if is_column else wanted, sheet.notes)
        sheet.drop(texts != name)
        del columns.roles["metric"]
        return name
    return ""
