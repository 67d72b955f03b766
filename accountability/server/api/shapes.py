"""For routes that parse or write their own JSON: points at a shape that `api.description` puts in the OpenAPI file."""

from typing import Any


def json_body(shape: str) -> dict[str, Any]:
    return {"requestBody": {"required": True, "content": _content(shape)}}


def json_answer(shape: str) -> dict[str, Any]:
    return {"responses": {200: {"content": _content(shape)}}}


def _content(shape: str) -> dict[str, Any]:
    return {"application/json": {"schema": {"$ref": f"#/components/schemas/{shape}"}}}
