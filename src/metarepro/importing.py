"""Importing this package's modules: under their released names too, and with a record of their source."""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

from metarepro import moved

USER_PREFIX = "metarepro.file:"  # of the modules that `core.user_code` makes of users' files
LOADED: dict[Path, bytes] = {}  # each module's source, as it was when it was imported


class Alias:
    """A loader that gives an existing module another name."""

    def __init__(self, name: str) -> None:
        self._name = name

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self._name)

    def spec(self, alias: str) -> ModuleSpec:
        return ModuleSpec(alias, self)  # type: ignore[arg-type]


def _moved_name(old: str, name: str) -> Any:
    if new := moved.NAMES.get(old, {}).get(name):
        home, _, name = new.rpartition(".")
        return getattr(import_module(f"metarepro.{home}"), name)
    # A package is asked for a submodule before that is imported.
    is_submodule = any(f"{old}.{name}" in (key, *homes) for key, homes in moved.MODULES.items())
    for home in () if is_submodule or name.startswith("__") else moved.MODULES.get(old, ()):
        if name in (members := vars(import_module(f"metarepro.{home}"))):
            return members[name]
    raise AttributeError(f"module 'metarepro.{old}' has no attribute {name!r}")


class _Loader(SourceFileLoader):
    """Without a path, it makes a module that only forwards."""

    def exec_module(self, module: ModuleType) -> None:
        if self.path:
            LOADED[Path(self.path).resolve()] = self.get_data(self.path)
            super().exec_module(module)
        if (old := self.name.partition(".")[2]) in moved.MODULES or old in moved.NAMES:
            vars(module)["__getattr__"] = partial(_moved_name, old)


class Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: Any = None) -> ModuleSpec | None:
        package, _, inner = name.partition(".")
        if package != "metarepro":
            return None
        if name.startswith(USER_PREFIX):
            return import_module("metarepro.core.user_code").find_user_module(name, path)
        spec = PathFinder.find_spec(name, path)
        if spec and spec.origin and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _Loader(name, spec.origin)
        elif len(homes := moved.MODULES.get(inner, ())) == 1:
            return Alias(f"metarepro.{homes[0]}").spec(name)
        elif inner in moved.MODULES:
            return ModuleSpec(name, _Loader(name, ""), is_package=not homes)
        return spec
