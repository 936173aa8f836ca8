"""Loops written with LLVM's portable vectors, for the few that it vectorises poorly by itself.

They keep the order of every sum, as a run's last digits depend on it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, get_args, get_type_hints

from llvmlite import ir
from numba import from_dtype, types
from numba.core import cgutils

from metarepro.core.jit import Function
from metarepro.core.native import lowers


def lowers_in_lanes(function: Callable[..., None]) -> Callable[[Function], Function]:
    """Give `function` a compiled form, written by `generate(builder, *arguments)`.

    Where an array is strided, read-only or of another type than annotated, the function itself is compiled.
    """
    annotations = list(get_type_hints(function).values())

    def register(generate: Function) -> Function:
        @lowers(function)
        def lower(context: Any, builder: Any, signature: Any, args: Any) -> None:
            values = list(args)
            for k, kind in enumerate(signature.args):
                if isinstance(kind, types.Array):
                    (number,) = get_args(get_args(annotations[k])[1])
                    if kind.layout != "C" or not kind.mutable or kind.dtype != from_dtype(number):
                        context.compile_internal(builder, function, signature, args)
                        return
                    values[k] = context.make_array(kind)(context, builder, args[k])
            generate(builder, *values)

        return generate

    return register


@dataclass(frozen=True)
class Lanes:
    """`width` entries of an array, from index `first`."""

    builder: Any
    first: Any
    width: int

    @classmethod
    def over(cls, builder: Any, size: Any, *widths: int) -> Iterator["Lanes"]:
        """Write a loop for each of these powers of two, which takes the entries that the wider ones left."""
        start = size.type(0)
        for width in widths:
            stop = builder.and_(size, size.type(-width))
            with cgutils.for_range_slice(builder, start, stop, size.type(width)) as (first, _):
                yield cls(builder, first, width)
            start = stop

    def of(self, element: Any) -> Any:
        """The type of a vector of these."""
        return ir.VectorType(element, self.width)

    def spread(self, value: Any) -> Any:
        """A vector with `value` in every lane."""
        vector = self.builder.insert_element(self.of(value.type)(None), value, cgutils.int32_t(0))
        return self.builder.shuffle_vector(vector, vector, self.of(cgutils.int32_t)(None))

    def load(self, array: Any) -> Any:
        return self.builder.load(self._address(array), align=1)

    def store(self, array: Any, vector: Any) -> None:
        self.builder.store(vector, self._address(array), align=1)

    def _address(self, array: Any) -> Any:
        entry = self.builder.gep(array.data, [self.first])
        return self.builder.bitcast(entry, self.of(array.data.type.pointee).as_pointer())


def choose(builder: Any, left: Any, comparison: str, right: Any) -> Any:
    """In each lane, `left` if the comparison holds, and else `right`: "<" gives the minimum."""
    compare = builder.icmp_signed if isinstance(left.type.element, ir.IntType) else builder.fcmp_ordered
    return builder.select(compare(comparison, left, right), left, right)
