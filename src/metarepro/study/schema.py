"""Checking a document against its schema, with errors that say where and what."""

from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from metarepro.core.errors import InputError, unknown_name

Item = TypeVar("Item")
Model = TypeVar("Model", bound=BaseModel)

# A list, for which a single value may stand.
Many = Annotated[
    list[Item], BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value])
]


class Section(BaseModel):
    """A mapping in which an unknown key is an error: a typo must not become a different experiment."""

    model_config = ConfigDict(frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        known: dict[str, Any] = {}
        for key, item in value.items():
            if (name := str(key).lower()) not in cls.model_fields:
                raise unknown_name("key", key, cls.model_fields)
            if known.setdefault(name, item) is not item:
                raise InputError(f"The key {name!r} appears twice. Keep one.")
        return known


def checked(model: type[Model], document: dict[str, Any], source: str | Path) -> Model:
    """`document` as a `model`, or an error that lists every fault with its place."""
    try:
        return model.model_validate(document)
    except ValidationError as error:
        faults = []
        for fault in error.errors():
            place = " > ".join(f"entry {key + 1}" if isinstance(key, int) else key for key in fault["loc"])
            if fault["type"] == "value_error":
                message = str(fault["ctx"]["error"])
            elif fault["type"] == "missing":
                message = "This key is required."
            else:
                message = f"{fault['msg']}, but it is {fault['input']!r:.80}."
            faults.append(f"{source}: {place}: {message}" if place else f"{source}: {message}")
        raise InputError("\n".join(faults)) from None
