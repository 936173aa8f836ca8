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
from metarepro.formats.results.metrics import choose
from metarepro.formats.results.part import CELL, Part, Request, fits
from metarepro.formats.sheet import as_text, key

_POINTS = re.compile(
    r"x|(.*[^a-z])?(pos|positions?|solutions?|sol|population)|(best|final|opt)_?(x|pos\w*|sol\w*)", re.I
)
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


def _statistic(name: Name, arrays: dict[Name, Values]) -> str:
    """`MEAN_shift` is an algorithm, unless other variables are named alike."""
    word, rest = headings.statistic(name[-1])
    alike = sum(headings.statistic(other[-1])[0] in ("mean", "std") for other in arrays) > 1
    return word if not rest or headings.is_metric(rest) or alike else ""


def _results(arrays: dict[Name, Values]) -> list[Name]:
    """Final values if there are any; else their statistics; else curves."""
    names = [name for name in arrays if not any(map(_is_no_result, name))]
    curves = [name for name in names if _CURVES.search(name[-1])]
    finals = [name for name in names if name not in curves]
    means = {arrays[name].shape for name in finals if _statistic(name, arrays) == "mean"}
    summaries = [name for name in finals if _statistic(name, arrays) and arrays[name].shape in means]
    raw = [name for name in finals if arrays[name].ndim > min(map(len, means), default=-1)]
    most = max((arrays[name].ndim for name in raw), default=0)
    values = [name for name in raw if headings.metric(name[-1])[0] or key(name[-1]) == "best"]
    others = [name for name in raw if arrays[name].ndim == most and (most or len(name) > 1)]
    return [name for name in values if arrays[name].ndim >= most - 1] or others or summaries or curves


def _of_one_metric(
    path: Path, names: list[Name], wanted: str | None, notes: list[str]
) -> tuple[list[Name], str]:
    """The variables, and their metric, where names such as `GWO_IGD` or `GWO.HV` give one."""
    metrics = {name: headings.metric(headings.statistic(name[-1])[1] or name[-1])[0] for name in names}
    if not all(metrics.values()):
        return names, ""
    metric = choose(path, list(metrics.values()), wanted, notes)
    return [name for name in names if metrics[name] == metric], metric


def _chosen(path: Path, found: dict[Name, Any], request: Request) -> list[Name]:
    arrays = {name: each for name, each in found.items() if isinstance(each, np.ndarray)}
    arrays = {name: each for name, each in arrays.items() if not request.ignore.covers(*name)}
    chosen = _results({name: each for name, each in arrays.items() if _role(name) != "dim"})
    if wanted := request.value:
        named = [name for name in arrays if any(fits(each, wanted) for each in (*name, ".".join(name)))]
        if not (named or any(fits(headings.metric(name[-1])[0], wanted) for name in chosen)):
            raise InputError(f"{path}: {unknown_name('variable', wanted, map('.'.join, arrays))}")
        chosen = named or chosen
    if chosen:
        return chosen
    raise InputError(
        f"{path} has no array of results among {listed(map('.'.join, found)) or 'its variables'}. Name one "
        "with --value. A MATLAB table or string array cannot be read: use writetable, or cellstr."
    )


def _places(path: Path, chosen: list[Name], is_summary: bool, lists: Lists) -> dict[Name, Name]:
    """What tells the variables apart, such as an algorithm's name."""
    lasts = {name: headings.statistic(name[-1])[1] if is_summary else name[-1] for name in chosen}
    places = {name: (*name[:-1], headings.metric(last)[1]) for name, last in lasts.items()}
    if len(set(places.values())) == 1 and (is_summary or len(chosen) == 1):
        return dict.fromkeys(chosen, ())
    found = [clues(place, None) for place in places.values()]
    owners = {(*filter(None, each.words), *each.labels.values(), *each.numbers) for each in found}
    words = {word for each in found for word in each.words if word}
    strangers = "algorithm" in lists and len(words) > 1 and not words & set(lists["algorithm"])
    if strangers or len(owners) < len(set(places.values()) if is_summary else chosen):
        names = [".".join(name) for name in chosen]
        raise InputError(f"{path}: {listed(names)} could each be the results. Name one: --value {names[0]}.")
    return places


def read_matlab(path: Path, request: Request, named: Collection[str]) -> list[Part]:
    found, notes, parts = variables(path), list[str](), []
    lists, (chosen, metric) = (
        _lists(found),
        _of_one_metric(path, _chosen(path, found, request), request.value, notes),
    )
    is_summary = any(_statistic(name, found) == "mean" for name in chosen)
    places = _places(path, chosen, is_summary, lists)
    by_names = set.intersection(
        *(roles_named(place, None) for place in places.values())
    )  # PSO_30 beside GWO has none
    for name, place in places.items():
        own = {*named, *by_names, *["place"] * bool(place), *["statistic"] * is_summary}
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
        part.place, part.measure = place, metric
        parts.append(part)
    if unused := [".".join(name) for name in found if name not in chosen and _role(name) not in lists]:
        notes.append(f"These variables were left out: {listed(unused)}.")
    for part in parts:
        part.notes += notes
    return parts
