"""The checks and headers that every request gets, whatever its route."""

from collections.abc import Awaitable, Callable
from typing import Any

from asgiref.sync import iscoroutinefunction, markcoroutinefunction
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase

from accountability.access.credentials import Credentials
from accountability.access.errors import Denied
from accountability.access.hosts import check_host, check_origin

SAFE_METHODS = ("GET", "HEAD", "OPTIONS")
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
    "media-src 'self'; manifest-src 'self'; worker-src 'self'; child-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'; "
    # A board asks after its standby, which may be paired after the page was loaded.
    "connect-src 'self' http://*:*/health https://*:*/health"
)
HEADERS = {
    "Content-Security-Policy": POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    # A board from the cache would be a stale board, and a roster there would outlive its sign-in.
    "Cache-Control": "no-store",
}


class AccessMiddleware:
    """Runs on the event loop where there is one: it never touches the database."""

    sync_capable = async_capable = True

    def __init__(self, get_response: Callable[[HttpRequest], Any]) -> None:
        self.get_response = get_response
        self.is_async = iscoroutinefunction(get_response)
        if self.is_async:
            markcoroutinefunction(self)

    def __call__(self, request: HttpRequest) -> HttpResponseBase | Awaitable[HttpResponseBase]:
        if self.is_async:
            return self._call_async(request)
        refusal = _refusal(request)
        return _with_headers(refusal or self.get_response(request), None if refusal else _host(request))

    async def _call_async(self, request: HttpRequest) -> HttpResponseBase:
        refusal = _refusal(request)
        return _with_headers(refusal or await self.get_response(request), None if refusal else _host(request))


def _host(request: HttpRequest) -> str:
    return str(request.META.get("HTTP_HOST") or request.META["SERVER_NAME"])


def _refusal(request: HttpRequest) -> HttpResponse | None:
    host = _host(request)
    try:
        check_host(host)
        if request.method not in SAFE_METHODS:
            check_origin(request.META.get("HTTP_ORIGIN"), host)
    except Denied as denied:
        if request.path.startswith("/api/"):
            return JsonResponse({"detail": str(denied)}, status=denied.status)
        return HttpResponse(f"{denied}\n", status=denied.status, content_type="text/plain; charset=utf-8")
    if Credentials.of(request).bearer:
        # Cookies are ignored beside a bearer token, and no other site can make a browser send one.
        request._dont_enforce_csrf_checks = True  # type: ignore[attr-defined]
    return None


def _with_headers(response: HttpResponseBase, checked_host: str | None) -> HttpResponseBase:
    if checked_host and response.get("Content-Type", "").startswith("text/html"):
        # Before 15.4, Safari does not count a page's own sockets as 'self'
        response.headers.setdefault("Content-Security-Policy", f"{POLICY} ws://{checked_host} wss://{checked_host}")
    for name, value in HEADERS.items():
        response.headers.setdefault(name, value)
    if response.status_code == 401:
        response.headers.setdefault("WWW-Authenticate", "Bearer")
    return response
