"""The OpenAPI description. `parboard django openapi` prints it, and docs/openapi.json is a copy."""

import json
from functools import cache, reduce
from operator import or_
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints, is_typeddict

from pydantic import TypeAdapter, create_model

from accountability.core.commands import COMMANDS
from accountability.live.boards.served import ServedBoard
from accountability.live.taps import MOST_KEY_CHARS, Acknowledged
from accountability.server.api.errors import Problem
from accountability.server.api.root import api
from accountability.view.board_types import MemberDetail
from scanners.wire import Batch

REF = "#/components/schemas/{model}"
REFUSAL = {
    "description": "Refused; `detail` says why",
    "content": {"application/json": {"schema": {"$ref": REF.format(model="Problem")}}},
}


def describe_api() -> str:
    description = json.loads(json.dumps(api.get_openapi_schema(path_prefix="/api/v1/")))
    schemas = description["components"]["schemas"]
    for name, schema in _own_schemas().items():
        if schemas.setdefault(name, schema).get("properties", {}).keys() != schema.get("properties", {}).keys():
            raise ValueError(f"two different shapes in the API are both named {name}")
    for operations in description["paths"].values():
        for operation in operations.values():
            operation["responses"]["default"] = REFUSAL
    return json.dumps(description, indent=1, sort_keys=True) + "\n"


def _own_schemas() -> dict[str, Any]:
    """The shapes that `api.shapes` points at."""
    schemas: dict[str, Any] = {}
    for shape in (Acknowledged, ServedBoard, MemberDetail, Batch, Problem, *COMMANDS.values()):
        schema = TypeAdapter(_for_pydantic(shape)).json_schema(ref_template=REF)
        schemas |= schema.pop("$defs", {})
        schemas[shape.__name__] = schema
    key = {"type": "string", "minLength": 1, "maxLength": MOST_KEY_CHARS, "description": "Makes a retry harmless"}
    commands = []
    for do, shape in COMMANDS.items():
        command = schemas.pop(shape.__name__)
        command["properties"] |= {"do": {"const": do}, "key": key}
        commands.append(command | {"title": do, "required": ["do", *command.get("required", [])]})
    return schemas | {"Command": {"oneOf": commands}}


@cache
def _for_pydantic(shape: Any) -> Any:
    """Before Python 3.12 pydantic cannot read the standard TypedDict, so each is made into a model."""
    if is_typeddict(shape):
        fields: dict[str, Any] = {name: (_for_pydantic(kind), ...) for name, kind in get_type_hints(shape).items()}
        return create_model(shape.__name__, **fields)
    origin = get_origin(shape)
    if origin is UnionType:
        return reduce(or_, map(_for_pydantic, get_args(shape)))
    return origin[tuple(map(_for_pydantic, get_args(shape)))] if origin in (list, dict) else shape
