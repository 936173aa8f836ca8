"""A digest of all that a table or a figure is made from: its own inputs, and the code that makes it."""

import hashlib
import pickle
import sys
from functools import cache
from types import FunctionType, SimpleNamespace
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from pydantic import BaseModel

from metarepro import importing
from metarepro.core.sources import PACKAGE
from metarepro.problems import LIBRARIES
from metarepro.runs.keys import library_versions

_LIBRARIES = ("fonttools", "jinja2", "llvmlite", "numba", "pillow", "pyarrow", "scipy")
# The digest covers the code of these packages, by its source or its version.
_KNOWN = ("builtins", "cycler", "functools", "matplotlib", "metarepro", "numpy", "pandas")
_WATCHED = ("metarepro.analysis.", "metarepro.publish.")


def _array(values: np.ndarray) -> list[Any]:
    if not values.dtype.hasobject:
        return [values.dtype.str, values.shape, values.tobytes()]
    items = values.ravel().tolist()
    # A recorded run has thousands of short arrays.
    if set(map(type, items)) == {np.ndarray} and len({(each.dtype, each.ndim) for each in items}) == 1:
        return [values.shape, list(map(len, items)), np.concatenate(items)]
    return [values.shape, items]


def _column(values: pd.Series | pd.Index) -> list[Any]:
    if isinstance(values.dtype, pd.StringDtype):
        codes, words = values.array.factorize()
        return [codes, words.tolist()]
    return [values.to_numpy() if isinstance(values.dtype, np.dtype) else values.array]


class _Contents(pickle.Pickler):
    """Equal values give equal bytes, however they lie in memory. These are hashed, and never read back."""

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, type | FunctionType):
            if value.__module__.partition(".")[0] not in _KNOWN or ":" in value.__module__:
                raise pickle.PicklingError(f"{value} is a user's own.")
            return NotImplemented
        if type(value) is np.ndarray:
            parts = _array(value)
        elif type(value) is pd.DataFrame:
            parts = [value.attrs, value.columns, value.index, [_column(each) for _, each in value.items()]]
        elif isinstance(value, pd.Index):
            parts = [list(value.names), _column(value)]
        elif isinstance(value, BaseModel):
            parts = [vars(value)]
        elif hasattr(type(value), "as_input"):
            parts = [value.as_input()]
        else:
            return NotImplemented
        return type(value), tuple(parts)


def content_digest(value: object) -> str | None:
    """None if the value holds a user's function or class, or anything else whose content cannot be told."""
    hashed = hashlib.sha256()
    pickler = _Contents(SimpleNamespace(write=hashed.update), protocol=5)
    pickler.fast = True  # or it would matter which equal objects are the same one
    try:
        pickler.dump(value)
    except Exception:  # an object may raise anything when it is pickled
        return None
    return hashed.hexdigest()[:32]


@cache
def _versions() -> list[Any]:
    of_problems = sorted({name for names in LIBRARIES.values() for name in names})
    loaded = [sys.version, *(each.__version__ for each in (matplotlib, np, pd))]
    return [*loaded, library_versions([*_LIBRARIES, *of_problems])]


class Code:
    """This package as it was imported. Make it before a notebook can have changed anything."""

    def __init__(self) -> None:
        # Optimizers count by their runs.
        files = sorted(set(PACKAGE.rglob("*.py")) - set(PACKAGE.glob("optimizers/*.py")))
        self._sources = content_digest([importing.LOADED.get(path) or path.read_bytes() for path in files])
        self._templates = sorted(PACKAGE.glob("publish/templates/*.tex"))
        modules = [each for name, each in sys.modules.items() if name.startswith(_WATCHED)]
        classes = [
            each
            for module in modules
            for each in vars(module).values()
            if isinstance(each, type) and each.__module__ == module.__name__
        ]
        self._names = [
            (vars(owner), name, value, _elements(value))
            for owner in (*modules, *classes)
            for name, value in vars(owner).items()
            if not name.startswith("__")
        ]

    def digest(self, inputs: object) -> str | None:
        """None if a notebook has changed or reloaded the code, as by `agreement.CEILING = 1e6`."""
        for names, name, value, elements in self._names:
            if names.get(name) is not value or (elements and elements != _elements(value)):
                return None
        templates = [path.read_bytes() for path in self._templates]
        return content_digest([self._sources, templates, _versions(), inputs])


def _elements(value: object) -> str:
    """Of a value that can be changed in place."""
    if isinstance(value, np.ndarray):
        return value.tobytes().hex()
    return repr(value) if isinstance(value, dict | list | set) else ""
