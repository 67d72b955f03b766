"""A form does its job once. Sent twice, by a double click or a reload, it is given its first answer again.

Django masks the CSRF token afresh for each page. So two posts with equal fields came from one showing of one form,
and a person who really wants the job done twice, from the page that follows, is not taken for a repeat.
"""

import asyncio
import copy
import hashlib
import time
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from typing import Any

from asgiref.sync import iscoroutinefunction, sync_to_async
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.utils.decorators import sync_and_async_middleware

from accountability.access.credentials import Credentials

KEPT_S = 600.0
MOST_BROWSERS = 100

Handler = Callable[[HttpRequest], Awaitable[HttpResponseBase]]


@dataclass
class Submission:
    fingerprint: str
    secrets: set[str]  # the sign-ins with which it was sent, or which it gave
    at: float = field(default_factory=time.monotonic)
    done: asyncio.Event = field(default_factory=asyncio.Event)
    answer: HttpResponse | None = None  # stays None for a refusal, which changed nothing, and for a download

    def is_repeated_by(self, later: "Submission") -> bool:
        """An answer may hold a secret, so it is not given again once its browser has signed out."""
        is_same = later.fingerprint == self.fingerprint and later.secrets <= self.secrets
        return is_same and later.at - self.at < KEPT_S


# By browser, only the last. Choosing A, then B, and then A again from the Back button's page is three jobs.
_last: dict[str, Submission] = {}


@sync_and_async_middleware
def middleware(get_response: Any) -> Any:
    if not iscoroutinefunction(get_response):
        return get_response  # a heavy page's own process, which is sent only what has passed here

    async def once(request: HttpRequest) -> HttpResponseBase:
        browser = request.COOKIES.get(settings.CSRF_COOKIE_NAME)
        is_form = request.method == "POST" and not request.path.startswith("/api/")
        handler: Handler = get_response
        if is_form and browser and (fingerprint := await sync_to_async(_fingerprint)(request)):
            submission = Submission(fingerprint, set(Credentials.of(request).secrets))
            return await _answer(browser, submission, lambda: handler(request))
        return await handler(request)

    return once


async def _answer(
    browser: str, submission: Submission, work: Callable[[], Awaitable[HttpResponseBase]]
) -> HttpResponseBase:
    while (first := _last.get(browser)) and first.is_repeated_by(submission):
        if first.answer:
            return _copy(first.answer)
        if first.done.is_set():
            break
        await first.done.wait()
    _last.pop(browser, None)
    _last[browser] = submission
    if len(_last) > MOST_BROWSERS:
        del _last[next(iter(_last))]
    try:
        response = await _to_the_end(work())
        if isinstance(response, HttpResponse) and response.status_code < 400:
            submission.answer = _copy(response)
            submission.secrets |= {cookie.value for cookie in response.cookies.values()}
        return response
    finally:
        submission.done.set()


async def _to_the_end(work: Awaitable[HttpResponseBase]) -> HttpResponseBase:
    """A second click hangs up on the first, and Django then cancels it. Its answer is still wanted, for the second."""
    task = asyncio.ensure_future(work)
    while not task.done():
        try:
            await asyncio.shield(task)
        except asyncio.CancelledError:
            continue
    return task.result()


def _fingerprint(request: HttpRequest) -> str | None:
    """None unless a page's form sent this. The body would not do: an upload's has a random boundary."""
    if "csrfmiddlewaretoken" not in request.POST:
        return None
    digest = hashlib.sha256(ascii([request.get_host(), request.get_full_path(), *request.POST.lists()]).encode())
    for name in request.FILES:
        for file in request.FILES.getlist(name):
            digest.update(ascii([name, file.name, file.size]).encode())
            for chunk in file.chunks():
                digest.update(chunk)
            file.seek(0)
    return digest.hexdigest()


def _copy(response: HttpResponse) -> HttpResponse:
    again = HttpResponse(response.content, status=response.status_code, headers=dict(response.headers))
    again.cookies = copy.deepcopy(response.cookies)
    return again
