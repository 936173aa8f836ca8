"""What to cite for an optimizer, a problem or a method. The entries are in templates/references.yaml."""

import ast
import re
import unicodedata
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import yaml

from metarepro.core.errors import InputError
from metarepro.core.files import user_file
from metarepro.optimizers import optimizer_file
from metarepro.problems import is_own
from metarepro.publish.text import latex

# The field that says where a work appeared decides its BibTeX type.
_TYPES = {
    "journal": "article",
    "booktitle": "inproceedings",
    "institution": "techreport",
    "publisher": "book",
    "howpublished": "misc",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0307\u0308\u030c\u0327", "`'^~.\"vc", strict=True))


@dataclass(frozen=True)
class Reference:
    """A work to cite: its BibTeX key, a line of plain text for a bibliography, and its entry, in ASCII."""

    key: str
    text: str
    bibtex: str


@cache
def _data() -> dict[str, Any]:
    source = (Path(__file__).parent / "templates/references.yaml").read_bytes()
    return yaml.load(source, getattr(yaml, "CBaseLoader", yaml.BaseLoader))  # every value is text


def _text(work: dict[str, str], venue: str) -> str:
    *others, last = (" ".join(name.strip("{}").split(", ")[::-1]) for name in work["author"].split(" and "))
    authors = f"{', '.join(others)} and {last}" if others else last
    source, pages, number = work[venue], work.get("pages"), work.get("number")
    if venue == "journal":
        source += f" {work['volume']}" + (f"({number})" if number else "")
    elif venue == "booktitle":
        source, pages = f"In {source}", pages and f"pp. {pages}"
    elif venue == "institution":
        source = "Technical report" + (f" {number}" if number else "") + f", {source}"
    where = ", ".join(filter(None, [source, pages, work.get("year")]))
    return f"{authors}. {work['title']}. {where}." + (f" doi:{work['doi']}" if "doi" in work else "")


def _ascii(text: str) -> str:
    """BibTeX sorts and abbreviates by bytes, so an accented letter must be a command in braces."""
    letters = unicodedata.normalize("NFD", text).replace("ł", r"{\l}")
    return re.sub(f"(.)([{''.join(_ACCENTS)}])", lambda m: f"{{\\{_ACCENTS[m[2]]}{{{m[1]}}}}}", letters)


def _field(name: str, value: str) -> str:
    if name == "title":  # it is in sentence case, so a style must keep the capitals that it has
        parts = re.split(r"(?!^[A-Z][a-z]*\b)\b(\w*[A-Z]\w*)", value)
        value = "".join(f"{{{latex(part)}}}" if at % 2 else latex(part) for at, part in enumerate(parts))
    elif name not in ("author", "doi"):
        value = latex(value)
    return f"  {name} = {{{_ascii(value)}}},\n"


def _reference(key: str) -> Reference:
    work = _data()["works"][key]
    venue = next(field for field in _TYPES if field in work)
    fields = "".join(_field(name, value) for name, value in work.items() if name != "for")
    return Reference(key, _text(work, venue), f"@{_TYPES[venue]}{{{key},\n{fields}}}\n")


def _listed_for(*names: str) -> list[Reference]:
    return [
        _reference(key)
        for key, work in _data()["works"].items()
        if any(fnmatchcase(name, pattern) for pattern in work.get("for", ()) for name in names)
    ]


def of_doi(text: str) -> list[Reference]:
    """The known references whose DOIs occur in `text`, in its order."""
    if "10." not in text:  # as every DOI begins; this spares a plan the reading of the list
        return []
    text, places = text.lower(), {}
    for key, work in _data()["works"].items():
        doi = work.get("doi", "").lower()
        if doi and doi in text and (found := re.search(rf"{re.escape(doi)}(?![-._]?[a-z0-9])", text)):
            places[key] = found.start()
    return [_reference(key) for key in sorted(places, key=places.__getitem__)]


@lru_cache(maxsize=256)
def _docstring(source: bytes) -> str:
    return ast.get_docstring(ast.parse(source)) or ""


def of_docstring(name: str) -> list[Reference]:
    """The file is parsed, never run. One that is missing or broken cites nothing."""
    try:
        return of_doi(_docstring(user_file(name).read_bytes()))
    except (InputError, OSError, SyntaxError, ValueError, RecursionError):
        return []


def of_algorithm(name: str) -> list[Reference]:
    """The references of a built-in optimizer, or the known ones whose DOIs are in a user's docstring."""
    if name.endswith(".py"):
        return of_docstring(name)
    return of_docstring(str(optimizer_file(name))) + _listed_for(name)


def of_problem(name: str) -> list[Reference]:
    """The references of a problem named as in a study file. A user's data set has none."""
    if is_own(name):
        return of_docstring(name) if name.endswith(".py") else []
    return _listed_for(name, name.partition(":")[0])


def of_method(name: str) -> list[Reference]:
    """The references of a statistical test or a measure, such as `rank_sum` or `energy`."""
    if found := _listed_for(f"method/{name}"):
        return found
    raise KeyError(f"There is no reference for the method {name!r}.")


def full_name(algorithm: str) -> str:
    """A built-in optimizer's name for running text, without an article; empty for any other."""
    return _data()["algorithms"].get(algorithm, "")


def family_name(problem: str) -> str:
    """What the problem's family is called in running text, such as "CEC 2017" or "own problems"."""
    if is_own(problem):
        return "own problems" if problem.endswith(".py") else "own feature selection problems"
    names = (name for pattern, name in _data()["families"].items() if fnmatchcase(problem, pattern))
    return next(names, problem.partition("/")[0])
