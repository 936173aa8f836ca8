"""A table's cells in one Arrow array, so that millions of them fit in memory and are read in seconds."""

from collections.abc import Iterable, Sequence
from itertools import chain, islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from metarepro.formats.spreadsheet import Cell, Line, tidy

Places = NDArray[np.int64]
_BATCH = 2000  # rows that are Python objects at one time


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def matches(texts: pa.Array, pattern: str) -> NDArray[np.bool_]:
    return pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False)


def _tidied(cells: list[str]) -> pa.Array:
    texts = pc.ascii_trim_whitespace(pa.array(cells, pa.string()))
    if not (odd := matches(texts, "[^ -~]|  |^['=]")).any():
        return texts
    kinds = texts.filter(odd).dictionary_encode()
    clean = pa.array(map(tidy, kinds.dictionary.to_pylist()), pa.string())
    return pc.replace_with_mask(texts, pa.array(odd), clean.take(kinds.indices))


class Grid:
    """The rows that are not blank, which may differ in length.

    For each row, `numbers` has its number in the file, `lengths` its count of cells, and `filled` that of
    those with content. `firsts` has the column of the first of those, and `extents` the one after the last.
    """

    def __init__(self, lines: Iterable[Line], *, typed: bool = False) -> None:
        """The cells of a workbook are `typed`: a float among them is a number, whatever the decimal mark."""
        texts, stored, numbers, lengths = [], list[bool](), [np.arange(0)], [np.zeros(1, int)]
        rest = iter(lines)
        while batch := list(islice(rest, _BATCH)):
            cells = list(chain.from_iterable(line.cells for line in batch))
            if typed:
                stored += [isinstance(cell, float) for cell in cells]
            texts.append(_tidied(list(map(as_text, cells)) if typed else cells))  # type: ignore[arg-type]
            numbers.append(np.array([line.number for line in batch]))
            lengths.append(np.array([len(line.cells) for line in batch]))
        self._texts = pa.concat_arrays([*texts, pa.array([""])])  # the last is for cells that a row lacks
        self._stored = np.array([*stored, False]) if typed else np.broadcast_to(False, len(self._texts))
        self._used = pc.not_equal(self._texts, "").to_numpy(zero_copy_only=False)

        starts, used = np.concatenate(lengths).cumsum(), np.flatnonzero(self._used)
        before = np.searchsorted(used, starts)
        kept = np.flatnonzero(np.diff(before))
        self._starts, self.numbers = starts[kept], np.concatenate(numbers)[kept]
        self.lengths = np.diff(starts)[kept]
        self.filled, self.firsts = np.diff(before)[kept], used[before[kept]] - self._starts
        self.extents = used[before[kept + 1] - 1] - self._starts + 1

    def __len__(self) -> int:
        return len(self.numbers)

    def places(self, rows: Places, columns: Sequence[int] | Places) -> Places:
        """Where these rows' cells in these columns are, row by row, for `texts`, `used` and `stored`."""
        inside = np.asarray(columns, int) < self.extents[rows, None]
        return np.where(inside, self._starts[rows, None] + np.asarray(columns, int), len(self._texts) - 1)

    def texts(self, places: Places) -> pa.Array:
        return self._texts.take(places.ravel())

    def used(self, places: Places) -> NDArray[np.bool_]:
        return self._used[places]

    def stored(self, places: Places) -> NDArray[np.bool_]:
        """Whether a workbook stores each as a number."""
        return self._stored[places]

    def leading(self) -> pa.Array:
        """Each row's first cell that is not empty."""
        return self.texts(self._starts + self.firsts)

    def line(self, row: int, columns: Sequence[int] | Places | None = None) -> Line:
        (places,) = self.places(np.array([row]), range(self.extents[row]) if columns is None else columns)
        cells = zip(self.texts(places).to_pylist(), self._stored[places], strict=True)
        return Line(int(self.numbers[row]), [float(text) if stored else text for text, stored in cells])
