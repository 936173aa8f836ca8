"""Numba's type for the task and the generator as a user's compiled code sees them."""

import inspect
from collections.abc import Callable
from typing import Any

from numba import types
from numba.extending import models, overload_attribute, overload_method, register_model

from metarepro.core.jit import WITH_NUMPY, Class

INLINED: Any = WITH_NUMPY | {"forceinline": True}


class View(types.NamedTuple):
    """A subclass of one of the engine's named tuples, whose own methods come before the inherited ones."""

    def __init__(self, members: tuple[Any, ...], cls: type) -> None:
        super().__init__(members, cls)


@register_model(View)
class _Model(models.TupleModel):
    def traverse(self, builder: Any) -> list[Any]:
        return []  # its arrays outlive the run, so no reference to them is counted

    def traverse_types(self) -> list[Any]:
        return [self.fe_type]


def view_methods(cls: Class) -> Class:
    """Let compiled code use the class's public methods and properties, which may use NumPy's temporaries."""
    for name, member in vars(cls).items():
        if isinstance(member, property):
            _register(overload_attribute, cls, name, member.fget)
        elif inspect.isfunction(member) and not name.startswith("_"):
            _register(overload_method, cls, name, member)
    return cls


def _register(register: Callable[..., Any], cls: type, name: str, function: Any) -> None:
    def choose(self: Any, *args: Any, **kwargs: Any) -> Any:
        return function if self.instance_class is cls else None

    choose.__name__ = name  # for messages
    vars(choose)["__signature__"] = inspect.signature(function)
    register(View, name, jit_options=INLINED, strict=False)(choose)
