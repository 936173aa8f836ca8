"""Which of a folder's files hold results."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from metarepro.core.errors import InputError, listed
from metarepro.formats.results.ioh_folder import is_ioh
from metarepro.formats.results.mealpy import is_mealpy
from metarepro.formats.results.part import Request
from metarepro.formats.results.platemo import is_platemo
from metarepro.formats.spreadsheet import MAX_BYTES

MAX_FILES = 20_000
_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".out", ".xlsx", ".xlsm", ".xls", ".mat")
_PROSE = re.compile(r"read_?me|licen[cs]e|requirements|notes?$|.*complexity", re.I)
_TWO_NUMBERS = re.compile(r"\d[_ -]+[A-Za-z#]{0,3}\d")
_GLUED = re.compile(r"(.*[A-Za-z]{2})(\d\d?)(_\d+)(_pop_\d+)?")


def _in_order(path: Path) -> list[str | int]:
    """F2 comes before F10."""
    pieces = re.split(r"([0-9]+)", str(path).casefold())
    return [int(text) if k % 2 else text for k, text in enumerate(pieces)]


def _files(folder: Path, seen: set[Path]) -> Iterator[Path]:
    """Without hidden files, earlier comparisons, and the folders `seen`, to which a link may lead back."""
    if folder.resolve() in seen or all((folder / name).is_file() for name in ("ranks.csv", "index.html")):
        return
    seen.add(folder.resolve())
    for path in folder.iterdir():
        if not path.name.startswith((".", "~$", "__MACOSX")):
            yield from _files(path, seen) if path.is_dir() else [path] * path.is_file()


def result_files(folder: Path, request: Request, notes: list[str]) -> list[Path]:
    """In order. `notes` gets the others."""
    out = {request.out.resolve()} - {folder.resolve()} if request.out else set()
    every = sorted(islice(_files(folder, out), MAX_FILES + 1), key=_in_order)
    if len(every) > MAX_FILES:
        raise InputError(f"{folder} holds over {MAX_FILES:,} files. Name the folder of the results alone.")
    wanted = [path for path in every if not request.ignore.covers(*path.relative_to(folder).parts, path.stem)]
    for is_of_a_library in (is_ioh, is_mealpy, is_platemo):
        if paths := list(filter(is_of_a_library, wanted)):
            every = [path for path in every if not re.search(r"\..?dat$|_convergence\.", path.name)]  # curves
            break
    else:
        paths = [path for path in wanted if path.suffix.lower() in _SUFFIXES and not _PROSE.match(path.stem)]
        # Beside a competition's files, those without a function's and a dimension's number are summaries.
        numbered = [path for path in paths if _TWO_NUMBERS.search(re.sub(r"(?i)cec\d+", "", path.stem))]
        paths = numbered if len(numbered) > 0.8 * len(paths) else paths
    if not paths:
        raise InputError(f"{folder} holds no results: no file is {', '.join(_SUFFIXES)} or IOHprofiler's.")
    if sum(path.stat().st_size for path in paths) > MAX_BYTES:
        raise InputError(f"{folder} holds over {MAX_BYTES // 10**6} MB of results. Compare a part of it.")
    if unused := sorted(set(every) - set(paths), key=_in_order):
        notes.append(f"These files were left out: {listed(path.relative_to(folder) for path in unused)}.")
    return paths


def places(paths: list[Path], folder: Path) -> list[tuple[str, ...]]:
    """Each file's folders and name.

    An entrant's `IMODE9_5` becomes `IMODE_9_5`, if other numbers follow `IMODE` too and no dimension is 1.
    """
    stems, series = {path: path.stem for path in paths}, defaultdict(list)
    for path in paths:
        if found := _GLUED.fullmatch(path.stem):
            series[path.parent, found[1]].append((path, found))
    for own in series.values():
        if len({found[2] for _, found in own}) > 2 and all(found[3] != "_1" for _, found in own):
            stems |= {path: found.expand(r"\1_\2\3") for path, found in own}
    return [(*path.relative_to(folder).parts[:-1], stems[path]) for path in paths]
