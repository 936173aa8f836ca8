"""What the names of folders, files, sheets and variables say: `jSO/F4_D10`, or a competition's `jSO_4_10`."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from metarepro.core.errors import InputError
from metarepro.formats import printed_words as words
from metarepro.formats.results.part import Part, Request

_USUAL_DIMS = {2, 5, 10, 15, 20, 30, 40, 50, 100, 200, 500, 1000}
# MOEA-D and RUN are algorithms.
_TOKENS = (
    ("dim", r"(?:(?<![a-z]-)d|d(?!_)|dims?|dimensions?) ?[=_#-]? ?(\d+)"),
    ("run", r"(?!^(?-i:RUN)\d*[_-]\d+[_-]\d+$)(?:run|trial|seed|rep)[ _#-]?(\d+)"),
    ("problem", r"(?:f|fn|fun|func|function|problem|prob)[ _#-]?(\d+)"),
    ("dim", r"(\d+)[ _-]?(?:d|dims?)"),
)
_FILLER = (
    r"(raw|all|final)?(results?|res|ans|data|outputs?|errors?|fitness|values?|scores?|convergence|curves?|runs)"
    r"|best_?(fit|fitness|scores?|values?)|min_ev|cg_curves?|sheet\d*"
)
_GAPS = " _-.#"


class Clues(NamedTuple):
    labels: dict[str, str]
    words: tuple[str, ...]  # what is left of each name, but for its numbers
    numbers: tuple[int, ...] = ()  # at the end of the last


@lru_cache
def _pattern(names: str) -> re.Pattern[str]:
    pieces = re.split(r"\{(algorithm|problem|dim|run)\}", names.replace("\\", "/"))
    if len(pieces) == 1 or any("{" in text for text in pieces[::2]):
        raise InputError(
            "--names takes {algorithm}, {problem}, {dim}, {run} and *, as in '{algorithm}_{problem}'."
        )
    texts = [re.escape(text).replace(r"\*", "[^/]*") for text in pieces[::2]]
    texts[-1] = re.sub(r"\\\.[a-z]{3,4}$", "", texts[-1])  # places have no suffix
    pattern = texts[0]
    for k, (role, after) in enumerate(zip(pieces[1::2], texts[1:], strict=True)):
        is_number = role in ("dim", "run") or (k > 0 and not texts[k])  # as in GWO12
        followed = not after and k < len(texts) - 2
        pattern += f"(?P<{role}_{k}>" + (r"\d+" if is_number else "[^/]+" + "?" * followed) + f"){after}"
    return re.compile(f"(?:^|/){pattern}$")


def _trimmed(name: str) -> str:
    """Without words such as `results` at either end."""
    while True:
        name = re.sub("__+", "_", name).strip(_GAPS)
        shorter = re.sub(rf"^({_FILLER})(?=$|[ _.-])|(?<=[ _.-])({_FILLER})$", "", name, flags=re.I)
        if shorter == name:
            return name
        name = shorter


@lru_cache(65536)
def clues(place: tuple[str, ...], names: str | None) -> Clues:
    labels: dict[str, str] = {}
    if names and (found := _pattern(names).search("/".join(place))):
        for group, text in found.groupdict().items():
            role = group.partition("_")[0]
            labels[role] = f"{labels[role]} {text}" if role in labels and labels[role] != text else text
        return Clues(labels, ())
    rest = []
    for name in place:
        for role, pattern in _TOKENS:
            if token := re.search(rf"(?<![^\W_])(?:{pattern})(?![^\W_]|\.\d)", name, re.I):
                labels[role] = "F" * (role == "problem") + str(int(token[1]))
                name = name[: token.start()] + name[token.end() :]
        rest.append(_trimmed(name))
    numbers = re.search(r"(?:^|[ _])(\d{1,4})(?:[ _-](\d{1,4}))?$", rest[-1]) if rest else None
    if not numbers or "problem" in labels:
        return Clues(labels, tuple(rest))
    rest[-1] = _trimmed(rest[-1][: numbers.start()])
    return Clues(labels, tuple(rest), tuple(int(each) for each in numbers.groups() if each))


def _function_in(names: Sequence[str]) -> tuple[str, tuple[str, ...]]:
    """A function's name among these, such as `sphere` in `GWO_sphere`, and the names without it."""
    for k, name in enumerate(names):
        pieces = re.split("(?<=[_ ])", name)
        starts = [j for j, piece in enumerate(pieces) if words.is_function(piece.strip(_GAPS))]
        for start in (j for j in starts if not pieces[j].lower().startswith("cec")):
            before, own = ("".join(each).strip(_GAPS) for each in (pieces[:start], pieces[start:]))
            if not start and len(names) == 1 and len(pieces) > 1:  # sphere_GWO
                own, before = pieces[0].strip(_GAPS), "".join(pieces[1:])
            return own, (*names[:k], before, *names[k + 1 :])
    return "", tuple(names)


