"""Compiling a user's `optimize`, with the helper functions that it calls."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np

from metarepro.core import ingredients, jit  # noqa: F401 (so that an edit to them renews cached code)
from metarepro.core.errors import InputError
from metarepro.core.optimizer import Optimizer
from metarepro.core.rng import Random
from metarepro.core.sources import digest
from metarepro.core.task import Task, task_type
from metarepro.core.user_code import code_of
from metarepro.core.user_jit import rewriting  # noqa: F401 (it registers itself with Numba)
from metarepro.core.user_jit.arrays import vectorised_expressions
from metarepro.core.user_jit.generator import Generator
from metarepro.core.user_jit.messages import explaining
from metarepro.core.user_jit.task import NumpyTask
from metarepro.core.user_jit.views import View

Runner = Callable[[Task, Random, int], None]


def compile_optimizer(optimizer: Optimizer, parameters: Mapping[str, Any]) -> Runner:
    """`optimize` with these parameters. With the JIT off it runs as Python, on the same random numbers."""
    function = optimizer.function
    values = tuple(tuple(each) if isinstance(each, list) else each for each in parameters.values())
    checks = getattr(function, "checks_indices", False)
    if jit.ENABLED:
        kinds = tuple(_kind(optimizer, *each) for each in zip(parameters, values, strict=True))
        entry_point = _entry_point(optimizer, kinds, checks)

    def run(task: Task, rng: Random, population: int) -> None:
        task.state.checks_shapes = checks
        if not jit.ENABLED:
            with np.errstate(all="ignore"):  # compiled code overflows silently, and the generator must
                return function(NumpyTask(*task), Generator(*rng), population, **parameters)
        box = np.array([task.lower, task.upper])
        try:
            entry_point(task, rng, population, values)
        except Exception as error:
            if error.__traceback__ and not error.__traceback__.tb_next:  # so not in a Python objective
                error.add_note(f"This is from {optimizer.name}, compiled. Run it uncompiled to see the line.")
            raise
        if not np.array_equal(box, [task.lower, task.upper]):  # in plain NumPy they are read-only
            raise InputError(f"{optimizer.name} changed task.lower or task.upper. Change a .copy() of it.")

    return run


def _kind(optimizer: Optimizer, name: str, value: Any) -> Any:
    try:
        return numba.typeof(value)
    except ValueError:
        raise InputError(
            f"Parameter {name!r} of {optimizer.name} cannot be {value!r} in compiled code. Give a number, "
            "text, None, or a list of these."
        ) from None


def _call(task: Any, rng: Any, population: int, values: tuple[Any, ...]) -> None:
    optimize(task, rng, population, *values)  # type: ignore[name-defined]  # noqa: F821 (`_entry_point` gives it)


@lru_cache(maxsize=128)
def _entry_point(optimizer: Optimizer, kinds: tuple[Any, ...], checks: bool) -> Callable[..., None]:
    function = optimizer.function
    functions = list(_reached_from(function, set()))
    for each in functions:
        if each not in jit.callable_from_users:
            jit.register_users(each, jit.WITH_NUMPY | {"boundscheck": checks})
    # An entry point counts no references, so the task's arrays reach the user's code without a counter.
    adapter = FunctionType(_call.__code__, {"__name__": __name__, "optimize": function})
    code = code_of(function.__globals__)
    adapter.__qualname__ += digest([function.__module__, function.__qualname__, code and code.digest])
    views = View(task_type().types, NumpyTask), View((numba.uint64[::1],), Generator)
    with explaining(optimizer.name, functions), vectorised_expressions():
        return jit.entry_point(adapter, (*views, numba.int64, numba.types.Tuple(kinds)), wraps=function)


def _names(code: CodeType) -> set[str]:
    return set(code.co_names).union(*(_names(each) for each in code.co_consts if isinstance(each, CodeType)))


def _reached_from(function: Any, seen: set[Any]) -> Iterator[Callable[..., Any]]:
    """This function, and those of the user's that it may call, also through modules and other helpers."""
    seen.add(function)
    yield function
    names, modules = _names(function.__code__), set[ModuleType]()
    waiting = [function.__globals__.get(name) for name in names]
    waiting += inspect.getclosurevars(function).nonlocals.values()
    while waiting:
        thing = waiting.pop()
        if isinstance(thing, ModuleType) and thing not in modules and code_of(vars(thing)):
            modules.add(thing)
            waiting += [vars(thing).get(name) for name in names]
        elif isinstance(thing, FunctionType) and thing not in seen and code_of(thing.__globals__):
            yield from _reached_from(thing, seen)
