"""The history's pages and files. None is ever given in part: it would pass for the whole."""

import sqlite3
from collections.abc import Callable
from contextlib import closing
from functools import wraps
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from accountability.access.guards import require
from accountability.access.roles import Role
from accountability.records.finding import Search
from accountability.records.history import credit
from accountability.records.history.cache import Cache
from accountability.records.history.identity import people
from accountability.records.history.member import METHOD, History, history, lacking
from accountability.records.sheets import write
from accountability.records.views import refuse_unknown
from accountability.server.offload import lanes
from accountability.server.offload.pages import offloaded

READING_S = 5  # at a time, so that other records get their turn
PEOPLE_A_PAGE, ROWS_A_PAGE = 100, 200

View = Callable[[HttpRequest, Cache], HttpResponse]


def up_to_date(*parameters: str) -> Callable[[View], Callable[..., Any]]:
    """Has a worker read whatever journals it has not yet read, and then answer."""

    def decorate(view: View) -> Callable[..., Any]:
        def answer(request: HttpRequest, cache: Cache) -> HttpResponse:
            with closing(cache):
                left, total = cache.catch_up(READING_S)
                if not left:
                    return view(request, cache)
            waiting = render(request, "reports/reading.html", {"done": total - left, "total": total}, status=503)
            waiting["Retry-After"] = waiting["Refresh"] = "1"
            return waiting

        @wraps(view)
        def caught_up(request: HttpRequest) -> HttpResponse:
            if refusal := refuse_unknown(request, *parameters):
                return refusal
            cache = Cache()
            try:
                return answer(request, cache)
            except sqlite3.DatabaseError:  # the cache's own: Django gives the real database's another class
                cache.discard()
                return answer(request, Cache())

        return require(Role.COMMAND)(require_safe(offloaded(lanes.RECORDS)(caught_up)))

    return decorate


@up_to_date("q", "page")
def index(request: HttpRequest, cache: Cache) -> HttpResponse:
    query = request.GET.get("q", "")[:200]
    wanted = query.replace(",", " ").split()
    found = [someone for someone in people(cache.everyone()) if someone.matches(wanted)]
    listed = Paginator(found, PEOPLE_A_PAGE).get_page(request.GET.get("page"))
    notes = list(lacking(cache.unreadable()))
    return render(request, "reports/members.html", {"query": query, "page": listed, "notes": notes})


@up_to_date("who", "page")
def page(request: HttpRequest, cache: Cache) -> HttpResponse:
    if "who" not in request.GET:
        return redirect("reports:members")
    found = _asked_for(request, cache)
    listed = Paginator(found.rows, ROWS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "reports/history.html", {"history": found, "page": listed, "method": METHOD})


@up_to_date("who")
def sheet(request: HttpRequest, cache: Cache) -> HttpResponse:
    found = _asked_for(request, cache)
    return _file(write(found.sheet()), "text/csv; charset=utf-8", f"history {found.name}", "csv")


@up_to_date("who")
def pdf(request: HttpRequest, cache: Cache) -> HttpResponse:
    from accountability.records.pdf.history import member_history

    found = _asked_for(request, cache)
    return _file(member_history(found), "application/pdf", f"history {found.name}", "pdf")


@up_to_date("since", "until", "totals")
def attendance(request: HttpRequest, cache: Cache) -> HttpResponse:
    form = Search(request.GET)
    if not form.is_valid():
        faults = "".join(f"{name}: {errors[0]}\n" for name, errors in form.errors.items())
        return HttpResponseBadRequest(faults, content_type="text/plain; charset=utf-8")
    since, until = form.cleaned_data["since"], form.cleaned_data["until"]
    rows = (credit.totals if "totals" in request.GET else credit.each_incident)(cache, since, until)
    parts = ["attendance", "totals" * ("totals" in request.GET), since and f"from {since}", until and f"to {until}"]
    return _file(write(rows), "text/csv; charset=utf-8", " ".join(filter(None, parts)), "csv")


def _asked_for(request: HttpRequest, cache: Cache) -> History:
    if found := history(cache, set(request.GET.getlist("who"))):
        return found
    raise Http404


def _file(content: bytes, content_type: str, name: str, ending: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{slugify(name)}.{ending}")
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})
