"""Traces of incidents and of walks, to replay or to send in."""

import json
from collections.abc import AsyncIterator, Iterator

from asgiref.sync import sync_to_async
from django.core.handlers.asgi import ASGIRequest
from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from accountability.access.guards import require
from accountability.access.roles import Role
from accountability.setup.kits import walking
from accountability.setup.kits.models import Walk
from accountability.setup.kits.traces import PlacingHistory, PortalRecord, trace_csv, truth_csv
from accountability.storage.journal.models import Incident


@require(Role.COMMAND, Role.VIEWER)
@require_safe
def traces(request: HttpRequest, incident_id: int) -> HttpResponse:
    incident = get_object_or_404(Incident, id=incident_id)
    portals = [
        {"record": portal, "outages": [(id, incident.wall_time(at), at) for id, at in portal.outages]}
        for portal in PlacingHistory(incident).portals
    ]
    return render(request, "kits/traces.html", {"incident": incident, "portals": portals})


@require(Role.COMMAND, Role.VIEWER)
@require_safe
def incident_trace(request: HttpRequest, incident_id: int, number: int) -> StreamingHttpResponse:
    layout, portal = _portal(incident_id, number)
    return _download(request, trace_csv(layout.trace(portal.post)), f"{_stem(layout, portal)}.csv")


@require(Role.COMMAND, Role.VIEWER)
@require_safe
def incident_calibration(request: HttpRequest, incident_id: int, number: int) -> StreamingHttpResponse:
    layout, portal = _portal(incident_id, number)
    if portal.calibration is None:
        raise Http404("This portal ran without a calibration.")
    text = json.dumps(portal.calibration, indent=2) + "\n"
    return _download(request, iter([text]), f"{_stem(layout, portal)}.calibration.json", "application/json")


@require(Role.COMMAND)
@require_safe
def walk_trace(request: HttpRequest, walk_id: int) -> StreamingHttpResponse:
    walk = _finished(walk_id)
    return _download(request, trace_csv(walking.trace_of(walk, walk.readings)), f"walk-{walk.id}.csv")


@require(Role.COMMAND)
@require_safe
def walk_truth(request: HttpRequest, walk_id: int) -> StreamingHttpResponse:
    return _download(request, truth_csv(walking.truth_of(_finished(walk_id))), f"walk-{walk_id}.truth.csv")


def _finished(walk_id: int) -> Walk:
    return get_object_or_404(Walk.objects.exclude(state=Walk.State.WALKING), id=walk_id)


def _portal(incident_id: int, number: int) -> tuple[PlacingHistory, PortalRecord]:
    """Portals are numbered from 1 in the order in which they were placed, which never changes."""
    layout = PlacingHistory(get_object_or_404(Incident, id=incident_id))
    if not 1 <= number <= len(layout.portals):
        raise Http404("The incident has no such portal.")
    return layout, layout.portals[number - 1]


def _stem(layout: PlacingHistory, portal: PortalRecord) -> str:
    return f"{layout.incident.number}-{slugify(portal.post)[:60] or 'portal'}"


def _download(request: HttpRequest, chunks: Iterator[str], name: str, kind: str = "text/csv") -> StreamingHttpResponse:
    async def off_the_loop() -> AsyncIterator[str]:
        while chunk := await sync_to_async(lambda: next(chunks, ""))():
            yield chunk

    # Django reads a plain iterator whole under ASGI.
    body = off_the_loop() if isinstance(request, ASGIRequest) else chunks
    headers = {"Content-Disposition": content_disposition_header(True, name) or ""}
    return StreamingHttpResponse(body, content_type=f"{kind}; charset=utf-8", headers=headers)
