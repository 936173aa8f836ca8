"""Installed fonts: which there are, which has a character, and how wide that is."""

import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from functools import cache
from pathlib import Path

from matplotlib import font_manager
from matplotlib.font_manager import FontPath, FontProperties, fontManager
from matplotlib.ft2font import FT2Font, LoadFlags
from matplotlib.text import Text

from metarepro.core.errors import InputError

DEFAULT = "DejaVu Sans"  # comes with matplotlib
MISSING = "No installed font has the characters"
# Free fonts with the same widths as those that journals ask for.
_TWINS = {
    "arial": "Liberation Sans",
    "helvetica": "Liberation Sans",
    "times": "Liberation Serif",
    "times new roman": "Liberation Serif",
    "courier": "Liberation Mono",
    "courier new": "Liberation Mono",
}
_NOT_FOR_TEXT = ("Last Resort", "cm", "STIXSize", "STIXNonUnicode")  # their glyphs are not the characters'
_EAST_ASIAN = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH", "HALFWIDTH", "BOPOMOFO")


def _rescan() -> None:
    """Take in the fonts that were installed after matplotlib built its cache."""
    for path in sorted(set(font_manager.findSystemFonts()) - {font.fname for font in fontManager.ttflist}):
        with suppress(OSError, RuntimeError, ValueError):  # damaged, or of bitmaps
            fontManager.addfont(path)


def _file(family: str) -> FontPath | None:
    try:
        return fontManager.findfont(
            FontProperties(family=[family], style="normal"), fallback_to_default=False
        )
    except ValueError:
        return None


def require_font(name: str) -> None:
    """Refuse a font that is not installed, naming the nearest that are."""
    if _file(name) is None:
        _rescan()
    if _file(name) is not None:
        return
    known = {each.lower(): each for each in _families()}
    typed = name.lower().strip()
    parts = [each for each in known if typed and typed in each]
    likely = [_TWINS.get(typed, "").lower(), *get_close_matches(typed, known), *parts]
    near = list(dict.fromkeys(known[each] for each in likely if each in known))[:4]
    choices = ", ".join(near or list(known.values())[:8])
    advice = f"Install it, or choose {'a near one' if near else 'another, such as'}: {choices}."
    if typed in _TWINS:
        advice += f" {_TWINS[typed]} (Debian: fonts-liberation) is free and has the same widths."
    raise InputError(f"The font {name!r} is not installed. {advice}")


@cache
def characters(path: str, face: int) -> frozenset[int]:
    try:
        return frozenset(FT2Font(path, face_index=face).get_charmap())
    except (OSError, RuntimeError):  # removed since the cache was built
        return frozenset()


def has(file: FontPath | None, char: str) -> bool:
    return file is not None and ord(char) in characters(file.path, file.face_index)


@cache
def is_truetype(path: str) -> bool:
    """Matplotlib can embed no other kind, except as Type 3."""
    with suppress(OSError), Path(path).open("rb") as file:
        return b"CFF" not in file.read(400)  # the first face's list of tables
    return False


def _families() -> dict[str, FontPath]:
    """A file of each family, in the order in which they stand in for another font."""
    fonts = sorted(
        (font for font in fontManager.ttflist if not font.name.startswith(_NOT_FOR_TEXT)),
        key=lambda font: (
            font.name != DEFAULT,
            "Mono" in font.name,
            not is_truetype(font.fname),
            font.weight != 400,
            font.style != "normal",
            not font.name.endswith(" SC"),  # of the regional forms of Chinese characters, the commonest
            font.name,
            font.fname,
        ),
    )
    found: dict[str, FontPath] = {}
    for font in fonts:
        found.setdefault(font.name, FontPath(font.fname, font.index))
    return found


def visible(words: str) -> list[str]:
    """The different characters that need a glyph."""
    return [char for char in dict.fromkeys(words) if char != "\n" and unicodedata.category(char) != "Cf"]


def by_font(texts: Iterable[Text]) -> dict[FontProperties, list[Text]]:
    """Those that have words. A figure has thousands of texts, but few fonts."""
    found: dict[FontProperties, list[Text]] = {}
    for text in filter(Text.get_text, texts):
        found.setdefault(text.get_fontproperties(), []).append(text)
    return found


def stand_ins(chars: Iterable[str]) -> dict[str, str | None]:
    """For each character, an installed family that has it, or None."""
    found: dict[str, str | None] = dict.fromkeys(chars)
    for is_retry in (False, True):
        if None in found.values():
            if is_retry:
                _rescan()
            families = _families()
            for char in found:
                found[char] = next((name for name, file in families.items() if has(file, char)), None)
    return found


def with_stand_ins(family: str, words: str) -> list[str]:
    """`family`, and after it those that have the characters which it lacks."""
    file = _file(family)
    others = stand_ins(char for char in visible(words) if not has(file, char))
    return list(dict.fromkeys([family, *filter(None, others.values())]))


def missing_message(chars: Iterable[str]) -> str:
    """What to install for characters that no font has."""
    chars, advice = sorted(chars), {}
    for char in chars:
        if unicodedata.name(char, "").startswith(_EAST_ASIAN):
            advice["Noto Sans CJK (Debian: fonts-noto-cjk)"] = True
        else:
            advice["the Noto Sans font of their script (Debian: fonts-noto-core)"] = True
    shown = " ".join(char if char.isprintable() else f"U+{ord(char):04X}" for char in chars)
    return (
        f"{MISSING} {shown}, so figures show boxes in their place. "
        f"Install {' and '.join(advice)}, delete those figures, and make them again."
    )


@cache
def advance(family: str, char: str) -> float:
    """A character's width, as a share of the font's size."""
    file = _file(family)
    if not has(file, char):
        file = _file(with_stand_ins(family, char)[-1])
    if file is None or not has(file, char):
        return 1.15 * len(visible(char))  # the box that is drawn in its place
    font = font_manager.get_font(file)
    font.set_size(100, 72)
    return font.load_char(ord(char), LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 100


@contextmanager
def no_glyph_warnings() -> Iterator[None]:
    """Matplotlib warns of each missing glyph. `missing_message` says it once."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"Glyph \d+ .* missing from|Matplotlib currently does not support")
        yield
