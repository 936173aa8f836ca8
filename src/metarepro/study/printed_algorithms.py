"""Which of our optimizers a paper's table means by `GWO`, `CMA-ES [12]` or `Grey wolf optimizer`."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from metarepro.core.errors import InputError
from metarepro.formats.sheet import key
from metarepro.optimizers import algorithms, find_optimizer, optimizer_file

LEAVE_OUT = "none"
_CITATION = r"\s*(\[[\d,\s–-]+\]|\([^()]*\b(19|20)\d\d[a-z]?\)|\((ours?|proposed)\))$"
_OTHER_NAMES = {"rko": "run", "ipop": "ipop_cmaes", "derand1bin": "de"}
# Other well-known methods go by these letters too.
_NAMESAKES = {
    "bwo": "beluga whale optimization",
    "bwoa": "the black widow optimization algorithm",
    "coa": "the coati or the crayfish optimization algorithm",
    "foa": "the fruit fly optimization algorithm",
    "goa": "the gazelle or the gannet optimization algorithm",
    "ssa": "the sparrow search algorithm",
}
_MANY_FORMS = ("abc", "cmaes", "de", "ga", "iwo", "pso")


class Method(NamedTuple):
    """What we run for one of a table's algorithms."""

    name: str  # a built-in optimizer, or the whole path of a user's file
    min_population: int
    description: str
    caution: str = ""


def _docstring(name: str) -> list[str]:
    """Its paragraphs, read without importing the optimizer."""
    text = optimizer_file(name).read_text(encoding="utf-8").split('"""')[1]
    return [" ".join(each.split()) for each in text.split("\n\n")]


def _built_in(name: str, *, chosen: bool) -> Method:
    title, *rest = _docstring(name)
    authors = re.match(r"[^()]{1,100} \(\d{4}\)", "".join(rest[:1]))
    cautions = []
    if name in _NAMESAKES and not chosen:
        cautions.append(
            f"These letters also stand for {_NAMESAKES[name]}. If the paper means that, ignore ours."
        )
    if name in _MANY_FORMS:
        cautions.append("It has many forms and settings, so a difference from ours says little.")
    description = f"{title} {authors[0]}." if authors else title
    return Method(name, find_optimizer(name).min_population, description, " ".join(cautions))


def _chosen(name: str) -> Method:
    if not name.endswith(".py"):
        return _built_in(Path(optimizer_file(name.lower())).stem, chosen=True)
    path = Path(name).expanduser().resolve()
    return Method(str(path), find_optimizer(str(path)).min_population, f"The file {path.name}.")


def methods(printed: Sequence[str], chosen: Mapping[str, str]) -> dict[str, Method]:
    """For each printed name that we can run. `chosen` gives a name a file, a built-in's name, or `none`."""
    known = {key(name): name for name in algorithms()} | _OTHER_NAMES
    known |= {key(_docstring(name)[0].partition(" (")[0]): name for name in algorithms()}
    # Only spaces and dashes may differ: GWO+ and GWO* are other methods than GWO.
    bare = {name: re.sub(r"[-–‐_/\s]+", "", re.sub(_CITATION, "", name.casefold())) for name in printed}
    found = {name: _built_in(known[each], chosen=False) for name, each in bare.items() if each in known}
    for wanted, source in chosen.items():
        meant = [name for name in printed if wanted.casefold() in (name.casefold(), bare[name])]
        if not meant:
            raise InputError(f"--algorithm: the table has no {wanted!r}. It has {', '.join(printed)}.")
        for name in meant:
            found.pop(name, None)
            if source.casefold() != LEAVE_OUT:
                found[name] = _chosen(source)
    return found
