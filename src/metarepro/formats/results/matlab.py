"""MATLAB's .mat files: one array beside lists of names, or a variable or field for each algorithm."""

import math
import re
import warnings
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy import io

from metarepro.core.errors import InputError, unknown_name
from metarepro.formats.results import headings
from metarepro.formats.results.arrays import Values, read_array
from metarepro.formats.results.file_names import clues, roles_named
from metarepro.formats.results.matrix import read_curves
from metarepro.formats.results.part import Part, Request, listed
from metarepro.formats.sheet import MAX_CELLS, as_text, key

Name = tuple[str, ...]  # a variable, and its fields
_POINTS = re.compile(r"(.*[^a-z])?(x|pos|positions?|solutions?|sol|population)|best(x|pos\w*|sol\w*)", re.I)
_CURVES = re.compile(r"curve|conv|history|trace", re.I)
_PADDING = np.finfo(float).max  # stands for the runs that a shorter cell does not have


def load(path: Path, names: list[str] | None = None) -> dict[str, Any]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if (found := io.loadmat(path, variable_names=["\0"])) and _size(path) > MAX_CELLS:
                raise InputError(f"{path} holds over {MAX_CELLS:,} numbers. Save the final values alone.")
            found = io.loadmat(path, simplify_cells=True, variable_names=names)
    except InputError:
        raise
    except NotImplementedError:
        raise InputError(
            f"{path} is of version 7.3. Save it again in MATLAB: save(file, ..., '-v7')."
        ) from None
    except Exception as error:  # a damaged file raises errors of many kinds
        raise InputError(
            f"{path} is no MATLAB file that scipy reads ({error}). Save it with '-v7'."
        ) from None
    return {name: value for name, value in found.items() if not name.startswith("__")}


def _size(path: Path) -> int:
    try:
        return sum(math.prod(shape) for _, shape, _ in io.whosmat(path))
    except TypeError:  # scipy cannot list a MATLAB object
        return 0


def _leaves(name: Name, value: Any) -> Iterator[tuple[Name, Any]]:
    """Arrays of numbers and lists of names, from within structs and cells. Anything else gives None."""
    if isinstance(value, io.matlab.mat_struct):
        value = {field: getattr(value, field) for field in value._fieldnames}
    if isinstance(value, dict):
        for field, each in value.items():
            yield from _leaves((*name, field), each)
    elif isinstance(value, list):  # of structs, each of which may have its name in a field
        for k, each in enumerate(value, 1):
            fields = each if isinstance(each, dict) else {"value": each}
            own = [text for text in fields.values() if isinstance(text, str)] or [f"{name[-1]}({k})"]
            yield from _leaves((*name, *own), {f: v for f, v in fields.items() if not isinstance(v, str)})
    else:
        yield name, None if isinstance(value, io.matlab.MatlabOpaque) else _content(np.asarray(value))


def _content(array: np.ndarray) -> Values | list[str] | None:
    if array.size and all(isinstance(each, str) for each in array.flat):
        return [each.strip() for each in array.flat]
    if array.dtype.kind in "fiu":
        return array.astype(float) if array.size else None
    cells = [np.asarray(each) for each in array.flat] if array.dtype == object else []
    if not cells or not all(cell.dtype.kind in "fiu" for cell in cells):
        return None
    if len({cell.shape for cell in cells}) > 1:
        if any(cell.ndim > 1 for cell in cells):
            return None
        most = max(cell.size for cell in cells)
        cells = [np.append(cell, [_PADDING] * (most - cell.size)) for cell in cells]
    return np.array(cells, float).reshape(*array.shape, *cells[0].shape)


def _role(name: Name) -> str:
    word = re.sub("^(all|listof)|(list|set)$", "", key(name[-1]))
    return "algorithm" if word in ("names", "labels", "legend", "legends") else headings.role(word)


def _lists(leaves: dict[Name, Any]) -> dict[str, list[str]]:
    """The names of algorithms, problems and dimensions. A single number is more likely a count or a counter."""
    found = {}
    for name, value in sorted(leaves.items(), key=lambda leaf: isinstance(leaf[1], list)):
        if (role := _role(name)) in ("algorithm", "problem", "dim") and value is not None:
            if isinstance(value, list):
                found[role] = value
            elif role != "algorithm" and value.ndim < 2 and (value.size > 1 or role == "dim"):
                found[role] = ["F" * (role == "problem") + as_text(each) for each in value.ravel().tolist()]
    return found


