"""MATLAB's .mat files: one array beside lists of names, or a variable or field for each algorithm."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np

from metarepro.core.errors import InputError, listed, unknown_name
from metarepro.formats.results import headings
from metarepro.formats.results.arrays import Lists, read_array
from metarepro.formats.results.axes import Values
from metarepro.formats.results.file_names import clues, roles_named
from metarepro.formats.results.matlab_variables import PADDING, Name, variables
from metarepro.formats.results.matrix import read_curves
from metarepro.formats.results.part import CELL, Part, Request, fits
from metarepro.formats.sheet import as_text, key

_POINTS = re.compile(r"(.*[^a-z])?(x|pos|positions?|solutions?|sol|population)|best(x|pos\w*|sol\w*)", re.I)
_CURVES = re.compile(r"curve|conv|history|trace", re.I)


def _role(name: Name) -> str:
    word = re.sub("^(all|listof)|(list|set)$", "", key(name[-1]))
    return "algorithm" if word in ("names", "labels", "legend", "legends") else headings.role(word)


def _lists(found: dict[Name, Any]) -> Lists:
    """The names of algorithms, problems and dimensions. A single number is more likely a counter."""
    lists = {}
    for name, value in sorted(found.items(), key=lambda each: isinstance(each[1], list)):
        if (role := _role(name)) in CELL and isinstance(value, list):
            lists[role] = value
        elif role in CELL[1:] and value is not None and value.ndim < 2 and (value.size > 1 or role == "dim"):
            lists[role] = ["F" * (role == "problem") + as_text(each) for each in value.ravel().tolist()]
    return lists


def _is_no_result(word: str) -> bool:
    is_label = word.islower() and headings.role(word) in ("problem", "dim", "run", "milestone")
    is_other = headings.kind(headings.statistic(word)[1] or word) or re.match(r"var(iance)?(_|[A-Z]|$)", word)
    return bool(is_label or is_other or _POINTS.fullmatch(word))


def _results(arrays: dict[Name, Values]) -> list[Name]:
    """Final values if there are any; else their statistics; else curves."""
    names = [name for name in arrays if not any(map(_is_no_result, name))]
    curves = [name for name in names if _CURVES.search(name[-1])]
    finals = [name for name in names if name not in curves]
    means = {arrays[name].shape for name in finals if headings.statistic(name[-1])[0] == "mean"}
    summaries = [name for name in finals if headings.statistic(name[-1])[0] and arrays[name].shape in means]
    raw = [name for name in finals if arrays[name].ndim > min(map(len, means), default=-1)]
    values = [name for name in raw if any(map(headings.is_value, name[-1].split("_")))]
    most = max((arrays[name].ndim for name in raw), default=0)
    others = [name for name in raw if arrays[name].ndim == most > 0]
    return [name for name in values if arrays[name].ndim >= most - 1] or others or summaries or curves


def _chosen(path: Path, found: dict[Name, Any], request: Request) -> list[Name]:
    arrays = {name: each for name, each in found.items() if isinstance(each, np.ndarray)}
    arrays = {name: each for name, each in arrays.items() if not request.ignore.covers(*name)}
    if wanted := request.value:
        if chosen := [name for name in arrays if any(fits(each, wanted) for each in (*name, ".".join(name)))]:
            return chosen
        raise InputError(f"{path}: {unknown_name('variable', wanted, map('.'.join, arrays))}")
    if chosen := _results({name: each for name, each in arrays.items() if _role(name) != "dim"}):
        return chosen
    raise InputError(
        f"{path} has no array of results among {listed(map('.'.join, found)) or 'its variables'}. Name one "
        "with --value. A MATLAB table or string array cannot be read: use writetable, or cellstr."
    )


def _places(path: Path, chosen: list[Name], is_summary: bool, lists: Lists) -> dict[Name, Name]:
    """What tells the variables apart, such as an algorithm's name. Two metrics get a question."""
    places = {name: (*name[:-1], headings.statistic(name[-1])[1]) if is_summary else name for name in chosen}
    if len(set(places.values())) == 1:
        return dict.fromkeys(chosen, ())
    found = [clues(place, None) for place in places.values()]
    owners = {(*filter(None, each.words), *each.labels.values(), *each.numbers) for each in found}
    words = {word for each in found for word in each.words if word}
    strangers = "algorithm" in lists and len(words) > 1 and not words & set(lists["algorithm"])
    metrics = (
        any(headings.is_value(word) or headings.is_higher_better(word) for word in words) and len(words) > 1
    )
    if len(owners) < len(set(places.values())) or strangers or (metrics and max(map(len, chosen)) == 1):
        names = [".".join(name) for name in chosen]
        raise InputError(f"{path}: {listed(names)} could each be the results. Name one: --value {names[0]}.")
    return places


def read_matlab(path: Path, request: Request, named: Collection[str]) -> list[Part]:
    found = variables(path)
    lists, chosen, parts = _lists(found), _chosen(path, found, request), []
    is_summary = any(headings.statistic(name[-1])[0] == "mean" for name in chosen)
    for name, place in _places(path, chosen, is_summary, lists).items():
        own = {*named, *roles_named(place, None), *["place"] * bool(place), *["statistic"] * is_summary}
        if set(clues(place, None).words) & set(lists.get("algorithm", ())):
            own.add("algorithm")
        given = {role: names for role, names in lists.items() if role not in own}
        source = f"{path}, variable {'.'.join(name)}"
        if given:
            part = read_array(found[name], source, request, own, given)
        else:
            part = read_curves(found[name], source, request, own)
        part.frame = part.frame[part.frame.best != PADDING]
        if is_summary:
            part.frame["statistic"] = headings.statistic(name[-1])[0]
        part.place, part.measure = place, "" if place[-1:] == name[-1:] else name[-1]
        parts.append(part)
    if unused := [".".join(name) for name in found if name not in chosen and _role(name) not in lists]:
        parts[0].notes.append(f"These variables were left out: {listed(unused)}.")
    return parts
