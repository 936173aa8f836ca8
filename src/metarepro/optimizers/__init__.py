"""The optimizers, one in each file and found by its name."""

import importlib
import os
from functools import lru_cache
from pathlib import Path

from metarepro.core.errors import unknown_name
from metarepro.core.files import user_file
from metarepro.core.optimizer import Optimizer
from metarepro.core.user_code import load_user_module, note_use

_FOLDER = Path(__file__).parent
_wrap = lru_cache(maxsize=128)(Optimizer)


def algorithms() -> list[str]:
    """The names of the built-in optimizers."""
    files = os.listdir(_FOLDER)  # noqa: PTH208 (a glob takes longer than a short run)
    return sorted(name[:-3] for name in files if name.endswith(".py") and not name.startswith("_"))


def optimizer_file(name: str) -> Path:
    """The source of a built-in optimizer, or of a user's own, which is named by its path."""
    if name.endswith(".py"):
        return user_file(name)
    if name not in algorithms():
        raise unknown_name("algorithm", name, algorithms())
    return _FOLDER / f"{name}.py"


def find_optimizer(name: str) -> Optimizer:
    path = optimizer_file(name)
    if name.endswith(".py"):
        return _wrap(name, load_user_module(name))
    note_use(path)
    return _wrap(name, importlib.import_module(f"{__name__}.{path.stem}"))
