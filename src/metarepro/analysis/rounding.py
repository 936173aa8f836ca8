"""How finely a file's numbers were rounded, as far as their digits show."""

from functools import partial
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from metarepro.analysis.measures import DIGITS
from metarepro.analysis.printed import shown
from metarepro.core.jit import Array

_SAMPLE = 2000
_FEWEST, _MOST = 3, 11  # significant digits. With fewer, numbers were typed; with more, they are not rounded


class Rounding(NamedTuple):
    """`style` is a format such as ".2E" or ".4f", or "" for numbers that are taken as exact."""

    style: str

    @classmethod
    def of(cls, values: Array) -> Self:
        """A number loses its trailing zeros when it is read, so the longest tell."""
        sizes = np.abs(values[np.isfinite(values) & (values != 0)])
        texts = [np.format_float_scientific(size) for size in sizes[:: len(sizes) // _SAMPLE + 1]]
        digits = np.array([text.index("e") - 1 for text in texts], int)
        if not _FEWEST <= digits.max(initial=0) <= _MOST:
            return cls("")
        decimals = digits - 1 - np.array([int(text.partition("e")[2]) for text in texts])
        if decimals.max() >= 0 and (decimals == decimals.max()).sum() > (digits == digits.max()).sum():
            return cls(f".{decimals.max()}f")
        return cls(f".{digits.max() - 1}E")

    def slack(self, values: Array) -> Array:
        """The most by which rounding may have moved each."""
        if not self.style:
            return np.zeros(len(values))
        with np.errstate(divide="ignore"):
            leading = (
                np.floor(np.log10(np.abs(values))) if self.style.endswith("E") else np.zeros(len(values))
            )
        return np.where(np.isfinite(values), 0.5 * 10.0 ** (leading - int(self.style[1:-1])), 0.0)


def tie_formats(results: pd.DataFrame) -> pd.Series:
    """For each row, the format in which its problem's results compare: 229.284 does not beat 229.2844.

    Where one algorithm's numbers were rounded, and another's round to the same, it is the coarser format.
    """
    cases = results.groupby(["problem", "dim"], sort=False).ngroup()
    values = results.best
    roundings = values.groupby(results.algorithm).agg(lambda own: Rounding.of(own.to_numpy()).style)
    if results.summary.any():
        values = values.groupby([cases, results.algorithm]).transform("mean")
    styles, found = results.algorithm.map(roundings), pd.Series(DIGITS, results.index)
    kinds = sorted(
        set(roundings) - {""}, key=lambda style: np.median(Rounding(style).slack(values.to_numpy()))
    )
    for style in kinds:
        own, others = values[styles == style], values[styles != style]
        rounded = others.map(partial(shown, style=style))
        rounded = rounded[rounded != others]
        written = pd.MultiIndex.from_arrays([cases[own.index], own])
        alike = pd.MultiIndex.from_arrays([cases[rounded.index], rounded]).isin(written)
        found[cases.isin(cases[rounded.index[alike]])] = style
    return found
