"""The list of kits, and the form that makes or changes one."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accountability.access.guards import require
from accountability.access.roles import Role
from accountability.live import service
from accountability.setup.kits.editing import KitError, save_kit
from accountability.setup.kits.models import ROLES, Kit
from accountability.setup.kits.portals import orphans_among, portals_of
from accountability.storage.ingest.models import Receiver
from accountability.storage.journal.models import Incident

POSTS = ("Side A", "Side B", "Side C", "Side D", "Rehab", "Staging", "Command post")

Row = tuple[str, str, str]


@require(Role.COMMAND)
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    kits = [
        {
            "kit": kit,
            "portals": portals_of(kit.receivers.all()),
            "others": [row for row in kit.receivers.all() if row.role in ("zone", "command_post")],
            "orphans": orphans_among(row.receiver for row in kit.receivers.all()),
        }
        for kit in Kit.objects.prefetch_related("receivers")
    ]
    return render(request, "kits/index.html", {"kits": kits})


@require(Role.COMMAND)
@require_http_methods(["GET", "HEAD", "POST"])
def edit(request: HttpRequest, kit_id: int | None = None) -> HttpResponse:
    kit = Kit() if kit_id is None else get_object_or_404(Kit, id=kit_id)
    name, usual, error = kit.name, kit.usual or not Kit.objects.exists(), None
    if request.method == "POST":
        name, usual = request.POST.get("name", ""), "usual" in request.POST
        rows = list(zip(*(request.POST.getlist(key) for key in ("receiver", "role", "post")), strict=False))
        try:
            save_kit(kit, name, usual, ((id, role, post) for id, role, post in rows))
        except KitError as mistake:
            error = str(mistake)
        else:
            messages.success(request, f"Saved {kit.name}.")
            return redirect("kits:index")
    elif kit_id is not None:
        rows = [(row.receiver, row.role, row.post) for row in kit.receivers.all()]
    else:
        rows = _placed_in(request.GET["incident"]) if "incident" in request.GET else []
    context = {"kit_id": kit_id, "name": name, "usual": usual, "error": error, "roles": ROLES, "posts": POSTS}
    return render(request, "kits/edit.html", {**context, "rows": _with_those_heard(rows)}, status=422 if error else 200)


@require(Role.COMMAND)
@require_POST
def delete(request: HttpRequest, kit_id: int) -> HttpResponse:
    if kit := Kit.objects.filter(id=kit_id).first():
        kit.delete()
        messages.success(request, f"Deleted {kit.name}.")
    return redirect("kits:index")


def _placed_in(incident_id: str) -> list[Row]:
    if not (incident_id.isascii() and incident_id.isdigit() and len(incident_id) < 19):
        raise Http404("There is no such incident.")
    incident = get_object_or_404(Incident, id=int(incident_id))
    return [(row["id"], row["role"], row["post"]) for row in service.read_board(incident.id)["receivers"]]


def _with_those_heard(rows: list[Row]) -> list[dict[str, object]]:
    heard = {receiver.id: receiver for receiver in Receiver.objects.select_related("node").order_by("id")}
    listed = {id for id, _, _ in rows}
    rows = rows + [(id, "", "") for id, receiver in heard.items() if receiver.node and id not in listed]
    return [{"id": id, "role": role, "post": post, "heard": heard.get(id)} for id, role, post in rows]
