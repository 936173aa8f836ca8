"""Keeping text as text in LaTeX, CSV and plots."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import cache, lru_cache

_GREEK = (
    "αalpha βbeta γgamma δdelta εepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu µmu "
    "νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon φphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ∆Delta ΘTheta "
    "ΛLambda ΞXi ΠPi ΣSigma ∑Sigma ΥUpsilon ΦPhi ΨPsi ΩOmega"
)
_SYMBOLS = (
    "×times ±pm ∓mp ÷div √surd ≤le ≥ge ≠ne ≈approx ∼sim ≡equiv ≪ll ≫gg ∝propto ∞infty ·cdot ⋅cdot •bullet "
    "∗ast →rightarrow ←leftarrow ↔leftrightarrow ↑uparrow ↓downarrow ⇒Rightarrow ∈in ∂partial ∇nabla ℓell "
    "†dagger ‡ddagger ¬neg"
)
_LATEX = {char: "\\" + char for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\`{}",
    '"': "''",
    "[": "{[}",  # after a row's end, these two would be read as its options
    "*": "{*}",
    "‐": "-",
    "‑": "-",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "…": r"\dots{}",
    "−": "$-$",
    "°": r"$^\circ$",
    "′": "$'$",
    "″": "$''$",
}
_LATEX |= {entry[0]: f"$\\{entry[1:]}$" for entry in f"{_GREEK} {_SYMBOLS}".split()}
_LATEX |= dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))  # Greek letters that look Latin
for _mark, _small in {"_": "₀₁₂₃₄₅₆₇₈₉₊₋", "^": "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"}.items():
    _LATEX |= {char: f"${_mark}{plain}$" for char, plain in zip(_small, "0123456789+-", strict=True)}
_COMBINING = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_ACCENTS = dict(zip(_COMBINING, "`'^~=u.\"rHvc", strict=True))
_BUILT_IN = "ȘșȚțßæÆøØłŁœŒı¡¿§¶©®™€£¥‰"
_T1 = "ĄąĘęĮįŲųÐðÞþĐđŊŋ«»‹›„‚"  # in a font encoding that every LaTeX has, but does not start in
_LIGATURES = {"--", "''", "``", ",,", "!`", "?`"}

# The wider of Computer Modern and Times, in Computer Modern's units: 9 to a digit.
_CHARACTERS_OF_WIDTH = {
    5: ",.:;il’‘",
    6: "j|!'-[]f ",
    7: "I()rt",
    8: "scez",
    9: '?"$*/0123456789ago–`“”₂²',
    10: "J\\kqvxy{}Sbdhnpu",
    12: "Z^~LF",
    13: "EPBCTw",
    14: "AHNRUVXY&+=DKOQ_",
    14.5: "<>G−×±",
    16.5: "#%m@M",
}
_UNITS = {char: units for units, chars in _CHARACTERS_OF_WIDTH.items() for char in chars}
_POINTS = {7: (15.5 / 36, 4 / 36), 8: (17 / 36, 0), 12: (23.5 / 36, 0)}  # by size: of a unit, and between
_LONGEST_WORD = 80  # points at size 7. A \sloppy paragraph can take one of this width at any place.
_REMEMBERED = 20_000  # texts: a table is tried in up to twenty layouts


@cache
def _plain(char: str) -> str | None:
    """The character for LaTeX with no package, if its first fonts have it."""
    if char in _LATEX:
        return _LATEX[char]
    if char.isspace():
        return " "
    if char in _BUILT_IN or (char.isascii() and char.isprintable()):
        return char
    base, *marks = list(unicodedata.normalize("NFD", char))
    if not (base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS):
        return None
    return char if ord(char) < 0x180 else f"\\{_ACCENTS[marks[0]]}{{{base}}}"


def _code(char: str) -> str:
    return f"(U+{ord(char):04X})"


def _is_wide(char: str) -> bool:
    return unicodedata.east_asian_width(char) in "WF"


def _macro(char: str) -> str:
    r"""A call of \mrchar, which templates/characters.tex defines."""
    if unicodedata.category(char) in ("Cc", "Cs"):
        char = "\ufffd"
    if _is_wide(char):
        font = "gbsn" if char.encode("gb2312", "ignore") else "CJK"
    else:
        font = "T1" if char in _T1 else "T2A" if re.match("[Ѐ-џҐґ]", char) else "other"
    return f"\\mrchar{{{font}}}{{{ord(char):04X}}}{{{char}}}"


def _escaped(text: object, other: Callable[[str], str]) -> str:
    curled = re.sub(r"""(?<![^\s(\[])["'](?=\S)""", lambda m: "“" if m[0] == '"' else "‘", normal(text))
    pieces = [_plain(char) or other(char) for char in curled]
    return "".join(
        piece + r"\/" * (piece[-1] + after[:1] in _LIGATURES)
        for piece, after in zip(pieces, [*pieces[1:], ""], strict=False)
    )


def normal(text: object) -> str:
    """Text with each accent joined to its letter."""
    return unicodedata.normalize("NFC", str(text))


def latex(text: object) -> str:
    """Text for pdfLaTeX with no package or macro. A character that it has no glyph for shows its code."""
    return _escaped(text, _code)


@lru_cache(maxsize=_REMEMBERED)
def _line(text: str) -> str:
    return _escaped(text, _macro)


def latex_line(text: object) -> str:
    """Text in any script, for LaTeX that has the macro of templates/characters.tex."""
    return _line(str(text))


def latex_prose(text: object) -> str:
    r"""As `latex_line`, with places to break long words and paths. It never overflows under \sloppy."""
    words = re.split(r"\s+", normal(text))
    return " ".join(r"\allowbreak{}".join(map(latex_line, _pieces(word, _LONGEST_WORD))) for word in words)


def _pieces(word: str, most: float, size: int = 7) -> Iterator[str]:
    """A word that is wider than `most` points is cut after its punctuation, and failing that anywhere."""
    if latex_width(word, False, size) <= most:
        yield word
        return
    for piece in re.split(r"(?<=[-_/\\.,;:=，。、])(?![-_/\\.,;:=])(?!(?<=\d\.)\d|(?<=\d[eE]-)|$)", word):
        yield from [piece] if latex_width(piece, False, size) <= most else piece


def wrap(text: str, most: float, size: int) -> list[str]:
    """The lines of `text`, none wider than `most` points in a font of this size."""
    lines = [""]
    for word in normal(text).split():
        for place, piece in enumerate(_pieces(word, most, size)):
            longer = lines[-1] + " " * (place == 0) + piece if lines[-1] else piece
            if not lines[-1] or latex_width(longer, False, size) <= most:
                lines[-1] = longer
            else:
                lines.append(piece)
    return lines


@cache
def _units(char: str) -> float:
    base = unicodedata.normalize("NFD", char)[0]
    if base in _UNITS and _plain(char):
        return max(_UNITS[base], 9 * (base != char))  # an accent is wider than an i
    if _is_wide(char) or ord(char) > 0xFFFF or char in "…™‰":
        return 21
    return 14 if char.islower() else 19


@lru_cache(maxsize=_REMEMBERED)
def _all_units(text: str) -> float:
    return sum(map(_units, text))


def latex_width(text: object, bold: bool, size: int = 7) -> float:
    """About how many points `text` takes, at most, in Computer Modern or Times of size 7, 8 or 12."""
    unit, between = _POINTS[size]
    chars = str(text)
    return (_all_units(chars) * unit + len(chars) * between) * (1.16 if bold else 1)


def spreadsheet(cell: object) -> object:
    """A CSV cell that a spreadsheet will not take for a formula. A negative number or a lone sign is none."""
    risky = isinstance(cell, str) and re.match(r"(?![-+=]\Z|-[0-9.]+([eE][-+]?[0-9]+)?\Z)[-=+@\t\r]", cell)
    return f"'{cell}" if risky else cell


def plot(text: object) -> str:
    """Text that matplotlib will not take for mathematics."""
    return str(text).replace("$", r"\$")
