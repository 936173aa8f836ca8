"""The folder of mealpy's Multitask: best_fit/MODEL_best_fit.csv, with a column for each problem."""

from pathlib import Path

import pandas as pd

from metarepro.core.errors import InputError
from metarepro.formats.results.part import Part, Request
from metarepro.formats.sheet import Sheet
from metarepro.formats.spreadsheet import read_rows

_ENDING = "_best_fit"


def is_mealpy(path: Path) -> bool:
    return path.stem.endswith(_ENDING) and path.suffix.lower() in (".csv", ".xlsx", ".json")


def _numbers(path: Path, request: Request) -> tuple[pd.DataFrame, list[str]]:
    if path.suffix.lower() == ".json":
        try:
            return pd.read_json(path, precise_float=True, dtype=False, convert_axes=False).astype(float), []
        except (ValueError, TypeError) as error:
            raise InputError(f"{path} is not a table of mealpy's ({error}). Save it as CSV.") from None
    sheet = Sheet(path, decimal=request.decimal, rows=read_rows(path, encoding=request.encoding))
    sheet.check()
    named = [k for k, name in enumerate(sheet.header) if name and not sheet.holds_words(k)]
    return pd.DataFrame(
        sheet.numbers(named, gaps=True), columns=[sheet.header[k] for k in named]
    ), sheet.notes


def read_mealpy(path: Path, request: Request) -> Part:
    """Only the curves, where they were saved, tell whether the problems were maximised."""
    model, (table, notes) = path.stem.removesuffix(_ENDING), _numbers(path, request)
    frame = table.rename_axis(index="run", columns="problem").unstack().rename("best").reset_index()
    frame["column"], rising = frame.problem, {}
    for problem in table:
        curves = path.parent.parent / "convergence" / model / f"{problem}_convergence{path.suffix}"
        if curves.is_file():
            values = _numbers(curves, request)[0].to_numpy()
            if (trend := values[-1] - values[0]).any():
                rising[problem] = bool((trend > 0).sum() > (trend < 0).sum())
    frame = frame.assign(algorithm=model, maximize=frame.problem.map(rising))
    return Part(frame, str(path), "mealpy's best_fit files, with a row for each trial", notes)