def roles_named(place: tuple[str, ...], names: str | None) -> set[str]:
    found = clues(place, names)
    return {*found.labels, *["problem"] * bool(found.numbers or _function_in(found.words)[0])}


def _place_numbers(found: list[Clues], parts: list[Part]) -> list[Clues]:
    """Bare numbers are the function's and the dimension. Some entrants write them in the other order."""
    series, placed = defaultdict(list), []
    for each in found:
        series[each.words].append(each.numbers)
    for each, part in zip(found, parts, strict=True):
        labels, rest, numbers = dict(each.labels), each.words, each.numbers
        if len(numbers) == 2:
            firsts, seconds = ({own[k] for own in series[rest] if len(own) == 2} for k in (0, 1))
            if "dim" in labels and labels["dim"] not in map(str, numbers):
                labels |= {"problem": f"F{numbers[0]}", "run": str(numbers[1])}
            elif firsts <= _USUAL_DIMS and not seconds <= _USUAL_DIMS:
                labels |= {"problem": f"F{numbers[1]}", "dim": str(numbers[0])}
            elif 1 not in seconds:
                labels |= {"problem": f"F{numbers[0]}", "dim": str(numbers[1])}
            elif "problem" not in part.frame:
                raise _unnamed(part, "dimension or run")
        elif numbers and "problem" not in part.frame:
            labels["problem"] = f"F{numbers[0]}"
        elif numbers and set(part.frame.problem.unique()) - {str(numbers[0]), f"F{numbers[0]}"}:
            gap = " " if f" {numbers[0]}" in part.place[-1] else "_"  # it is part of the algorithm's name
            rest = (*rest[:-1], f"{rest[-1]}{gap}{numbers[0]}".strip(gap))
        if not {"problem", "algorithm"} & {*labels, *part.frame}:
            function, rest = _function_in(rest)
            labels |= {"problem": function} if function else {}
        placed.append(Clues(labels, rest))
    return placed


def _unnamed(part: Part, role: str) -> InputError:
    return InputError(
        f"{part.source}: Neither its content nor its name says which {role} it is of. Say how the files are "
        "named, as in --names '{algorithm}_{problem}_{dim}', or '{algorithm}' if all are of one problem."
    )


def label_by_place(parts: list[Part], request: Request, whole: str) -> None:
    """Give each part the algorithm, problem, dimension and run that it lacks. `whole` names the input."""
    found = _place_numbers([clues(part.place, request.names) for part in parts], parts)
    lacking = [
        each.words
        for each, part in zip(found, parts, strict=True)
        if not {"algorithm", "problem"} <= {*part.frame}
    ]
    shared = set.intersection(*map(set, lacking)) if lacking else set()
    for (labels, rest, _), part in zip(found, parts, strict=True):
        own = [name for name in rest if name and name not in shared] or [name for name in rest if name]
        missing = [role for role in ("algorithm", "problem") if role not in {*labels, *part.frame}]
        if len(missing) > 1 and len(parts) > 1:
            raise _unnamed(part, "problem")
        labels = dict.fromkeys(missing, own[-1] if own else whole) | labels
        if "run" in labels:
            labels["run"] += "/" + part.frame.run.astype(str) if "run" in part.frame else ""
        part.frame = part.frame.assign(
            **{role: name for role, name in labels.items() if role == "run" or role not in part.frame}
        )
