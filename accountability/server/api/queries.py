"""A query parameter that a route does not know is refused: passed over, a misspelt filter would give everything."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest
from pydantic import BaseModel

from accountability.core.errors import Malformed

CACHE_BUSTER = "_"  # which some clients add to every GET


def known_parameters_only(view: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(view)
    def checked(request: HttpRequest, **arguments: Any) -> Any:
        if request.method == "GET" and request.GET:
            _check(request, arguments)
        return view(request, **arguments)

    return checked


def _check(request: HttpRequest, arguments: dict[str, Any]) -> None:
    known: set[str] = set()
    for name, value in arguments.items():
        known |= set(type(value).model_fields) if isinstance(value, BaseModel) else {name}
    if request.resolver_match:
        known -= set(request.resolver_match.kwargs)
    if unknown := sorted(set(request.GET) - known - {CACHE_BUSTER}):
        takes = ", ".join(sorted(known)) or "none"
        raise Malformed(f"There is no query parameter {unknown[0][:40]!r}. This route takes {takes}.")
