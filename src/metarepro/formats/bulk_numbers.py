"""Many cells as numbers at once. Arrow converts the plain ones, and `numerals` reads the others."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from metarepro.formats.grid import matches
from metarepro.formats.numerals import decimal_mark, readings

MISSING = {"", "-", "–", "—", "?", "na", "n/a", "#n/a", "nan", "null"}
_BATCH = 100_000  # cells that are copied at one time
_PLAIN = r"^[-+]?(\d+M?\d*|M\d+)([eE][-+]?\d+)?$"  # M is the decimal mark
_DOUBTFUL = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"  # its mark may set off thousands


class NoNumber(ValueError):
    """The cell at this `position` cannot be read."""

    def __init__(self, position: int, cause: str) -> None:
        super().__init__(cause)
        self.position = position


def are_missing(texts: pa.Array) -> NDArray[np.bool_]:
    return pc.is_in(pc.ascii_lower(texts), pa.array(sorted(MISSING))).to_numpy(zero_copy_only=False)


def as_numbers(
    texts: pa.Array, stored: NDArray[np.bool_], decimal: str | None, usual: str, *, gaps: bool
) -> NDArray[np.float64]:
    """The values of `texts`. With `gaps`, a missing one is NaN.

    Args:
        stored: whether each is a workbook's number, which has a decimal point.
        decimal: the decimal mark, if it is stated; `usual` is as for `decimal_mark`.
    """
    plain = {mark: matches(texts, _PLAIN.replace("M", f"[{mark}]")) & ~stored for mark in ".,"}
    doubtful, odd = matches(texts, _DOUBTFUL) & ~stored, ~(plain["."] | plain[","] | stored)
    # One of each kind of plain number says as much about the decimal mark as all of them.
    kinds = [plain[a] & ~plain[b] & each for a, b in (".,", ",.") for each in (doubtful, ~doubtful)]
    samples = [texts[kind.argmax()].as_py() for kind in kinds if kind.any()]
    mark = decimal or decimal_mark([*samples, *texts.filter(odd).unique().to_pylist()], usual)

    sure, values = ~odd & (~doubtful | plain.get(mark, False)), np.full(len(texts), np.nan)
    for start in range(0, len(texts), _BATCH):
        chosen = sure[start : start + _BATCH]
        plainly = pc.replace_substring(texts[start : start + _BATCH].filter(chosen), ",", ".")
        values[start : start + _BATCH][chosen] = plainly.cast(pa.float64()).to_numpy()
    others = np.flatnonzero(~sure)
    others = others[~are_missing(texts.take(others))] if gaps else others
    rest = texts.take(others).dictionary_encode()
    codes = rest.indices.to_numpy()
    firsts = others[np.unique(codes, return_index=True)[1]].tolist()
    found = [
        _number(text, mark, first) for text, first in zip(rest.dictionary.to_pylist(), firsts, strict=True)
    ]
    values[others] = np.array(found)[codes]
    return values


def _number(text: str, mark: str, position: int) -> float:
    found = readings(text)
    if mark in found:
        return found[mark]
    if len(set(found.values())) == 1:
        return next(iter(found.values()))
    if found:
        cause = f"{text!r} may mean {found['.']:g} or {found[',']:g}. State the decimal mark."
    elif text.casefold() in MISSING:
        cause = f"The value is missing{f' ({text!r})' if text else ''}. Fill it in, or delete the row."
    else:
        cause = f"{text!r} is not a number. Put one number there, and nothing else."
    raise NoNumber(position, cause)
