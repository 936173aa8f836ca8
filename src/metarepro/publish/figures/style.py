"""How figures look: sizes, fonts, and one look for each algorithm."""

import warnings
from collections import Counter
from collections.abc import Iterable
from contextlib import AbstractContextManager
from copy import copy
from itertools import count
from typing import Any

import matplotlib
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties

from metarepro.core.errors import InputError
from metarepro.publish.figures import fonts
from metarepro.publish.figures.sheet import Sheet
from metarepro.study.entries import display_name as display_name
from metarepro.study.settings import FigureSettings

# Okabe and Ito's palette for colour-blind readers, with grey for its faint yellow, then four of Tol's.
# Each colour has its own dashes, and markers too tell the lines apart in grey.
_LINES = (
    ("#000000", ()),
    ("#E69F00", (4, 1.5)),
    ("#56B4E9", (1, 1.2)),
    ("#009E73", (5, 1.2, 1, 1.2)),
    ("#D55E00", (2.2, 1.2)),
    ("#0072B2", (4, 1, 1, 1, 1, 1)),
    ("#CC79A7", (8, 1.5)),
    ("#888888", (3, 3)),
    ("#882255", (1, 2.5)),
    ("#999933", (7, 1.2, 2.5, 1.2)),
    ("#332288", (1, 1, 1, 3)),
    ("#117733", (6, 3)),
)
_MARKERS = ("o", "s", "^", "D", "v", "P", "X", "<", ">", "d", "h", "p")

# A built-in optimizer keeps its look in every study. Its line is its place in a row, and those that share a
# figure have different places.
_SEATS = (
    "gbo   gwo   cs    abc   woa   isa    -     random_search",
    "run   cgsca scade wca   lsrun iwo    hgs   gl25 clpso",
    "rsa   sma   ssa   eo    bwoa  hrun   cmaes sca  mpa   goa da   alo",
    "-     -     -     bmwoa -     oblgwo hho   hgso -     ga  tlbo gsa",
    "aro   aso   -     aeo   de    pso    -     gd",
    "-     coa   pbo   bwo   foa   mrfo   -     -    lshade ipop_cmaes",
    "-     jade  shade jso   lshade_cnepsin lshade_spacma nl_shade_lbc - - - lsrtde",
)
_SLOTS = {
    name: row * len(_LINES) + place
    for row, names in enumerate(_SEATS)
    for place, name in enumerate(names.split())
    if name != "-"
}
_BUILT_IN = frozenset(map(display_name, _SLOTS))

# From dark for the lowest to light, evenly also in grey.
SHADES = LinearSegmentedColormap.from_list(
    "shades", ["#2C3172", "#1F5784", "#287A8C", "#49968F", "#72B290", "#A5CD90"]
)
ACCENT = "#D55E00"

_POINTS_PER_MM = 72 / 25.4
_PAGE_HEIGHT_MM = 235
_SIZES_MM = (10, 1000)


class FigureWarning(UserWarning):
    """A font or a glyph is missing, or labels do not fit."""


def nth_line(k: int) -> dict[str, Any]:
    """Arguments for `Axes.plot` that tell line k from its neighbours."""
    colour, dashes = _LINES[k % len(_LINES)]
    return {"color": colour, "linestyle": (0, dashes)}


