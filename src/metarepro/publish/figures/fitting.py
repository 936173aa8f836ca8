"""Laying a figure out, and finding the labels that still do not fit."""

import warnings
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Annotation, Text
from matplotlib.ticker import FixedLocator

_TOUCH = 0.6  # points by which boxes may overlap, as letters do not fill them


class Scale(FixedLocator):
    """Ticks of which some may be left out, as numbers can and names cannot."""


def _labelled(axis: Axis) -> list[tuple[float, Text]]:
    """The major ticks in view, with their labels."""
    places = list(axis.get_majorticklocs())
    first, last, *heights = axis.get_transform().transform([*axis.get_view_interval(), *places]).tolist()
    low, high, slack = min(first, last), max(first, last), 1e-9 * abs(last - first)
    ticks = axis.get_major_ticks(len(places))
    for tick, place, words in zip(
        ticks, places, axis.get_major_formatter().format_ticks(places), strict=True
    ):
        tick.update_position(place)
        tick.label1.set_text(words)
        tick.label2.set_text(words)
    return [
        (place, label)
        for place, height, tick in zip(places, heights, ticks, strict=True)
        for label in (tick.label1, tick.label2)
        if low - slack <= height <= high + slack and label.get_visible() and label.get_text()
    ]


def _flat_axes(figure: Figure) -> Iterator[Axis]:
    for ax in figure.axes:
        if ax.axison and ax.get_visible() and ax.name == "rectilinear":
            yield from (axis for axis in (ax.xaxis, ax.yaxis) if axis.get_visible())


def _texts_in(artist: Any) -> Iterator[Text]:
    if artist.get_visible() and not isinstance(artist, Axis):
        if isinstance(artist, Text):
            yield artist
        for child in artist.get_children():
            yield from _texts_in(child)


def shown_texts(figure: Figure) -> list[Text]:
    """The texts that are drawn, except on polar and three-dimensional axes."""
    texts = list(_texts_in(figure))
    for axis in _flat_axes(figure):
        texts += [axis.label, axis.get_offset_text(), *(label for _, label in _labelled(axis))]
    return [text for text in texts if text.get_visible() and text.get_text().strip()]


def _thin(axis: Axis, gap: float) -> None:
    """Label every second or third number if they would touch. A 0 at the start stays."""
    locator, ticks = axis.get_major_locator(), _labelled(axis)
    if type(locator) is FixedLocator or axis.get_units() is not None or len(ticks) < 2:
        return
    boxes = [label.get_window_extent().padded(gap) for _, label in ticks]
    zero = [0] * (ticks[0][1].get_text() == "0")
    for step in range(1, len(ticks) + 1):
        kept = [k for k in range(0, len(ticks), step) if not zero or not boxes[k].overlaps(boxes[0])]
        kept = zero + kept
        if not any(boxes[a].overlaps(boxes[b]) for a, b in pairwise(kept)):
            break
    if len(kept) < len(ticks):
        axis.set_major_locator(Scale([ticks[k][0] for k in kept]))


def _clash(figure: Figure, renderer: RendererAgg) -> str:
    texts = [text for text in shown_texts(figure) if text.get_rotation() % 90 == 0]  # slanted boxes mislead
    boxes = [Text.get_window_extent(text, renderer).padded(-_TOUCH / 2 * figure.dpi / 72) for text in texts]
    words = [repr(" ".join(text.get_text().split())) for text in texts]
    corners, page = np.reshape([box.get_points() for box in boxes], (-1, 2, 2)), figure.bbox.get_points()
    for k in np.flatnonzero(~np.isclose(corners, corners.clip(*page), atol=0.5).all(axis=(1, 2))):
        return f"{words[k]} is cut off"
    left, low, right, high = corners.reshape(-1, 4).T
    before = (left[:, None] < right) & (low[:, None] < high)
    pairs = np.argwhere(np.triu(before & before.T, 1))
    return f"{words[pairs[0][0]]} overlaps {words[pairs[0][1]]}" if len(pairs) else ""


def lay_out(figure: Figure, font_size: float) -> str:
    """Arrange the figure. Returns what does not fit, in words, or nothing."""
    point = figure.dpi / 72
    if engine := figure.get_layout_engine():
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "There are no gridspecs")
            warnings.filterwarnings("error", "constrained_layout not applied")
            try:
                engine.execute(figure)
            except UserWarning:
                return "its labels leave no room for its panels"
    for ax in figure.axes:
        ax.apply_aspect()
    for axis in _flat_axes(figure):
        _thin(axis, font_size * point * (0.15 if axis is axis.axes.xaxis else 0.02))
    renderer = RendererAgg(1, 1, figure.dpi)
    for ax in figure.axes:
        ax.get_tightbbox(renderer, bbox_extra_artists=[])  # puts the titles and the axes' labels in place
    for child in (child for parent in (figure, *figure.axes) for child in parent.get_children()):
        if isinstance(child, Legend | Annotation):  # these find their places only when drawn
            child.draw(renderer)
    plots = [ax.bbox for ax in figure.axes if (ax.lines or ax.images) and ax.get_label() != "<colorbar>"]
    is_tiny = any(min(box.size) < 1.5 * font_size * point for box in plots)
    return _clash(figure, renderer) or "its panels are too small to read" * is_tiny
