"""Puts pydantic's findings into a training officer's words."""

from collections.abc import Sequence
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from policies.errors import Mistake, nearest
from policies.schema import Policy
from policies.settings import MAY_BE_NONE

Location = Sequence[int | str]

EXPECTED = {
    "string_type": "must be text, between quotes",
    "bool_type": "must be true or false",
    "bool_parsing": "must be true or false",
    "tuple_type": 'must be a list: ["like", "this"], or tables that each begin with [[double brackets]]',
    "dict_type": "must be a table, which begins with its name in [single brackets]",
    "model_type": "must be a table of keys and values",
    "int_type": "must be a whole number, without quotes",
    "float_type": "must be a number{of_unit}, without quotes",
    "greater_than": "must be more than 0{unit}",
    "greater_than_equal": "must be at least {ge}",
    "less_than_equal": "must be at most {le:g}{unit}",
}


def explain(error: ValidationError) -> list[Mistake]:
    faults = error.errors(include_url=False)
    mistakes = [Mistake(_key(fault["loc"]), _why(fault)) for fault in faults]
    # A misspelt key is one mistake, though it also leaves the real key missing.
    offered = {
        (*fault["loc"][:-1], key)
        for fault, mistake in zip(faults, mistakes, strict=True)
        if fault["type"] == "extra_forbidden"
        for key in _keys_beside(fault["loc"])
        if f'"{key}"?' in mistake.why
    }
    return [
        mistake
        for fault, mistake in zip(faults, mistakes, strict=True)
        if not (fault["type"] == "missing" and fault["loc"] in offered)
    ]


def _key(location: Location) -> str:
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location).lstrip(".")


def _why(fault: ErrorDetails) -> str:
    kind, location = fault["type"], fault["loc"]
    if kind == "missing":
        return "is missing."
    if kind == "extra_forbidden":
        return f"is not a key here. {nearest(location[-1], _keys_beside(location))}"
    if kind == "literal_error":
        choices = map(str, get_args(_type_at(location)))
        return f"cannot be {str(fault['input'])[:80]!r}. {nearest(fault['input'], choices)}"
    otherwise = ', or "none"' if location[-1] in MAY_BE_NONE else ""
    if kind not in EXPECTED:
        return f"{fault['msg']}{otherwise}."
    unit = " seconds" if str(location[-1]).endswith("_s") else ""
    return f"{EXPECTED[kind].format(unit=unit, of_unit=unit and f' of{unit}', **fault.get('ctx', {}))}{otherwise}."


def _keys_beside(location: Location) -> list[str]:
    return list(_type_at(location[:-1]).model_fields)


def _type_at(location: Location) -> Any:
    found: Any = Policy
    for part in location:
        if isinstance(found, type) and issubclass(found, BaseModel):
            found = found.model_fields[str(part)].annotation
        else:  # tuple[X, ...] by position, or dict[str, X] by name
            found = get_args(found)[0 if isinstance(part, int) else 1]
    return found
