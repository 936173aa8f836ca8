"""An optimizer: a module's `optimize(task, rng, population, *, parameters...)`, checked and ready to call."""

import inspect
from collections.abc import Callable, Mapping
from functools import cached_property
from types import ModuleType
from typing import Annotated, Any, get_type_hints

import numba
import numpy as np
from pydantic import Field, TypeAdapter, ValidationError

from metarepro.core import jit
from metarepro.core.errors import InputError, unknown_name

# Annotations for parameters, which are checked against them.
Probability = Annotated[float, Field(ge=0, le=1)]
NonNegative = Annotated[float, Field(ge=0, allow_inf_nan=False)]
Count = Annotated[int, Field(ge=0, lt=2**63)]

_NUMBA_TYPES = {bool: numba.boolean, int: numba.int64, float: numba.float64}
# What a compiled optimizer's parameter may be if it has no annotation, by the type of its default.
_LIKE = {bool: bool, int: int | float, float: float, str: str}


class Optimizer:
    """The keyword-only arguments of `optimize` are its parameters.

    A module may set MIN_POPULATION, and DEFAULTS to change the defaults of a function that it shares.
    """

    def __init__(self, name: str, module: ModuleType) -> None:
        function = getattr(module, "optimize", None)
        arguments = list(inspect.signature(function).parameters.values()) if callable(function) else []
        if function is None or sum(a.kind is not a.KEYWORD_ONLY for a in arguments) != 3:
            raise InputError(
                f"{name} must define optimize(task, rng, population, *, ...), with parameters after the *."
            )
        self.name = name
        self.function: Callable[..., None] = function
        self.defaults = {a.name: a.default for a in arguments if a.kind is a.KEYWORD_ONLY}
        self.defaults |= getattr(module, "DEFAULTS", {})
        self.min_population: int = getattr(module, "MIN_POPULATION", 1)
        self.is_compiled: bool = getattr(function, "is_compiled", False)
        self.is_built_in = str(getattr(function, "__module__", "")).startswith("metarepro.optimizers.")
        self._entry_point: Callable[..., None] | None = None
        self._checks: dict[str, TypeAdapter[Any]] = {}

    def check_population(self, population: int) -> None:
        if population < self.min_population:
            raise InputError(
                f"{self.name} needs a population of at least {self.min_population}, not {population}."
            )

    def parameters(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Every parameter's value, in the order of the signature."""
        for key in given:
            if key not in self.defaults:
                raise unknown_name(f"{self.name} parameter", key, self.defaults)
        values = self.defaults | {key: self._checked(key, value) for key, value in given.items()}
        for key, value in values.items():
            if value is inspect.Parameter.empty:
                raise InputError(f"Parameter {key!r} of {self.name} has no default. Give it in params.")
        return values

    def entry_point(self, task_type: Any, rng_type: Any) -> Callable[..., None]:
        """A built-in's compiled function, which takes its parameters by position."""
        if self._entry_point is None:
            kinds = [self._hints.get(key, type(value)) for key, value in self.defaults.items()]
            types = [_NUMBA_TYPES[getattr(kind, "__origin__", kind)] for kind in kinds]
            self._entry_point = jit.entry_point(self.function, (task_type, rng_type, numba.int64, *types))
        return self._entry_point

    @cached_property
    def _hints(self) -> dict[str, Any]:
        return get_type_hints(self.function, include_extras=True)

    def _checked(self, key: str, value: Any) -> Any:
        value = value.item() if isinstance(value, np.generic) else value
        if key not in self._checks:
            usual = _LIKE.get(type(self.defaults[key]), Any) if self.is_compiled else Any
            kind = self._hints.get(key, usual)
            self._checks[key] = TypeAdapter(kind, config={"arbitrary_types_allowed": True})
        try:
            return self._checks[key].validate_python(value)
        except ValidationError as error:
            reason = error.errors()[0]["msg"]
            raise InputError(f"Parameter {key!r} of {self.name} cannot be {value!r}. {reason}.") from None