def _results(path: Path, arrays: dict[Name, Values], wanted: str | None) -> list[Name]:
    """Final values if there are any; else their statistics; else curves."""
    if wanted:
        if found := [
            name for name in arrays if wanted.casefold() in map(str.casefold, (*name, ".".join(name)))
        ]:
            return found
        raise InputError(f"{path}: {unknown_name('variable', wanted, map('.'.join, arrays))}")
    names = [name for name in arrays if not any(map(_is_no_result, name))]
    means = {arrays[name].shape for name in names if headings.statistic(name[-1])[0] == "mean"}
    summaries = [name for name in names if headings.statistic(name[-1])[0] and arrays[name].shape in means]
    raw = [
        name
        for name in names
        if name not in summaries and arrays[name].ndim > min(map(len, means), default=-1)
    ]
    curves = [name for name in raw if _CURVES.search(name[-1])]
    values = [
        name for name in raw if name not in curves and any(map(headings.is_value, re.split("[_ ]", name[-1])))
    ]
    others = [name for name in raw if name not in curves and arrays[name].size > 1]
    others = [name for name in others if arrays[name].ndim == max(arrays[each].ndim for each in others)]
    return values or others or [name for name in summaries if not _CURVES.search(name[-1])] or curves


def _is_no_result(word: str) -> bool:
    measure = headings.statistic(word)[1] or word
    is_label = word == word.lower() and headings.role(word) in ("problem", "dim", "run", "milestone")
    return bool(headings.kind(measure) or _POINTS.fullmatch(word) or is_label or key(word).startswith("var"))


def read_matlab(path: Path, request: Request, named: Collection[str]) -> list[Part]:
    leaves = dict(leaf for name, value in load(path).items() for leaf in _leaves((name,), value))
    arrays = {
        name: each
        for name, each in leaves.items()
        if isinstance(each, np.ndarray) and not _role(name) == "dim"
    }
    lists, chosen = _lists(leaves), _results(path, arrays, request.value)
    if not chosen:
        raise InputError(
            f"{path} has no array of results among {listed(map('.'.join, leaves)) or 'its variables'}. Name one "
            "with --value. A MATLAB table or string array cannot be read: use writetable, or cellstr."
        )
    is_summary = len(chosen) > 1 or headings.statistic(chosen[0][-1])[0] == "mean"
    statistics = {name: headings.statistic(name[-1]) for name in chosen}
    is_summary = is_summary and any(word == "mean" for word, _ in statistics.values())
    places = {name: (*name[:-1], statistics[name][1] if is_summary else name[-1]) for name in chosen}
    owners = {
        tuple(filter(None, clues(place, None).words)) + tuple(clues(place, None).labels.values())
        for place in places.values()
    }
    by_name = len(set(places.values())) > 1
    if by_name and not is_summary and len(owners) < len(chosen):
        names = [".".join(name) for name in chosen]
        raise InputError(
            f"{path}: {listed(names)} could each be the results. Name one, as in --value {names[0]}."
        )
    parts = []
    for name in chosen:
        place = places[name] if by_name else ()
        own = {*named, *roles_named(place, None), *["place"] * by_name, *["statistic"] * is_summary}
        given = {
            role: each
            for role, each in lists.items()
            if role not in own and not (by_name and role == "algorithm" and clues(place, None).words)
        }
        source, values = f"{path}, variable {'.'.join(name)}", arrays[name]
        part = (
            read_array(values, source, request, own, given)
            if given
            else read_curves(values, source, request, own)
        )
        part.frame = part.frame[part.frame.best != _PADDING]
        if is_summary:
            part.frame["statistic"] = statistics[name][0]
        part.place, part.measure = place, name[-1]
        parts.append(part)
    if unused := [".".join(name) for name in leaves if name not in chosen and _role(name) not in lists]:
        parts[0].notes.append(f"These variables were left out: {listed(unused)}.")
    return parts
