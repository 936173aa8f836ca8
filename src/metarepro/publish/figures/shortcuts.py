"""Sparing matplotlib the work that it repeats, which is half of laying a figure out and drawing it.

It has no public way to do so. These wrappers of its methods last only for one layout or drawing, and are used
only with the release that they were tested on. They change no pixel.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import matplotlib
from matplotlib.axis import Axis, XAxis, YAxis
from matplotlib.font_manager import FontManager, FontProperties, fontManager
from matplotlib.mathtext import MathTextParser
from matplotlib.text import Text

TESTED = (3, 11)
_MOST_FORMULAS = 5000
# A PDF file places each glyph itself, and reading these tables is most of the cost of embedding a font.
_SHAPING_TABLES = ("GDEF", "GPOS", "GSUB", "MATH", "kern")

Method = Callable[..., Any]


class _Formulas:
    """Parsed mathematics. Matplotlib forgets it with each renderer, and one formula takes milliseconds."""

    def __init__(self) -> None:
        self._parsed: dict[tuple[Any, ...], Any] = {}

    def shared(self, parse: Method) -> Method:
        settings = matplotlib.rcParams
        groups = ("font.", "mathtext.", "text.")
        fonts = repr([settings[key] for key in settings if key.startswith(groups)]), len(fontManager.ttflist)
        if len(self._parsed) > _MOST_FORMULAS:
            self._parsed.clear()

        def once(parser: Any, words: str, dpi: float = 72, prop: Any = None, **options: Any) -> Any:
            if prop is None or parser._output_type != "vector":
                return parse(parser, words, dpi, prop, **options)
            if (key := (words, dpi, _face(prop), fonts)) not in self._parsed:
                self._parsed[key] = parse(parser, words, dpi, prop, **options)
            return self._parsed[key]

        return once


_FORMULAS = _Formulas()


def _face(font: FontProperties) -> tuple[Any, ...]:
    return tuple(vars(font).values())


def _once_for_each_face(find: Method) -> Method:
    found: dict[tuple[Any, ...], Any] = {}

    def once(manager: FontManager, font: Any, *others: Any, **options: Any) -> Any:
        if others or options or not isinstance(font, FontProperties):
            return find(manager, font, *others, **options)
        if (key := _face(font)) not in found:
            found[key] = find(manager, font)
        return found[key]

    return once


def _once_for_like_texts(lay_out: Method) -> Method:
    found: dict[tuple[Any, ...], Any] = {}

    def once(text: Any, renderer: Any) -> Any:
        kind = type(text)
        if kind is not Text or text.get_wrap():
            return lay_out(text, renderer)
        key = (
            *(text._text, _face(text._fontproperties), text._usetex, text._parse_math, text._linespacing),
            *(text._horizontalalignment, text._verticalalignment, text._multialignment),
            *(text.get_rotation(), text._rotation_mode, text.get_figure(root=True).dpi, type(renderer)),
        )
        if key not in found:
            found[key] = lay_out(text, renderer)
        return found[key]

    return once


def _until_the_axis_changes(method: Method) -> Method:
    latest: dict[Axis, tuple[Any, Any]] = {}

    def once(axis: Any, *arguments: Any) -> Any:
        if type(axis) not in (XAxis, YAxis):
            return method(axis, *arguments)
        ax = axis.axes
        place = ax.bbox.get_points().tobytes(), ax.viewLim.get_points().tobytes()
        state = *place, axis.major.locator, ax.get_figure(root=True).dpi
        if axis not in latest or latest[axis][0] != state:
            latest[axis] = state, method(axis, *arguments)
        return latest[axis][1]

    return once


def _without_shaping(load: Method) -> Method:
    def loaded(*arguments: Any, **options: Any) -> Any:
        font = load(*arguments, **options)
        for tag in filter(font.__contains__, _SHAPING_TABLES):
            del font[tag]
        return font

    return loaded


@contextmanager
def shortcuts(kind: str = "") -> Iterator[None]:
    """Around a layout, or a drawing in the format `kind`. Inside it, rcParams and ticks' looks must stay."""
    wrappers: list[tuple[Any, str, Callable[[Method], Method]]] = [
        (MathTextParser, "parse", _FORMULAS.shared),
        (FontManager, "_find_fonts_by_props", _once_for_each_face),
        (Text, "_get_layout", _once_for_like_texts),
        (Axis, "_update_ticks", _until_the_axis_changes),
        (Axis, "_get_ticklabel_bboxes", _until_the_axis_changes),
    ]
    if kind == "pdf":
        from fontTools import subset  # slow to import

        wrappers.append((subset, "load_font", _without_shaping))
    with ExitStack() as undo:
        for owner, name, wrap in wrappers if matplotlib.__version_info__[:2] == TESTED else ():
            if method := vars(owner).get(name):
                undo.callback(setattr, owner, name, method)
                setattr(owner, name, wrap(method))
        yield
