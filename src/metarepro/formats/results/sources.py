"""The parts that a file or a folder holds."""

from collections.abc import Sequence
from pathlib import Path

from metarepro.core.errors import InputError, listed
from metarepro.formats import printed_words as words
from metarepro.formats.results import headings
from metarepro.formats.results.file_names import roles_named
from metarepro.formats.results.folders import places, result_files
from metarepro.formats.results.ioh_folder import is_ioh, read_ioh
from metarepro.formats.results.matlab import read_matlab
from metarepro.formats.results.matlab_variables import is_matlab
from metarepro.formats.results.mealpy import is_mealpy, read_mealpy
from metarepro.formats.results.part import Part, Request
from metarepro.formats.results.platemo import is_platemo, read_platemo
from metarepro.formats.results.tables import read_table
from metarepro.formats.sheet import Sheet
from metarepro.formats.spreadsheet import check_size, read_tables, several_sheets

Place = tuple[str, ...]


def parts_of(path: Path, request: Request, notes: list[str]) -> list[Part]:
    """`notes` gets the files and sheets that are left out."""
    if path.is_dir():
        paths = result_files(path, request, notes)
        if is_ioh(paths[0]):
            return [read_ioh(paths, path)]
        of_statistics = _are_statistics([each.stem for each in paths])
        named = {"place", *["statistic"] * of_statistics}
        located = zip(paths, places(paths, path), strict=True)
        parts = [part for file, place in located for part in _file_parts(file, place, request, named, notes)]
        if not parts:
            raise InputError(f"{path} holds no results. {' '.join(notes)}")
        return _as_summary(parts) if of_statistics else parts
    if not path.is_file():
        raise InputError(f"There is no file or folder {path}.")
    if path.suffix.lower() in (".zip", ".rar", ".7z", ".gz"):
        raise InputError(f"{path} is packed. Unpack it, and name the file or folder.")
    check_size(path, path.stat().st_size)
    return (
        [read_ioh([path], path)] if is_ioh(path) else _file_parts(path, (path.stem,), request, set(), notes)
    )


def _file_parts(path: Path, place: Place, request: Request, named: set[str], notes: list[str]) -> list[Part]:
    """`named` is as for `read_table`."""
    if is_mealpy(path):
        return [read_mealpy(path, request)]
    if is_platemo(path):
        return [read_platemo(path, request)]
    named = named and named | roles_named(place, request.names)
    parts = read_matlab(path, request, named) if is_matlab(path) else _tables(path, request, named, notes)
    for part in parts:
        part.place = (*place, *part.place)
    return parts


def _tables(path: Path, request: Request, named: set[str], notes: list[str]) -> list[Part]:
    """A text's table, or a workbook's: a sheet for each algorithm, problem, dimension or statistic."""
    tables = every = read_tables(path, sheet=request.sheet, encoding=request.encoding)
    options = {"encoding": request.encoding, "decimal": request.decimal}
    if len(every) == 1:
        sheet = Sheet(path, **options, rows=every[0])
        if len(sheet.header) < 2 and not named:
            raise InputError(f"{path} holds no table. Separate its columns by commas, semicolons or tabs.")
        if named and all(map(sheet.holds_words, range(len(sheet.header)))):
            notes.append(f"{path.name} was left out, as it holds no numbers.")
            return []
        return [read_table(sheet, request, named)]

    tables = [each for each in every if not (request.ignore.covers(each.title) or headings.kind(each.title))]
    if unused := [each.title for each in every if each not in tables]:
        notes.append(f"These sheets of {path.name} were left out: {listed(unused)}.")
    of_statistics, parts = _are_statistics([each.title for each in tables]), []
    for rows in tables:
        own = {"place", *named, *roles_named((rows.title,), request.names), *["statistic"] * of_statistics}
        try:
            parts.append(read_table(Sheet(path, **options, rows=rows), request, own))
        except InputError as error:
            raise InputError(f"{error} To choose sheets, add --sheet or --ignore.") from None
        parts[-1].place = (rows.title,)
    if of_statistics:
        return _as_summary(parts)
    whole = [part for part in parts if {"algorithm", "problem"} <= {*part.frame}]
    if not parts or any(not roles_named(part.place, request.names) & {"dim", "run"} for part in whole):
        raise several_sheets(path, every)
    return parts


def _are_statistics(names: Sequence[str]) -> bool:
    statistics = list(map(words.statistic, names))
    return len(names) > 1 and all(statistics) and "mean" in statistics


def _as_summary(parts: list[Part]) -> list[Part]:
    for part in parts:
        statistic = words.statistic(part.place[-1])
        part.frame = part.frame.drop(columns="run", errors="ignore").assign(statistic=statistic)
        part.place, part.layout = part.place[:-1], "one statistic of a summary"
    return parts
