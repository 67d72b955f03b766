"""The walk test: choose a tag, walk, read the verdict."""

import math
from collections import defaultdict
from statistics import fmean
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accountability.access.guards import principal_of, require
from accountability.access.roles import Role
from accountability.roster.directory import RosterDirectory
from accountability.setup.kits import walking
from accountability.setup.kits.editing import KitError
from accountability.setup.kits.models import Kit, Walk
from accountability.setup.kits.portals import Portal, portals_of
from accountability.storage.ingest import history
from accountability.storage.ingest.models import Receiver
from accountability.storage.journal import clock

RECENT_S = 6.0
WINDOW_S = 60.0

form_page = require_http_methods(["GET", "HEAD", "POST"])


@require(Role.COMMAND)
@form_page
def choose_tag(request: HttpRequest, kit_id: int) -> HttpResponse:
    kit = get_object_or_404(Kit, id=kit_id)
    portal = next((each for each in portals_of(kit.receivers.all()) if each.post == request.GET.get("post")), None)
    if portal is None or not portal.is_pair:
        raise Http404("A walk test needs a post with one inside and one outside receiver.")
    if request.method == "POST":
        try:
            started = walking.start(kit, portal, request.POST.get("tag", ""), principal_of(request).name)
            return redirect("kits:walk", started.id)
        except KitError as error:
            messages.error(request, str(error))
    pair = (*portal.inside, *portal.outside)
    incident = walking.placed_in(*pair)
    tags = [] if incident else _tags_near(portal)
    context = {"kit": kit, "portal": portal, "tags": tags, "down": _down(*pair), "incident": incident}
    return render(request, "kits/walk_tags.html" if "live" in request.GET else "kits/walk_start.html", context)


@require(Role.COMMAND)
@form_page
def walk(request: HttpRequest, walk_id: int) -> HttpResponse:
    walk = get_object_or_404(Walk, id=walk_id)
    if request.method == "POST":
        try:
            match request.POST.get("do"):
                case "finish":
                    walking.finish(walk)
                case "resume":
                    walking.resume(walk)
                case "swap":
                    walking.swap(walk, request.POST.get("inside", ""))
                    messages.success(request, f"The kit now has {walk.inside} inside and {walk.outside} outside.")
                case "drop-reference":
                    walking.drop_reference(walk, request.POST.get("receiver", ""))
                case "discard":
                    walk.delete()
                    messages.success(request, "Discarded the walk.")
                    return redirect("kits:index")
        except KitError as error:
            messages.error(request, str(error))
        return redirect("kits:walk", walk.id)
    template = "kits/walk.html" if walk.state == Walk.State.WALKING else "kits/walk_result.html"
    return render(request, template, {"walk": walk, "references": _references(walk)})


@require(Role.COMMAND)
@require_safe
def signal(request: HttpRequest, walk_id: int) -> JsonResponse:
    """The last minute of a walk under way, or the whole of a finished one."""
    walk = get_object_or_404(Walk, id=walk_id)
    state: dict[str, Any] = {"state": walk.state, "marks": walk.marks}
    if walk.state == Walk.State.WALKING:
        now = walking.elapsed_s(walk)
        trace = walking.trace_of(walk, walking.heard(walk, now - WINDOW_S, now))
        swapped = walking.seems_swapped(trace, walking.truth_of(walk))
        state |= {"down": _down(walk.inside, walk.outside), "swapped": swapped, "t": walking.elapsed_s(walk)}
        incident = walking.placed_in(walk.inside, walk.outside)
        state["incident"] = incident.number if incident else None
    else:
        trace = walking.trace_of(walk, walk.readings)
    for side in ("inside", "outside"):
        state[side] = [(reading.t, reading.rssi_dbm) for reading in trace if reading.side == side]
    return JsonResponse(state)


@require(Role.COMMAND)
@require_POST
def press(request: HttpRequest, walk_id: int) -> JsonResponse:
    walk = get_object_or_404(Walk, id=walk_id)
    place = request.POST.get("place")
    try:
        t = float(request.POST.get("t", ""))
    except ValueError:
        t = math.nan
    if place not in ("inside", "outside", "undo") or not math.isfinite(t):
        return JsonResponse({"detail": "A press needs a place (inside, outside or undo) and a time, t."}, status=422)
    try:
        if place == "undo":
            walking.undo(walk, t)
        else:
            walking.mark(walk, place, t)
    except KitError as error:
        return JsonResponse({"detail": str(error)}, status=409)
    return JsonResponse({"marks": walk.marks})


def _references(walk: Walk) -> list[tuple[str, str, dict[str, Any] | None]]:
    return [(side, id, walk.references.get(id)) for side, id in (("inside", walk.inside), ("outside", walk.outside))]


def _down(*ids: str) -> list[str]:
    working = {receiver.id for receiver in Receiver.objects.filter(id__in=ids) if receiver.working}
    return [id for id in ids if id not in working]


def _tags_near(portal: Portal) -> list[dict[str, Any]]:
    """In a fixed order, so that none moves under a finger as signals change."""
    now = clock.now()
    levels: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for sighting in history.sightings(portal.inside + portal.outside, now - RECENT_S, now):
        if not sighting.tag.startswith(("epc:", "badge:")):
            levels[sighting.tag][sighting.receiver].append(sighting.rssi_dbm)
    best = {tag: max(map(fmean, by_receiver.values())) for tag, by_receiver in levels.items()}
    strongest, directory = max(best, key=best.__getitem__, default=None), RosterDirectory()
    return [
        {"id": tag, "owner": directory.owner(tag), "level_dbm": round(level), "strongest": tag == strongest}
        for tag, level in sorted(best.items())
    ]