class Style:
    """The figure settings, and a look for each of a study's algorithms.

    Looks are asked for by `display_name`, or with `as_written` by the labels themselves. With `width_mm` or
    `height_mm`, every figure has exactly that size. `messages` gathers the warnings about its figures.
    """

    def __init__(
        self,
        settings: FigureSettings,
        labels: Iterable[str],
        *,
        as_written: bool = False,
        width_mm: float | None = None,
        height_mm: float | None = None,
    ) -> None:
        self.settings, self.width_mm, self.height_mm = settings, width_mm, height_mm
        for name, given in (("width", width_mm), ("height", height_mm)):
            if given is not None and not _SIZES_MM[0] <= given <= _SIZES_MM[1]:
                raise InputError(
                    f"A figure's {name} must be {_SIZES_MM[0]} to {_SIZES_MM[1]} mm, not {given:g}."
                )
        self.font, self.size, self.tick_size = settings.font, settings.font_size, settings.font_size - 1
        self.messages: list[str] = []
        self.font_messages: list[str] = []
        try:
            fonts.require_font(self.font)
        except InputError as error:
            self.font = fonts.DEFAULT
            self.font_messages.append(f"{error} Until then, figures use {self.font}.")
        slots = {label: _SLOTS.get(label) for label in labels}
        taken = {slot for slot in slots.values() if slot is not None}
        for label in [label for label, slot in slots.items() if slot is None]:
            colours = {slot % len(_LINES) for slot in taken}
            free = colours if len(colours) < len(_LINES) else taken  # a new colour while there is one
            slots[label] = slot = next(slot for slot in count() if slot not in free)
            taken.add(slot)
        shown = str if as_written else display_name
        self._slots = {shown(label): slot or 0 for label, slot in (_SLOTS | slots).items()}
        self._families = fonts.with_stand_ins(self.font, "".join(map(str, slots)))

    def apart(self, algorithms: Iterable[str] | None = None) -> "Style":
        """A copy that has given no message, and that knows only these algorithms, if any are named."""
        style = copy(self)
        style.messages = []
        if algorithms is not None:
            style._slots = {name: self._slots[name] for name in algorithms if name in self._slots}
        return style

    def line(self, algorithm: str) -> dict[str, Any]:
        """Arguments for `Axes.plot`."""
        slot = self._slots[algorithm]
        row, place = divmod(slot, len(_LINES))
        marker = place if algorithm in _BUILT_IN else place + row
        return nth_line(slot) | {"marker": _MARKERS[marker % len(_MARKERS)]}

    def lines(self, algorithms: Iterable[str]) -> dict[str, dict[str, Any]]:
        """Looks for the algorithms of one figure, no two alike.

        Each keeps its own colour unless an earlier one has it. When the colours run out they come again, with
        other dashes and with other, hollow markers.
        """
        total = len(_LINES)
        own = {name: self._slots.get(name, 0) % total for name in algorithms}
        keepers = {place: name for name, place in reversed(own.items())}
        uses, looks = Counter(keepers.keys()), {}
        for name, place in own.items():
            turn = 0
            if keepers[place] != name:
                place = min(range(total), key=uses.__getitem__)
                turn = uses[place]
                uses[place] += 1
            colour, other = _LINES[place][0], (place + 5 * turn) % total
            looks[name] = nth_line(other) | {"color": colour, "marker": _MARKERS[other]}
            if turn % 2:
                looks[name] |= {"markerfacecolor": "white", "markeredgewidth": 0.6}
        return looks

    def context(self) -> AbstractContextManager[Any]:
        """Make figures inside this."""
        size, ink = self.size, "0.15"
        ticks = {"major.size": 2, "major.width": 0.5, "major.pad": 1.5, "minor.size": 1}
        ticks |= {"labelsize": self.tick_size, "color": ink, "direction": "out"}  # type: ignore[dict-item]
        slant: Any = {"it": "italic", "bfit": "italic"}
        mathematics = {
            f"mathtext.{name}": FontProperties(
                family=[self.font],
                style=slant.get(name, "normal"),
                weight="bold" if "bf" in name else "normal",
            ).get_fontconfig_pattern()
            for name in ("rm", "it", "bf", "bfit", "sf", "tt", "cal")
        }
        ours: Any = {
            "font.family": self._families,
            "font.size": size,
            "text.color": ink,
            "text.hinting": "no_hinting",  # so that one layout serves every format and resolution
            "mathtext.fontset": "dejavusans" if self.font == fonts.DEFAULT else "custom",
            **mathematics,
            "axes.axisbelow": True,
            "axes.edgecolor": ink,
            "axes.facecolor": "white",
            "axes.grid": False,
            "axes.titlesize": size,
            "axes.titlepad": 3,
            "axes.labelcolor": ink,
            "axes.labelsize": size,
            "axes.labelpad": 2,
            "axes.linewidth": 0.5,
            "axes.spines.top": False,
            "axes.spines.right": False,
            "figure.autolayout": False,
            "figure.constrained_layout.use": False,
            "figure.facecolor": "white",
            "figure.labelsize": size,
            "grid.color": "0.8",
            "legend.fontsize": size,
            "legend.frameon": False,
            "legend.handlelength": 3.2,
            "lines.linewidth": 0.9,
            "lines.markersize": 3,
            "lines.markeredgewidth": 0,
            "lines.solid_capstyle": "round",
            "patch.edgecolor": "white",
            "patch.force_edgecolor": True,
            "pdf.fonttype": 42,  # journals refuse Type 3 fonts
            "ps.fonttype": 42,
            "svg.fonttype": "path",
            "svg.hashsalt": "metarepro",  # or its names are random
            "savefig.bbox": None,  # keep the stated width
            **{f"{axis}tick.{key}": value for axis in "xy" for key, value in ticks.items()},
            "xtick.major.pad": max(1.5, 0.68 * self.tick_size - 2),  # clear of the y axis's lowest label
        }
        if self.font not in ("sans-serif", "sans serif", "sans"):
            ours["font.sans-serif"] = [self.font, fonts.DEFAULT]  # for text that was made outside
        return matplotlib.rc_context(ours)

    def width(self, wide: bool) -> float:
        """A figure's width in points."""
        usual = self.settings.page_width_mm if wide else self.settings.column_width_mm
        return (self.width_mm or usual) * _POINTS_PER_MM

    def tallest(self, wide: bool) -> float:
        """The height in points that a figure should stay within."""
        if self.height_mm:
            return self.height_mm * _POINTS_PER_MM
        return max(_PAGE_HEIGHT_MM * _POINTS_PER_MM, _PAGE_HEIGHT_MM / 190 * self.width(wide))

    def figure(self, aspect: float, *, wide: bool) -> Figure:
        """An empty figure, a column or a page wide, whose height is `aspect` times its width."""
        usual = self.settings.page_width_mm if wide else self.settings.column_width_mm
        least = aspect * min(usual * _POINTS_PER_MM, self.width(wide))
        return self.figure_of(aspect * self.width(wide), least, wide=wide)

    def height(self, wanted: float, least: float, wide: bool) -> float:
        """`wanted` points if the page has room, and never less than `least`, unless the height is given."""
        return self.tallest(wide) if self.height_mm else max(least, min(wanted, self.tallest(wide)))

    def figure_of(self, wanted: float, least: float, *, wide: bool) -> Figure:
        """An empty figure of that `height`."""
        height = self.height(wanted, least, wide)
        sheet = Sheet(figsize=(self.width(wide) / 72, height / 72), layout="constrained")
        sheet.style = self
        return sheet

    def size_messages(self, figure: Figure, fault: str) -> list[str]:
        """What to do about a `fault` of a figure's layout, or about its being higher than a page."""
        width, height = (25.4 * figure.get_size_inches()).tolist()
        if not fault and not self.height_mm and height * _POINTS_PER_MM > 1.04 * self.tallest(wide=True):
            fault = f"it is higher than a page's {_PAGE_HEIGHT_MM} mm"
        fix = "a greater width or height" if self.height_mm else "a greater width"
        message = (
            f"A figure of {width:.0f} × {height:.0f} mm at {self.size:g} pt does not fit: {fault}. "
            f"Give it {fix}, a smaller font size, or fewer problems or algorithms."
        )
        return [message] * bool(fault)

    def tell(self, messages: Iterable[str]) -> None:
        """Warn of each message once, however many figures have it."""
        for message in messages:
            if message not in self.messages:
                self.messages.append(message)
                warnings.warn(message, FigureWarning, stacklevel=2)
