"""What one cell of a paper's table says: a heading, a statistic, a function's name, a number."""

import re
from functools import lru_cache
from typing import NamedTuple

from metarepro.formats.numerals import plain_forms
from metarepro.formats.sheet import MISSING, key

# These patterns match a cell's `key`.
_OF = "(of)?(best|final)?(errors?|err|fitness|fit|values?|cost|results?|score|objective|solution|sofar)*"
_MEAN, _STD = "(mean|avg|ave|aver|average|μ)", "(sd|σ|(std?|standard)(d?ev|deviation)|std)"
_STATISTICS = {
    "mean": f"{_MEAN}{_OF}((and|pm)?{_STD}{_OF})?",
    "std": _STD + _OF,
    "best": f"(best|min|minimum){_OF}",
    "worst": f"(worst|max|maximum){_OF}",
    "median": f"(median|med){_OF}",
}
_NO_RESULT = (
    f"({_MEAN}|{_STD}|final|overall|total|sum|of|friedman|wilcoxon|cpu|run|running|elapsed)*"
    "(rank(s|ing)?|time(s|ms|sec|seconds)?|p(val|values?)?|n?fes?|test)|h(value)?|[wb][tel][ltw]|win(s|ner)?"
    "|ties|losses|better|worse|similar|sig(n|nificance)?|ttest|var|variance|sem|stderr(or)?|standarderror"
    "|iqr(error)?|sr|successrate|total|sum|overall|friedman|wilcoxon|f(min|opt|best)|bias|ideal|bestknown.*"
    "|(global|known|true|theoretical)(min|minimum|best|value)"
    "|(global|known|true|theoretical)?opt(im(um|al|a))?(value|fitness|solution)?"
)
HEADINGS = {
    "problem": "(test|benchmark)?(problem|function|func?|fn|fx?|benchmark|instance)s?(name|id|no|number)?",
    "algorithm": "(algorithm|alg|algo|optimi[sz]er|method|solver)s?(name)?",
    "statistic": "(stat|statistic|statisticalmeasure|metric|measure|criteria|criterion|indicator)s?",
    "dim": "(n|num|numberof|noof|problem)?(dims?|dimensions?|dimensionality)[dn]?|n?d|(n|num)var(s|iables)?",
    "table": "table",
    "value": "printed|value",
    "label": "(s[lr]?)?no|nr|num|number|id|index|item|name"
    "|(function|problem|algorithm|method)s?(algorithm|function)s?",
    "other": "notes?|remarks?|comments?|type|class|category|group|range|bounds|n|np|runs|seed|size"
    "|pop(ulation)?(size)?|max(fes|evals|iter)|iterations|evaluations",
}
_FUNCTION = re.compile(
    r"([a-z]?f|fn|func?|function|problem|[pcg]|cec)[ _.-]?\d+(?![a-z\d]).*|cec.*\d|(classic|cec\d+)/.+"
    r"|.*(sphere|rastrigin|ackley|griewank|rosenbrock|schwefel|penali[sz]ed|quartic|zakharov|levy n|cigar"
    r"|shekel|hartman|branin|kowalik|goldstein|camel|foxholes|weierstrass|michalewicz).*|step|levy",
    re.IGNORECASE,
)
_DIM = re.compile(r"\(?(?:(?:d|n(?= ?=)|dim\.?|dimensions?) ?[=:_]? ?(\d+)|(\d+)[ -]?(?:d|dim\w*))\)?", re.I)
_MARKS = re.compile(r"(?<=[\d)f])(?: ?(?:[*†‡§+=≈~↑↓−–-]|[(\[][+=≈~−–-][)\]]))+(?=$| ?[±(])|^[*†‡]+")
_PAIR = re.compile(r"([^±()]*?) ?(?:± ?([^±()]+)|\( ?(±?) ?([^±()]+?) ?\))")


class Stored(str):
    """A workbook's number as a plain numeral, whose decimal mark is never in doubt."""


