"""Which of an experiment's problems a user's labels mean."""

import re
from collections.abc import Sequence

from metarepro.core.errors import InputError, listed
from metarepro.study.entries import ProblemEntry
from metarepro.study.suites import SUITES, readings


def _plain(label: str) -> str:
    """`F01`, `f1`, `Function 1` and `1` are alike."""
    return re.sub(r"^(f|fn|func?|function)?[ _]?0*(?=\d+$)", "", label.casefold())


def _by_suite(labels: Sequence[str], names: list[str]) -> dict[str, str]:
    """By a function's usual name, or its number in a competition. Classic functions have no one numbering."""
    found = {}
    for suite in {name.partition("/")[0] for name in names} & set(SUITES):
        own = [label for label in labels if suite.startswith("cec") or not _plain(label).isdecimal()]
        functions = readings(suite, own, 30 if suite == "cec2017" else None)[0][0].functions
        for label, function in functions.items():
            forms = [name for name in names if name.partition(":")[0] == function.problem.partition(":")[0]]
            if function.problem in forms or len(forms) == 1:
                found[label] = function.problem if function.problem in forms else forms[0]
    return found


def match_problems(labels: Sequence[str], entries: Sequence[ProblemEntry], experiment: str) -> dict[str, str]:
    """Each label's problem: all by the experiment's own labels, or all by the suite's names and numbers."""
    names = [entry.name for entry in entries]
    known = {
        _plain(text): entry.name for entry in reversed(entries) for text in (entry.printed_name, entry.label)
    }
    exact = {label: label for label in labels if label in names}
    ways = [
        {label: known[_plain(label)] for label in labels if _plain(label) in known},
        _by_suite(labels, names),
    ]
    whole = [way | exact for way in ways if len(way | exact) == len(labels)]
    offered = listed(
        (entry.label + f" = {entry.name}" * (entry.label != entry.name) for entry in entries), 40, "; "
    )
    if not whole:
        unknown = [label for label in labels if label not in max(ways, key=len) | exact]
        raise InputError(
            f"These problems are not in {experiment}: {listed(unknown)}. Rename or delete them, or choose "
            f"another experiment. It has: {offered}."
        )
    for label in (label for label in labels if whole[0][label] != whole[-1][label]):
        raise InputError(
            f"Is your {label} {whole[0][label]}, as {experiment} numbers it, or {whole[-1][label]}? "
            f"Give your problems their full names: {offered}."
        )
    found = {label: whole[0][label] for label in labels}
    for name in (name for name in names if list(found.values()).count(name) > 1):
        raise InputError(
            f"{listed(label for label in labels if found[label] == name)} all mean {name}. Keep one."
        )
    _refuse_closed_gap(found, names, experiment)
    return found


def _refuse_closed_gap(found: dict[str, str], names: list[str], experiment: str) -> None:
    """CEC2017's F2 was withdrawn, and many programs number the rest 1 to 29."""
    numbered = {name for label, name in found.items() if label != name}
    if numbered == {f"cec2017/{k}" for k in range(1, 30)} and "cec2017/30" in names:
        raise InputError(
            f"Your CEC2017 functions are numbered 1 to 29, so your F2 may be the F3 of {experiment}. "
            "Give them their full names, such as cec2017/3, or number them as the original 30."
        )
