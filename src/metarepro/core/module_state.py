"""A digest of all that a user's module holds, which shows whether a run has left anything behind in it."""

import hashlib
import pickle
import types
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from metarepro.importing import USER_PREFIX

_COMPILED = ("numba.core.", "numba.np.")
_CONSTANT = (types.ModuleType, property, types.GetSetDescriptorType, types.MemberDescriptorType)


def _members(namespace: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in namespace.items() if not name.startswith(("__", "_abc_"))}


def _is_users(thing: Any) -> bool:
    return str(getattr(thing, "__module__", "")).startswith(USER_PREFIX)


def _enclosed(function: types.FunctionType) -> list[Any]:
    values = []
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # not yet assigned
            values.append(cell.cell_contents)
    return values


class _Walker(pickle.Pickler):
    """Pickle reaches inside arrays, random generators and most else. This opens what it would only name."""

    def reducer_override(self, thing: Any) -> Any:
        state: Any
        if thing is int:
            return NotImplemented
        if isinstance(thing, types.FunctionType):
            opened = str(thing.__module__).startswith("metarepro.")  # ours may enclose a user's constraint
            state = (
                [thing.__defaults__, thing.__kwdefaults__, vars(thing), _enclosed(thing)] if opened else None
            )
        elif isinstance(thing, type):
            state = _members(vars(thing)) if _is_users(thing) else None
        elif isinstance(thing, staticmethod | classmethod):
            state = thing.__func__
        elif isinstance(thing, _CONSTANT) or type(thing).__module__.startswith(_COMPILED):
            state = None
        elif hasattr(type(thing), "cache_info"):
            state = [thing.cache_info().currsize, thing.__wrapped__] if _is_users(thing) else None
        else:
            return NotImplemented
        return int, (id(thing),), state


def state_digest(module: types.ModuleType) -> str | None:
    """None if it holds something that cannot be looked into, such as an open file."""
    found = hashlib.sha256()
    # Each module has a digest of its own, and a package gains a member when one is imported.
    members = {k: v for k, v in _members(vars(module)).items() if not isinstance(v, types.ModuleType)}
    try:
        _Walker(types.SimpleNamespace(write=found.update), protocol=5).dump(members)
    except Exception:  # objects refuse to be pickled with errors of every kind
        return None
    return found.hexdigest()
