"""Sums of a long formula over the coordinates, whose last terms are computed side by side.

With AVX2, LLVM sums such a loop eight terms at a time and computes the rest singly, which is half of the work
at 30 dimensions. This takes the same steps in the same order. Other processors keep the plain loop.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partialmethod
from typing import Any

import llvmlite.binding as llvm
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

from metarepro.core.jit import VECTOR, Array
from metarepro.core.lanes import Lanes
from metarepro.core.vmath import add

_FEATURES = llvm.get_host_cpu_features()
_IN_EIGHTS = _FEATURES.get("avx2") and not _FEATURES.get("avx512f")


@dataclass(frozen=True)
class _Traced:
    """Stands in for a number in a formula without branches, which then writes its steps for a vector."""

    builder: Any
    vector: Any

    def _step(self, name: str, order: int, other: Any) -> "_Traced":
        other = other.vector if isinstance(other, _Traced) else self.vector.type(float(other))
        return _Traced(
            self.builder, getattr(self.builder, name)(*(self.vector, other)[::order], flags=("contract",))
        )

    __add__, __radd__ = partialmethod(_step, "fadd", 1), partialmethod(_step, "fadd", -1)
    __sub__, __rsub__ = partialmethod(_step, "fsub", 1), partialmethod(_step, "fsub", -1)
    __mul__, __rmul__ = partialmethod(_step, "fmul", 1), partialmethod(_step, "fmul", -1)

    def _call(self, name: str) -> "_Traced":
        kind = self.vector.type
        name = f"llvm.{name}.v{kind.count}f64"
        function = cgutils.get_or_insert_function(self.builder.module, ir.FunctionType(kind, [kind]), name)
        return _Traced(self.builder, self.builder.call(function, [self.vector]))

    __abs__, rint = partialmethod(_call, "fabs"), partialmethod(_call, "rint")


def summed(term: Callable[[Any], Any]) -> Callable[[Array], float]:
    """A kernel for the sum of `term` over a vector. `term` may use +, -, *, `abs` and `np.rint`."""

    def total(x: Array) -> float:
        found = 0.0
        for i in range(len(x)):
            found = add(found, term(x[i]))
        return found

    type_callable(total)(lambda context: lambda x: types.float64)

    @lower_builtin(total, types.Array)
    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        if not (_IN_EIGHTS and signature.args[0] == VECTOR):
            return context.compile_internal(builder, total, signature, args)
        return _sum_in_eights(builder, term, context.make_array(VECTOR)(context, builder, args[0]))

    return total


def _sum_in_eights(builder: Any, term: Callable[[Any], Any], x: Any) -> Any:
    index, double = cgutils.intp_t, ir.DoubleType()

    def terms(lanes: Lanes) -> Any:
        return term(_Traced(builder, lanes.load(x))).vector

    def part(vector: Any, first: int, width: int) -> Any:
        return builder.shuffle_vector(
            vector, vector, ir.VectorType(cgutils.int32_t, width)(list(range(first, first + width)))
        )

    sums = cgutils.alloca_once_value(builder, ir.VectorType(double, 8)(0.0))
    for lanes in Lanes.over(builder, x.nitems, 16, 8):
        found = terms(lanes)
        for first in range(0, lanes.width, 8):
            builder.store(builder.fadd(builder.load(sums), part(found, first, 8)), sums)
    folded = builder.load(sums)
    for half in (4, 2, 1):
        folded = builder.fadd(part(folded, 0, half), part(folded, half, half))

    total, rest = cgutils.alloca_once_value(builder, folded), builder.and_(x.nitems, index(7))
    singly = builder.or_(
        builder.icmp_signed("<", x.nitems, index(8)), builder.icmp_signed("<=", rest, index(2))
    )
    with builder.if_else(singly) as (one_by_one, together):
        with (
            one_by_one,
            cgutils.for_range_slice(builder, builder.sub(x.nitems, rest), x.nitems, index(1)) as (i, _),
        ):
            builder.store(builder.fadd(builder.load(total), terms(Lanes(builder, i, 1))), total)
        with together:
            last = terms(Lanes(builder, builder.sub(x.nitems, index(8)), 8))
            for lane in range(1, 8):
                with builder.if_then(builder.icmp_signed(">=", rest, index(8 - lane))):
                    builder.store(builder.fadd(builder.load(total), part(last, lane, 1)), total)
    return builder.extract_element(builder.load(total), cgutils.int32_t(0))