class Value(NamedTuple):
    first: str  # "" if the cell holds only a second
    second: str  # after ± or in brackets
    bracketed: bool = False
    marked: bool = False


def lookup(patterns: dict[str, str], text: str) -> str:
    word = key(text)
    return next((name for name, pattern in patterns.items() if re.fullmatch(pattern, word)), "")


@lru_cache(4096)
def statistic(text: str) -> str:
    return lookup(_STATISTICS, text)


@lru_cache(4096)
def is_no_result(text: str) -> bool:
    """Ranks, tests, times, optima and the like."""
    signs = r"[+=≈~−–-]( ?/ ?[+=≈~−–-])+|f ?(\*|\(x\*\))"
    return bool(re.fullmatch(_NO_RESULT, key(text)) or re.fullmatch(signs, text.lower()))


@lru_cache(4096)
def heading(text: str) -> str:
    """What a column with this heading holds, or "" if it may hold results."""
    return "" if is_no_result(text) else "label" if text == "#" else lookup(HEADINGS, text)


@lru_cache(4096)
def is_function(text: str) -> bool:
    return bool(_FUNCTION.fullmatch(text))


def is_whole(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{1,6}", text))


def is_missing(text: str) -> bool:
    parts = re.split(r"[ ±()*]+", text.casefold())  # `NA ± NA` too
    return all(part in MISSING or part in ("−", "--", "---", "n.a.", "/") for part in parts)


def dimension(text: str) -> str:
    """30 from D=30 or 30D, and "" from anything else."""
    return found[1] or found[2] if (found := _DIM.fullmatch(text)) else ""


@lru_cache(4096)
def split_label(text: str) -> tuple[str, str]:
    """The name and the statistic in `GWO_std`, `F1 Std Dev` or `Mean (GWO)`. Either may be ""."""
    gaps = [gap.span() for gap in re.finditer(r"[ _.:(-]+", text[:80])]
    ways = [("", text), *((text[:a], text[b:]) for a, b in gaps)]
    for name, word in ways:
        if statistic(word) or is_no_result(word):
            return name, word.removesuffix(")") if "(" not in word else word
    for a, b in reversed(gaps):
        if statistic(text[:a]):
            return text[b:].removesuffix(")" if "(" in text[a:b] else ""), text[:a]
    return text, ""


def close_up(text: str) -> str:
    """The text without the spaces that typesetting puts into numbers, and with one spelling of ±."""
    text = re.sub(r"(?<=[\d.]) ?([Ee]) ?([-+−–]) ?(?=\d)", r"\1\2", text)
    text = re.sub(r"(?<=\d) ?[x×*·] ?10(?: ?\^ ?)?([-+−–]?)([0-9]+)", r"×10^\1\2", text)
    text = re.sub(r"(?<=\d) ?[x×*·] ?10", "×10", text)
    return re.sub(r"(?<=[\w.)*†]) ?(\+/?[-−]|±) ?(?=\w)|(?<!\S)± ", "±", text)


@lru_cache(65536)
def value(text: str) -> Value | None:
    """The number or pair of numbers in a cell, if that is what it holds."""
    if len(text) > 80 or not re.search(r"[0-9∞]|inf", text, re.IGNORECASE):
        return None
    bare, marks = _MARKS.subn("", close_up(text))
    found = Value(bare, "", False, bool(marks))
    if pair := _PAIR.fullmatch(bare):
        found = Value(pair[1], pair[2] or pair[4], pair[3] == "", bool(marks))
    # A raised digit after a number is a footnote, and would be read as one more digit.
    odd = re.search(r"[⁰¹²³⁴⁵⁶⁷⁸⁹]|[eE^][-+−]?\d{5}", re.sub("×10[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,4}", "", bare))
    parts = [part for part in found[:2] if part]
    return (
        found if not odd and parts and all(plain_forms(part) or is_missing(part) for part in parts) else None
    )
