"""Rewriting what Numba cannot type in a user's function, or would compute unlike NumPy."""

from collections.abc import Iterable
from types import ModuleType
from typing import Any

import numpy as np
from numba.core import ir
from numba.core.ir_utils import get_definition, guard
from numba.core.rewrites import Rewrite, register_rewrite

from metarepro.core.user_jit.arrays import WITH_AXIS, unshared

# The method `sort`, unlike the function, works in place.
_METHODS = {each.__name__: each for each in (*WITH_AXIS, np.round) if each is not np.sort}
_TAKING_TUPLES = (
    *(np.column_stack, np.concatenate, np.hstack, np.stack, np.vstack),
    *(np.empty, np.full, np.ones, np.zeros),
)
_DTYPES = ((bool, np.bool_), (int, np.int64), (float, np.float64))


def _among(thing: Any, functions: Iterable[Any]) -> bool:
    return any(thing is each for each in functions)


@register_rewrite("before-inference")
class _Calls(Rewrite):
    def match(self, func_ir: Any, block: Any, typemap: Any, calltypes: Any) -> bool:
        self._function, self._block, self._body = func_ir, block, list[Any]()
        if not getattr(func_ir.func_id.func, "is_users", False):
            return False
        for statement in block.body:
            operation = getattr(statement.value, "op", "") if isinstance(statement, ir.Assign) else ""
            if operation == "call":
                self._rewrite(statement.value)
            elif operation == "inplace_binop":
                self._unshare(statement.value)
            self._body.append(statement)
        return len(self._body) > len(block.body)

    def apply(self) -> Any:
        self._block.body = self._body
        return self._block

    def _rewrite(self, call: Any) -> None:
        call.args = [self._as_dtype(each) for each in call.args]
        call.kws = [(name, self._as_dtype(each)) for name, each in call.kws]
        function, operands = self._value(call.func), call.args
        source = self._definition(call.func)
        if function is None and getattr(source, "op", "") == "getattr":  # a method
            function, operands = _METHODS.get(source.attr), [source.value, *operands]
            if function is np.round and call.func.is_temp:
                call.func, call.args = self._constant(function), operands
                source.attr = "ndim"  # its value is now unused, but must still have a type
        names = {name for name, _ in call.kws}
        most = 1 if function is np.linalg.norm else 2  # its second argument is the order
        has_axis = names <= {"axis", "keepdims"} and len(operands) <= most and len(operands) + len(names) > 1
        if has_axis and _among(function, WITH_AXIS):
            call.func, call.args = self._constant(WITH_AXIS[function]), operands
        elif _among(function, _TAKING_TUPLES) and operands and operands[0].is_temp:
            listed = self._definition(operands[0])  # a list that is written in the call
            if getattr(listed, "op", "") == "build_list":
                listed.op = "build_tuple"

    def _unshare(self, update: Any) -> None:
        source = self._definition(update.rhs)
        operation = getattr(source, "op", "")
        is_new = isinstance(source, ir.Const) or operation in ("binop", "unary")
        if not is_new and not (operation == "call" and self._value(source.func) is unshared):
            call = ir.Expr.call(self._constant(unshared), [update.lhs, update.rhs], (), update.loc)
            update.rhs = self._assign(call)

    def _definition(self, variable: Any) -> Any:
        return guard(get_definition, self._function, variable)

    def _value(self, variable: Any) -> Any:
        """What a global name such as `np.linalg.norm` stands for; None for anything else."""
        source = self._definition(variable)
        if isinstance(source, ir.Global | ir.FreeVar):
            return source.value
        owner = self._value(source.value) if getattr(source, "op", "") == "getattr" else None
        return getattr(owner, source.attr, None) if isinstance(owner, ModuleType) else None

    def _as_dtype(self, variable: Any) -> Any:
        value = self._value(variable)
        return next((self._constant(dtype) for plain, dtype in _DTYPES if value is plain), variable)

    def _constant(self, value: Any) -> Any:
        return self._assign(ir.Global(value.__name__, value, self._block.loc))

    def _assign(self, value: Any) -> Any:
        variable = self._block.scope.redefine("$numpy", value.loc)
        self._function._definitions[variable.name] = [value]
        self._body.append(ir.Assign(value, variable, value.loc))
        return variable
