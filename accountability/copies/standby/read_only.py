"""A standby takes no changes, and a replaced server shows no board: either would be a rival to the server's."""

import re
from collections.abc import Callable
from typing import Any

from asgiref.sync import iscoroutinefunction
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.decorators import sync_and_async_middleware

from accountability.access.middleware import SAFE_METHODS
from accountability.access.quiet import unlogged
from accountability.errors import HomeError
from accountability.live import duty
from accountability.live.errors import NotTheServer
from accountability.storage import database

ON_EITHER = "/access/sign-(in|out)|/standby/(arrive|backup)|/api/v1/standby/greeting"
STANDBY_TAKES = re.compile(f"{ON_EITHER}|/standby/takeover|/api/v1/takeover")
REPLACED_SERVES = re.compile(rf"{ON_EITHER}|/health|/standby/|/api/v1/incidents/\d+/journal")
WRITE = re.compile(r"\s*(INSERT|UPDATE|DELETE)", re.IGNORECASE)


@sync_and_async_middleware
def middleware(get_response: Callable[[HttpRequest], Any]) -> Callable[[HttpRequest], Any]:
    async def on_the_loop(request: HttpRequest) -> Any:
        return _refusal(request) or await get_response(request)

    if iscoroutinefunction(get_response):
        return on_the_loop
    return lambda request: _refusal(request) or get_response(request)


def _refusal(request: HttpRequest) -> HttpResponse | None:
    role = duty.current.role
    if role == "standby" and (request.method in SAFE_METHODS or STANDBY_TAKES.fullmatch(request.path)):
        return None
    if role == "replaced" and REPLACED_SERVES.fullmatch(request.path):
        return None
    try:
        duty.check_is_server()
    except NotTheServer as error:
        if request.path.startswith("/api/"):
            return unlogged(
                JsonResponse({"detail": str(error), "server": error.server}, status=503, headers={"Retry-After": "1"})
            )
        page = render_to_string("standby/not_the_server.html", {"role": role, "server": error.server})
        return unlogged(HttpResponse(page, status=503))
    return None


def guard_copy(**_: object) -> None:
    """A command that changed a copy would seem to have worked, and the server would never know of it."""
    if database.is_copy() and _refuse_writes not in connection.execute_wrappers:
        connection.execute_wrappers.append(_refuse_writes)


def allow_writes() -> None:
    if _refuse_writes in connection.execute_wrappers:
        connection.execute_wrappers.remove(_refuse_writes)


def _refuse_writes(execute: Callable[..., Any], sql: str, *rest: Any) -> Any:
    if WRITE.match(sql) and database.is_copy():
        raise HomeError("this home is a standby's copy. Do that on the server, or first run `parboard takeover`")
    return execute(sql, *rest)
