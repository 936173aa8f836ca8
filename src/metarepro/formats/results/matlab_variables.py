"""The arrays and lists of names in a MATLAB file, from within its structs and cells."""

import math
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy import io

from metarepro.core.errors import InputError
from metarepro.formats.results.axes import Values
from metarepro.formats.sheet import MAX_CELLS

Name = tuple[str, ...]  # a variable, and its fields
PADDING = np.finfo(float).max  # stands for the runs that a shorter cell does not have


def is_matlab(path: Path) -> bool:
    """MATLAB's `save -ascii` writes text under the same suffix."""
    if path.suffix.lower() != ".mat":
        return False
    with path.open("rb") as file:
        return b"\0" in (start := file.read(200)) or start.startswith(b"MATLAB")


def variables(path: Path) -> dict[Name, Any]:
    return dict(leaf for name, value in load(path).items() for leaf in _leaves((name,), value))


def load(path: Path, names: list[str] | None = None) -> dict[str, Any]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if _size(path) > MAX_CELLS:
                raise InputError(f"{path} holds over {MAX_CELLS:,} numbers. Save the final values alone.")
            found = io.loadmat(path, simplify_cells=True, variable_names=names)
    except InputError:
        raise
    except NotImplementedError:
        raise InputError(
            f"{path} is of version 7.3. Save it again in MATLAB: save(file, ..., '-v7')."
        ) from None
    except Exception as error:  # a damaged file raises errors of many kinds
        raise InputError(
            f"{path} is no MATLAB file that scipy reads ({error}). Save it with '-v7'."
        ) from None
    return {name: value for name, value in found.items() if not name.startswith("__")}


def _size(path: Path) -> int:
    try:
        return sum(math.prod(shape) for _, shape, _ in io.whosmat(path))
    except TypeError:  # scipy cannot list a MATLAB object
        return 0


def _leaves(name: Name, value: Any) -> Iterator[tuple[Name, Any]]:
    """Arrays of numbers and lists of names, from within structs and cells. Anything else gives None."""
    if isinstance(value, io.matlab.mat_struct):
        value = {field: getattr(value, field) for field in value._fieldnames}
    if isinstance(value, dict):
        for field, each in value.items():
            yield from _leaves((*name, field), each)
    elif isinstance(value, list):  # of structs, each of which may have its name in a field
        for k, each in enumerate(value, 1):
            fields = each if isinstance(each, dict) else {"value": each}
            own = [text for text in fields.values() if isinstance(text, str)] or [f"{name[-1]}({k})"]
            yield from _leaves((*name, *own), {f: v for f, v in fields.items() if not isinstance(v, str)})
    else:
        yield name, None if isinstance(value, io.matlab.MatlabOpaque) else _content(np.asarray(value))


def _content(array: np.ndarray) -> Values | list[str] | None:
    if array.size and all(isinstance(each, str) for each in array.flat):
        return [each.strip() for each in array.flat]
    if array.dtype.kind in "fiu":
        return array.astype(float) if array.size else None
    cells = [np.asarray(each) for each in array.flat] if array.dtype == object else []
    if not cells or not all(cell.dtype.kind in "fiu" for cell in cells):
        return None
    if len({cell.shape for cell in cells}) > 1:
        if any(cell.ndim > 1 for cell in cells):
            return None
        most = max(cell.size for cell in cells)
        cells = [np.append(cell, [PADDING] * (most - cell.size)) for cell in cells]
    return np.array(cells, float).reshape(*array.shape, *cells[0].shape)
