"""The list of incidents, and the empty frames that the browser fills."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from accountability.access.guards import principal_of, require
from accountability.access.roles import PEOPLE, Role
from accountability.core.errors import Malformed
from accountability.errors import TurnedAway
from accountability.home import home_dir
from accountability.journal.models import Incident
from accountability.live import service
from policies.loader import DEFAULT, PolicyError, survey

RECENTLY_CLOSED = 5


@require(*PEOPLE)
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    if principal_of(request).role != Role.CHECK_IN:
        return _incidents(request)
    running = Incident.objects.filter(closed=False).order_by("-id")
    if len(running) == 1:
        return redirect("board:check-in", running[0].id)
    return render(request, "board/choose_check_in.html", {"running": running})


@require(Role.COMMAND)
def open_incident(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        return redirect("board:index")
    name = request.POST.get("name", "").strip() or f"Incident at {timezone.localtime():%H:%M}"
    address, policy = request.POST.get("address", ""), request.POST.get("policy", DEFAULT)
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


def _frame(request: HttpRequest, template: str, incident_id: int, mode: str) -> HttpResponse:
    incident = get_object_or_404(Incident, id=incident_id)
    context = {"incident": incident, "mode": mode, "demo": getattr(settings, "DEMO", False)}
    return render(request, f"board/{template}.html", context)


def _incidents(request: HttpRequest, error: str = "", status: int = 200) -> HttpResponse:
    newest_first = Incident.objects.order_by("-id")
    policies, broken = survey(home_dir() / "policies")
    context = {
        "running": newest_first.filter(closed=False),
        "closed": newest_first.filter(closed=True)[:RECENTLY_CLOSED],
        "policies": policies,
        "broken": broken,
        "chosen": request.POST.get("policy") or newest_first.values_list("policy", flat=True).first() or DEFAULT,
        "error": error,
    }
    return render(request, "board/index.html", context, status=status)
