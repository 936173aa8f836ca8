"""The parts that a file or a folder holds."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from metarepro.core.errors import InputError
from metarepro.formats import printed_words as words
from metarepro.formats.results.file_names import roles_named
from metarepro.formats.results.ioh_folder import is_ioh, read_ioh
from metarepro.formats.results.matlab import read_matlab
from metarepro.formats.results.mealpy import is_mealpy, read_mealpy
from metarepro.formats.results.part import Part, Request, listed
from metarepro.formats.results.platemo import is_platemo, read_platemo
from metarepro.formats.results.tables import read_table
from metarepro.formats.sheet import Sheet
from metarepro.formats.spreadsheet import MAX_BYTES, read_tables, several_sheets

MAX_FILES = 20_000
_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".out", ".xlsx", ".xlsm", ".xls", ".mat"}
_PROSE = re.compile(r"read_?me|licen[cs]e|requirements|notes?$|.*complexity|.*metrics$", re.I)


def _in_order(path: Path) -> list[str | int]:
    """F2 comes before F10."""
    return [
        int(text) if k % 2 else text for k, text in enumerate(re.split(r"([0-9]+)", str(path).casefold()))
    ]


def _files(folder: Path, out: Path | None) -> Iterator[Path]:
    """Without hidden files, and without earlier comparisons."""
    for path in folder.iterdir():
        if path.name.startswith((".", "~$", "__MACOSX")):
            continue
        if not path.is_dir():
            yield path
        elif not (
            path.resolve() == out or ((path / "ranks.csv").is_file() and (path / "index.html").is_file())
        ):
            yield from _files(path, out)


def _file_parts(path: Path, place: tuple[str, ...], request: Request, *, alone: bool) -> list[Part]:
    if is_mealpy(path):
        return [read_mealpy(path, request)]
    if is_platemo(path):
        return [read_platemo(path, request)]

    def named(place: tuple[str, ...], several: bool) -> set[str]:
        return {"place", *roles_named(place, request.names)} if several or not alone else set()

    if path.suffix.lower() == ".mat" and _is_binary(path):
        parts = read_matlab(path, request, named(place, False))
        for part in parts:
            part.place = (*place, *part.place)
        return parts
    tables, parts = read_tables(path, sheet=request.sheet, encoding=request.encoding), []
    for rows in tables:
        own = (*place, rows.title) if len(tables) > 1 else place
        sheet = Sheet(path, encoding=request.encoding, decimal=request.decimal, rows=rows)
        if len(sheet.header) < 2 and alone and len(tables) == 1:
            raise InputError(f"{path} holds no table. Separate its columns by commas, semicolons or tabs.")
        try:
            parts.append(read_table(sheet, request, named(own, len(tables) > 1)))
        except InputError as error:
            if len(tables) == 1:
                raise
            raise InputError(f"{error} To read one sheet alone, add --sheet.") from None
        parts[-1].place = own
    complete = [part for part in parts if {"algorithm", "problem"} <= {*part.frame}]
    unclear = [part for part in complete if not roles_named(part.place[-1:], request.names) & {"dim", "run"}]
    if len(tables) > 1 and unclear and not _by_statistic(parts):
        raise several_sheets(path, tables)
    return parts


def _is_binary(path: Path) -> bool:
    """MATLAB's `save -ascii` writes text under the same suffix."""
    with path.open("rb") as file:
        return b"\0" in (start := file.read(200)) or start.startswith(b"MATLAB")


def _by_statistic(parts: list[Part]) -> bool:
    """Take sheets or files named Mean, Std and so on for one summary, if they are."""
    statistics = [words.statistic(part.place[-1]) if part.place else "" for part in parts]
    if "mean" not in statistics or not all(statistics) or len(parts) < 2:
        return False
    for part, statistic in zip(parts, statistics, strict=True):
        part.frame = part.frame.drop(columns="run", errors="ignore").assign(statistic=statistic)
        part.place, part.layout = part.place[:-1], "a table for each statistic"
    return True


def _places(paths: list[Path], folder: Path) -> list[tuple[str, ...]]:
    """An entrant's `IMODE9_5` is function 9 at 5 dimensions, unlike `DE2_5`, whose 2 has few values."""
    glued = {path: re.fullmatch(r"(.*[A-Za-z])(\d\d?)(_\d+)", path.stem) for path in paths}
    numbers = defaultdict(list)
    for path, found in glued.items():
        if found and not re.search(r"(?<![a-z])[a-z]$", found[1], re.I):
            numbers[path.parent, found[1]].append((found[2], found[3]))
    places = []
    for path, found in glued.items():
        own = numbers.get((path.parent, found[1]), []) if found else []
        apart = found and len({a for a, _ in own}) > 2 and "_1" not in {b for _, b in own}
        places.append(
            (*path.relative_to(folder).parts[:-1], found.expand(r"\1_\2\3") if found and apart else path.stem)
        )
    return places


def _folder_parts(folder: Path, request: Request, notes: list[str]) -> list[Part]:
    every = []
    for path in _files(folder, request.out and request.out.resolve()):
        every.append(path)
        if len(every) > MAX_FILES:
            raise InputError(
                f"{folder} holds over {MAX_FILES:,} files. Name the folder of the results alone."
            )
    every.sort(key=_in_order)
    paths = list(filter(is_ioh, every)) or list(filter(is_mealpy, every))
    if paths:  # the curves beside them are part of the layout
        every = [
            path for path in every if not (path.suffix.endswith("dat") or path.stem.endswith("_convergence"))
        ]
    else:
        paths = [path for path in every if path.suffix.lower() in _SUFFIXES and not _PROSE.match(path.stem)]
        places = dict(zip(paths, _places(paths, folder), strict=True))
        # Beside a competition's files, those without a function's and a dimension's number are summaries.
        numbered = [
            path
            for path in paths
            if re.search(r"\d[_ -]+[A-Za-z#]{0,3}\d", re.sub(r"(?i)cec\d+", "", places[path][-1]))
        ]
        paths = numbered if len(numbered) > 0.8 * len(paths) else paths
    if not paths:
        raise InputError(
            f"{folder} holds no file of results: none is {listed(sorted(_SUFFIXES))} or IOHprofiler's."
        )
    if sum(path.stat().st_size for path in paths) > MAX_BYTES:
        raise InputError(f"{folder} holds over {MAX_BYTES // 10**6} MB of results. Compare a part of it.")
    if unused := sorted(set(every) - set(paths), key=_in_order):
        notes.append(f"These files were left out: {listed(path.relative_to(folder) for path in unused)}.")
    if is_ioh(paths[0]):
        return [read_ioh(paths, folder)]
    located = zip(paths, _places(paths, folder), strict=True)
    parts = [part for path, place in located for part in _file_parts(path, place, request, alone=False)]
    _by_statistic(parts)
    return parts


def parts_of(path: Path, request: Request, notes: list[str]) -> list[Part]:
    """`notes` gets what is left out of a folder."""
    if path.is_dir():
        return _folder_parts(path, request, notes)
    if not path.is_file():
        raise InputError(f"There is no file or folder {path}.")
    if path.suffix.lower() in (".zip", ".rar", ".7z", ".gz"):
        raise InputError(f"{path} is packed. Unpack it, and name the file or folder.")
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"{path} holds over {MAX_BYTES // 10**6} MB. Split it, or leave out unused columns.")
    return [read_ioh([path], path)] if is_ioh(path) else _file_parts(path, (path.stem,), request, alone=True)
