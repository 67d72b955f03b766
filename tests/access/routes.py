"""Finds every route and socket by itself, so that a new one cannot be forgotten."""

import inspect
import re
from typing import NamedTuple

from django.urls import URLResolver, get_resolver
from ninja.openapi.views import default_home
from ninja.operation import PathView

from accountability.server.asgi import build_application

SAMPLES = {"int": "987654", "uuid": "00000000-0000-4000-8000-000000000000"}


class Route(NamedTuple):
    method: str
    pattern: str
    roles: frozenset | None  # None if it has no guard
    is_public: bool = False

    @property
    def path(self):
        """Its ids name nothing, so that walking it changes nothing."""
        return re.sub(r"<(?:(\w+):)?\w+>", lambda part: SAMPLES.get(part[1], SAMPLES["int"]), self.pattern)

    def __str__(self):
        return f"{self.method} {self.pattern}"


def http_routes(patterns=None):
    routes = set()
    for pattern, view in _leaves(get_resolver().url_patterns if patterns is None else patterns):
        if getattr(view, "func", None) is default_home:
            continue  # ninja's anchor for `reverse`, which answers 404 to everyone
        path_view = inspect.getclosurevars(view).nonlocals.get("self") if inspect.isfunction(view) else None
        if isinstance(path_view, PathView):
            for operation in path_view.operations:
                guards = [getattr(guard, "roles", None) for guard in operation.auth_callbacks]
                roles = frozenset().union(*guards) if guards and all(guards) else None
                routes |= {Route(method, pattern, roles, _public(operation.view_func)) for method in operation.methods}
        else:
            routes |= {
                Route(method, pattern, getattr(view, "roles", None), _public(view)) for method in ("GET", "POST")
            }
    return sorted(routes, key=str)


def socket_routes():
    """Read from the application that is served. Its last route matches anything, and refuses it."""
    *patterns, anything_else = build_application().application_mapping["websocket"].routes
    assert str(anything_else.pattern) == ""
    return [Route("WS", pattern, getattr(consumer, "roles", None)) for pattern, consumer in _leaves(patterns)]


def unguarded(routes):
    return [str(route) for route in routes if route.roles is None and not route.is_public]


def _public(view):
    return getattr(view, "is_public", False)


def _leaves(patterns, prefix="/"):
    for entry in patterns:
        if isinstance(entry, URLResolver):
            yield from _leaves(entry.url_patterns, prefix + str(entry.pattern))
        else:
            yield prefix + str(entry.pattern), entry.callback
