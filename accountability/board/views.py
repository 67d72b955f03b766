"""The list of incidents, and the empty frames that the browser fills."""

from pathlib import Path

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from accountability.access.guards import principal_of, require
from accountability.access.roles import PEOPLE, Role
from accountability.core.errors import Malformed
from accountability.errors import TurnedAway
from accountability.live import service
from accountability.setup.department.choices import default_policy, likely_policy
from accountability.storage.home import home_dir
from accountability.storage.journal.models import Incident
from policies.loader import PolicyError, survey

RECENTLY_CLOSED = 5
WORKER = Path(__file__).parent / "static" / "board" / "worker.js"


@require(*PEOPLE)
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    if principal_of(request).role != Role.CHECK_IN:
        return _incidents(request)
    running = Incident.objects.filter(closed=False).order_by("-id")
    likely = [incident for incident in running if not incident.practice] or list(running)
    if len(likely) == 1:
        return redirect("board:check-in", likely[0].id)
    return render(request, "board/choose_check_in.html", {"running": running})


@require(Role.COMMAND)
def open_incident(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        return redirect("board:index")
    name = request.POST.get("name", "").strip() or f"Incident at {timezone.localtime():%H:%M}"
    address, policy = request.POST.get("address", ""), request.POST.get("policy") or default_policy()
    try:
        incident = service.open_incident(name, address, policy, principal_of(request).name)
    except (Malformed, PolicyError) as error:
        return _incidents(request, str(error), 422)
    except TurnedAway as error:
        return _incidents(request, str(error), error.status)
    return redirect("board:board", incident.id)


@require(Role.COMMAND, Role.VIEWER)
@require_safe
def board(request: HttpRequest, incident_id: int) -> HttpResponse:
    return _frame(request, "board", incident_id, "command" if principal_of(request).may(Role.COMMAND) else "view")


@require(Role.COMMAND, Role.VIEWER)
@require_safe
def wall(request: HttpRequest, incident_id: int) -> HttpResponse:
    return _frame(request, "board", incident_id, "wall")


@require(Role.COMMAND, Role.CHECK_IN)
@require_safe
def check_in(request: HttpRequest, incident_id: int) -> HttpResponse:
    return _frame(request, "check_in", incident_id, "check-in")


@require(*PEOPLE)
@require_safe
def worker(request: HttpRequest) -> HttpResponse:
    """A service worker reaches only the addresses below its own, so it cannot be served from /static/."""
    return HttpResponse(WORKER.read_bytes(), content_type="text/javascript; charset=utf-8")


def _frame(request: HttpRequest, template: str, incident_id: int, mode: str) -> HttpResponse:
    incident = get_object_or_404(Incident, id=incident_id)
    context = {"incident": incident, "mode": mode, "demo": getattr(settings, "DEMO", False)}
    return render(request, f"board/{template}.html", context)


def _incidents(request: HttpRequest, error: str = "", status: int = 200) -> HttpResponse:
    newest_first = Incident.objects.order_by("-id")
    real = newest_first.filter(practice=False)
    policies, broken = survey(home_dir() / "policies")
    context = {
        "running": newest_first.filter(closed=False),
        "closed": real.filter(closed=True)[:RECENTLY_CLOSED],
        "policies": policies,
        "broken": broken,
        "chosen": request.POST.get("policy") or likely_policy(),
        "error": error,
    }
    return render(request, "board/index.html", context, status=status)
