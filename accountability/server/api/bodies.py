from typing import Any

from django.http import HttpRequest
from ninja.parser import Parser
from pydantic_core import from_json

from accountability.core.errors import Malformed


def parse_json(body: bytes) -> Any:
    """Unlike the standard parser, this one stops at 200 levels of nesting, and refuses NaN and half a character."""
    try:
        return from_json(body, allow_inf_nan=False)
    except ValueError as error:
        raise Malformed(f"The body is not JSON that can be read: {error}") from None


class StrictParser(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        return parse_json(request.body)
