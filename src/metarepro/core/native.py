"""Calls out of compiled code: to a compiled objective, to Python, and to Python's signal handlers.

Each function's body is what runs with the JIT off; the function below it writes the compiled form.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

from metarepro.core.jit import VECTOR, Array

# Each of the three vectors is an address and a length, which fit in registers as whole arrays do not.
OBJECTIVE_SIGNATURE = types.void(*(types.CPointer(types.float64), types.intp) * 3)


def lowers(function: Callable[..., None]) -> Callable[[Callable[..., None]], None]:
    """Give `function`, which returns nothing, a compiled form written as LLVM instructions."""

    def register(generate: Callable[..., None]) -> None:
        def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            generate(context, builder, signature, args)
            return context.get_dummy_value()

        type_callable(function)(lambda context: wraps(function)(lambda *args: types.void))
        lower_builtin(function, *[types.Any] * function.__code__.co_argcount)(lower)

    return register


def call_objective(objective: Any, x: Array, data: Array, work: Array) -> None:
    """Call a compiled objective, given by its address."""
    objective(x, data, work)


@lowers(call_objective)
def _call_objective(context: Any, builder: Any, signature: Any, args: Any) -> None:
    arrays = [context.make_array(signature.args[k])(context, builder, args[k]) for k in (1, 2, 3)]
    parts = [part for array in arrays for part in (array.data, array.nitems)]
    function_type = ir.FunctionType(context.get_value_type(types.void), [part.type for part in parts])
    builder.call(builder.inttoptr(args[0], function_type.as_pointer()), parts)


def vector_at(address: Any, size: int) -> Array:
    """One of an objective's arguments. With the JIT off, the address is the array."""
    return address


@type_callable(vector_at)
def _type_vector_at(context: Any) -> Any:
    return lambda address, size: VECTOR


@lower_builtin(vector_at, types.CPointer, types.intp)
def _vector_at(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    (address, size), array, eight = args, context.make_array(VECTOR)(context, builder), cgutils.intp_t(8)
    context.populate_array(array, data=address, shape=[size], strides=[eight], itemsize=eight, meminfo=None)
    return array._getvalue()


def align_stack() -> None:
    """Put the vectors that the calling function spills within cache lines.

    Else its speed differs by a quarter from one process to the next, with the address of the stack.
    """


@lowers(align_stack)
def _align_stack(context: Any, builder: Any, signature: Any, args: Any) -> None:
    slot = cgutils.alloca_once(builder, cgutils.int8_t)
    slot.align = 64
    arguments = [slot, *map(cgutils.int32_t, (0, 3, 1))]
    function_type = ir.FunctionType(ir.VoidType(), [each.type for each in arguments])
    prefetch = cgutils.get_or_insert_function(builder.module, function_type, "llvm.prefetch.p0")
    builder.call(prefetch, arguments)  # a harmless use, without which the slot would be dropped


def call_python(callback: Any) -> None:
    """Call a Python function without arguments, given by its id(). What it raises reaches our caller."""
    callback()


@lowers(call_python)
def _call_python(context: Any, builder: Any, signature: Any, args: Any) -> None:
    # The GIL is held throughout a run. A ctypes callback would swallow exceptions, Ctrl-C included.
    python = context.get_python_api(builder)
    returned = python.call_function_objargs(builder.inttoptr(args[0], python.pyobj), ())
    with cgutils.if_unlikely(builder, cgutils.is_null(builder, returned)):
        context.call_conv.return_exc(builder)
    python.decref(returned)


def check_signals() -> None:
    """Let Ctrl-C raise KeyboardInterrupt, which compiled code otherwise never notices."""


@lowers(check_signals)
def _check_signals(context: Any, builder: Any, signature: Any, args: Any) -> None:
    function_type = ir.FunctionType(cgutils.int32_t, [])
    status = builder.call(
        cgutils.get_or_insert_function(builder.module, function_type, "PyErr_CheckSignals"), []
    )
    with cgutils.if_unlikely(builder, cgutils.is_not_null(builder, status)):
        context.call_conv.return_exc(builder)
