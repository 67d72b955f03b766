"""A practice fire's pages, and the demo's two routes, which are not found on a real server."""

import asyncio

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accountability.access.guards import require
from accountability.access.roles import Role
from accountability.errors import TurnedAway
from accountability.practice.demo import practice
from accountability.practice.demo.cast import cast
from accountability.practice.demo.show import Show
from accountability.practice.demo.situations import SITUATIONS
from accountability.setup.department.choices import default_policy, own_packs
from policies.loader import PolicyError, list_policies, load_policy


@require(Role.COMMAND, Role.VIEWER)
@require_safe
async def index(request: HttpRequest) -> HttpResponse:
    show = _show()
    await show.lit.wait()
    return redirect("board:board", show.current.incident) if show.current else redirect("board:index")


@require(Role.COMMAND)
@require_POST
async def restart(request: HttpRequest) -> HttpResponse:
    show = _show()
    policy, situation = request.POST.get("policy", ""), request.POST.get("situation", "")
    if situation not in SITUATIONS or policy not in [known.name for known in list_policies()]:
        return HttpResponseBadRequest("Choose a policy and a situation from the lists.", content_type="text/plain")
    # Shielded, so that a visitor who leaves the page does not leave the fire half lit.
    return redirect("board:board", await asyncio.shield(show.restart(policy, situation)))


@require(Role.COMMAND)
@require_http_methods(["GET", "HEAD", "POST"])
def start_practice(request: HttpRequest) -> HttpResponse:
    problem, chosen = "", default_policy()
    if request.method == "POST":
        situation, problem = request.POST.get("situation", ""), "Choose what happens."
        try:
            if situation in SITUATIONS:
                started = practice.start(situation, request.POST.get("policy", chosen), "tags" in request.POST)
                return redirect("board:board", started.incident)
        except (PolicyError, TurnedAway) as error:
            problem = str(error)
    companies = practice.companies()
    context = {
        "problem": problem,
        "companies": companies and cast(companies, load_policy(chosen, own_packs())),
        "policies": list_policies(own_packs()),
        "chosen": chosen,
        "situations": SITUATIONS,
    }
    return render(request, "demo/practice.html", context, status=422 if problem else 200)


@require(Role.COMMAND)
@require_POST
def end_practice(request: HttpRequest) -> HttpResponse:
    try:
        practice.end()
    except TurnedAway as error:
        messages.error(request, str(error))
    return redirect("board:index")


@require(Role.COMMAND, Role.VIEWER)
@require_safe
def radio(request: HttpRequest, incident_id: int) -> HttpResponse:
    """Null from a worker that is not running this fire."""
    show = getattr(settings, "DEMO", None)
    fires = [each.fire for each in (practice.current, show and show.current) if each and each.incident == incident_id]
    return JsonResponse({"lines": fires[0].strip if fires else None})


def _show() -> Show:
    show = getattr(settings, "DEMO", None)
    if not isinstance(show, Show):
        raise Http404
    return show
