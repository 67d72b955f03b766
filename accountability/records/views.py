"""The record's pages."""

import math
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from accountability.access.guards import require
from accountability.access.roles import Role
from accountability.access.views.forms import page as reads_or_posts
from accountability.core.entry import UnreadableEntry
from accountability.records.chart import chart
from accountability.records.finding import Search, find, has_number, named
from accountability.records.record import read_record
from accountability.records.replay import moment, rewind
from accountability.server.offload import lanes
from accountability.server.offload.pages import offloaded
from accountability.storage.journal.models import Incident
from accountability.storage.journal.store import JournalError
from accountability.storage.journal.verify import verify

INCIDENTS_A_PAGE = 50
LINES_A_PAGE = 500

readers = require(Role.COMMAND, Role.VIEWER)

View = Callable[..., HttpResponseBase]


def of_an_incident(*parameters: str) -> Callable[[View], Callable[..., Any]]:
    return lambda view: readers(require_safe(_in_a_worker(view, parameters)))


def changes_an_incident(*parameters: str) -> Callable[[View], Callable[..., Any]]:
    return lambda view: require(Role.COMMAND)(reads_or_posts(_in_a_worker(view, parameters)))


def _in_a_worker(view: View, parameters: tuple[str, ...]) -> Callable[..., Any]:
    """Has a worker look the incident up, and explain a journal that is too damaged to follow."""

    @wraps(view)
    def found(request: HttpRequest, incident_id: str, **parts: object) -> HttpResponseBase:
        if not (incident := named(incident_id)):
            raise Http404
        if refusal := refuse_unknown(request, *parameters):
            return refusal
        try:
            return view(request, incident, **parts)
        except (JournalError, UnreadableEntry) as error:
            why, problems = str(error), verify(incident)
        except (LookupError, ValueError, AssertionError):
            if not (problems := verify(incident)):
                raise  # the journal is whole, so the fault is ours
            why = "its entries no longer follow from one another"
        context = {"incident": incident, "why": why, "problems": problems}
        return render(request, "reports/damaged.html", context, status=409)

    return offloaded(_lane)(found)


def _lane(request: HttpRequest, incident_id: str, **parts: object) -> lanes.Lane | None:
    if not (incident := named(incident_id)):
        return None
    if incident.closed:
        return lanes.RECORDS
    return lanes.LIVE_PDFS if request.path.endswith(".pdf") else lanes.LIVE_RECORDS


def refuse_unknown(request: HttpRequest, *parameters: str) -> HttpResponse | None:
    """A misspelt filter that was passed over would give everything, as if that were the answer."""
    if unknown := sorted(set(request.GET) - set(parameters)):
        takes = ", ".join(parameters) or "none"
        said = f"There is no parameter named {unknown[0][:60]!r} here. This address takes {takes}.\n"
        return HttpResponseBadRequest(said, content_type="text/plain; charset=utf-8")
    return None


@readers
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    if refusal := refuse_unknown(request, *Search.base_fields, "number", "page"):
        return refusal
    form = Search(request.GET)
    found = find(*(form.cleaned_data[key] for key in ("q", "since", "until"))) if form.is_valid() else []
    if "number" in request.GET:
        found = [incident for incident in found if has_number(incident, request.GET["number"])]
        form = Search({"q": request.GET["number"]} | request.GET.dict())
    page = Paginator(found, INCIDENTS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "reports/index.html", {"form": form, "page": page})


@of_an_incident("unit", "tags", "page")
def after_action(request: HttpRequest, incident: Incident) -> HttpResponse:
    rewind()
    record = read_record(incident)
    unit, with_tags = request.GET.get("unit", ""), "tags" in request.GET
    lines = [line for line in record.lines if (with_tags or line.is_notable) and (not unit or unit in line.units)]
    context = {
        "incident": incident,
        "record": record,
        "times": record.times,
        "words": record.policy.words,
        "chart": chart(record),
        "unit": unit,
        "with_tags": with_tags,
        "page": Paginator(lines, LINES_A_PAGE).get_page(request.GET.get("page")),
        "last_second": math.ceil(record.times.end_t),
        "first_look": next((par.opened.t for par in record.pars if par.order), record.times.end_t),
    }
    return render(request, "reports/incident.html", context)


@of_an_incident("t")
def replay(request: HttpRequest, incident: Incident) -> HttpResponse:
    """A piece of the after-action page, which its slider fetches."""
    try:
        t = float(request.GET.get("t", ""))
    except ValueError:
        t = math.nan
    if not math.isfinite(t):
        return HttpResponseBadRequest("t must be the seconds since the incident opened.", content_type="text/plain")
    then = moment(incident, t)
    crews: dict[str | None, list[Any]] = {unit["unit"]: [] for unit in then.board["units"]}
    for member in then.board["members"]:
        crews.setdefault(member["unit"], []).append(member)
    context = {"moment": then, "board": then.board, "times": then.times, "crews": list(crews.items())}
    return render(request, "reports/moment.html", context)
