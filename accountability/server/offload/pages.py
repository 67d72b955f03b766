"""Pages that a worker answers. It runs the same Django on the same home, so the view is written like any other:

@require(Role.COMMAND)
@offloaded(RECORDS)
def history(request: HttpRequest, number: str) -> HttpResponse: ...
"""

import asyncio
import io
from collections.abc import Callable
from functools import cache, wraps
from threading import Event
from typing import Any

import django
from asgiref.sync import async_to_sync, sync_to_async
from django.conf import settings
from django.core.handlers.asgi import ASGIRequest
from django.core.handlers.wsgi import WSGIHandler, WSGIRequest
from django.db import connections
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.template import Context, Engine
from django.utils import timezone
from ninja.errors import HttpError

from accountability.server.offload.lanes import Lane
from accountability.server.offload.worker import Stopped

View = Callable[..., HttpResponseBase]

_FAILED = """{% extends "site/base.html" %}{% block title %}Not done{% endblock %}{% block content %}
<h1>That could not be done</h1><p class="notice error" role="alert">It {{ why }}, and was stopped.
No open incident is affected.</p><p><a class="button" href="/">Go to the incidents</a></p>
{% endblock %}"""


def offloaded(lane: Lane | Callable[..., Lane | None]) -> Callable[[View], Callable[..., Any]]:
    """`lane` may be a function of the view's arguments, which gives None for a page too light to need a worker."""

    def decorate(view: View) -> Callable[..., Any]:
        @wraps(view)
        async def sent(request: HttpRequest, **parts: Any) -> HttpResponseBase:
            chosen = None
            if isinstance(request, ASGIRequest):  # and not in the worker already
                chosen = lane if isinstance(lane, Lane) else await sync_to_async(lane)(request, **parts)
            if chosen is None:
                return await sync_to_async(view)(request, **parts)
            try:
                return await _from_worker(chosen, request)
            except Stopped as why:
                page = Engine.get_default().from_string(_FAILED).render(Context({"why": why}))
                return HttpResponse(page, status=503)

        return sent

    return decorate


def offloaded_route(lane: Callable[[], Lane | None]) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """The same for an operation of the API. It goes under the router's decorator, and so behind the guard."""

    def decorate(view: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(view)
        def sent(request: HttpRequest, **arguments: Any) -> Any:
            if not (isinstance(request, ASGIRequest) and (chosen := lane())):
                return view(request, **arguments)
            try:
                return async_to_sync(_from_worker)(chosen, request)
            except Stopped as why:
                raise HttpError(503, f"The answer {why}, and was stopped. Ask again shortly.") from None

        return sent

    return decorate


async def _from_worker(lane: Lane, request: HttpRequest) -> HttpResponseBase:
    environ = {name: value for name, value in request.META.items() if isinstance(value, str)}
    # WSGI carries bytes as Latin-1.
    environ |= {name: environ[name].encode().decode("latin-1") for name in ("PATH_INFO", "QUERY_STRING")}
    environ["wsgi.url_scheme"] = request.scheme or "http"
    zone, unwanted = settings.TIME_ZONE, Event()
    try:
        return await asyncio.wrap_future(lane.submit(_answer, environ, request.body, zone, unwanted=unwanted))
    except asyncio.CancelledError:  # the reader has left
        if request.method in ("GET", "HEAD"):  # a change that has begun is seen through
            unwanted.set()
        raise


def _answer(environ: dict[str, Any], body: bytes, zone: str) -> HttpResponseBase:
    try:
        handler = _handler()
        request = WSGIRequest(environ | {"wsgi.input": io.BytesIO(body), "CONTENT_LENGTH": str(len(body))})
        with timezone.override(zone):  # the department may have chosen it since this worker started
            response = handler.get_response(request)
        response._resource_closers.clear()  # type: ignore[attr-defined]  # they hold the request, which stays here
        return response
    finally:
        connections.close_all()


@cache
def _handler() -> WSGIHandler:
    django.setup()
    return WSGIHandler()
