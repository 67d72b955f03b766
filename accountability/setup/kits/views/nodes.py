"""The nodes page, and what an administrator does from it."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accountability.access.errors import AccessError
from accountability.access.guards import principal_of, require
from accountability.access.models import Token
from accountability.access.names import clean_name
from accountability.access.roles import Role
from accountability.access.tokens import create_token, live_tokens, revoke_token
from accountability.server import listening
from accountability.server.lan.addresses import reachable_url
from accountability.server.lan.authority import fingerprint, lasting_name, open_authority
from accountability.setup.gateways import boards
from accountability.setup.gateways.models import Gateway
from accountability.setup.kits import pairing
from accountability.setup.kits.health import survey
from accountability.setup.kits.models import PairingCode
from accountability.storage.home import is_embedded
from accountability.storage.ingest import receivers
from accountability.storage.ingest.models import Receiver
from accountability.storage.journal import clock
from scanners.pairing.code import NO_AUTHORITY

form_page = require_http_methods(["GET", "HEAD", "POST"])


@require(Role.COMMAND)
@require_safe
def nodes(request: HttpRequest) -> HttpResponse:
    context = {"nodes": survey(), "boards": set(boards.live_boards().values_list("token_id", flat=True))}
    return render(request, "kits/node_cards.html" if "live" in request.GET else "kits/nodes.html", context)


@require(Role.ADMINISTRATOR)
@require_POST
def pair(request: HttpRequest) -> HttpResponse:
    # A home keeps its authority after one `--lan`, but only then does the server present it.
    authority = fingerprint() if listening.lan_port else None
    row, code = pairing.new_code(principal_of(request).token_id, authority or NO_AUTHORITY)
    context = {"code": code, "url": reachable_url(request), "on_lan": bool(authority), **_progress(row)}
    return render(request, "kits/pair.html", context)


@require(Role.ADMINISTRATOR)
@require_safe
def pair_progress(request: HttpRequest, code_id: int) -> HttpResponse:
    return render(request, "kits/pair_progress.html", _progress(PairingCode.objects.filter(id=code_id).first()))


@require(Role.ADMINISTRATOR)
@form_page
def add_gateway(request: HttpRequest) -> HttpResponse:
    context = {"url": reachable_url(request), "name": request.POST.get("name", "")}
    if request.method == "POST":
        try:
            context["secret"] = _gateway_secret(context["name"])
        except AccessError as error:
            context["error"] = str(error)
        if listening.lan_port:
            context |= {
                "authority": open_authority().for_gateways(),
                "named_url": reachable_url(request, lasting_name()),
            }
    return render(request, "kits/gateway.html", context, status=422 if "error" in context else 200)


@require(Role.ADMINISTRATOR)
@form_page
def add_board(request: HttpRequest) -> HttpResponse:
    form, error = request.POST, None
    if request.method == "POST" and is_embedded():
        try:
            added = boards.add_board(form.get("name", ""), form.get("address", ""), form.get("key", ""))
            return redirect("kits:board", added.token_id)
        except (AccessError, boards.BoardError) as refusal:
            error = str(refusal)
    context = {"form": form, "error": error, "hosts": is_embedded()}
    return render(request, "kits/board_new.html", context, status=422 if error else 200)


@require(Role.ADMINISTRATOR)
@form_page
def board(request: HttpRequest, token_id: int) -> HttpResponse:
    row, form, error = get_object_or_404(boards.live_boards(), token_id=token_id), request.POST, None
    try:
        if "address" in form:
            boards.set_address(row, form.get("address", ""))
            messages.success(request, f"Saved the address of {row.token.name}.")
            return redirect("kits:nodes")
        if request.method == "POST":
            text = boards.configuration(row, *(form.get(key, "") for key in ("chip", "wifi_name", "wifi_password")))
            attachment = content_disposition_header(True, f"{row.hostname}.yaml") or ""
            headers = {"Content-Disposition": attachment, "Cache-Control": "no-store"}
            return HttpResponse(text, content_type="application/yaml; charset=utf-8", headers=headers)
    except boards.BoardError as refusal:
        error = str(refusal)
    context = {"board": row, "chips": boards.CHIPS, "form": form, "error": error}
    return render(request, "kits/board.html", context, status=422 if error else 200)


@require(Role.ADMINISTRATOR)
@form_page
def revoke(request: HttpRequest, token_id: int) -> HttpResponse:
    token = get_object_or_404(Token, id=token_id, role=Role.NODE.value)
    owned = list(Receiver.objects.filter(node_id=token.id).select_related("incident").order_by("id"))
    if request.method != "POST":
        return render(request, "kits/confirm.html", {"node": token, "receivers": owned})
    with transaction.atomic():
        revoke_token(token.id)
        for receiver in owned:
            _free(receiver.id)
    messages.success(request, f"Revoked {token.name}, and freed its receivers.")
    return redirect("kits:nodes")


@require(Role.ADMINISTRATOR)
@form_page
def free(request: HttpRequest) -> HttpResponse:
    receiver = get_object_or_404(Receiver, id=request.GET.get("receiver", "").replace("\0", ""))
    if request.method != "POST":
        return render(request, "kits/confirm.html", {"receivers": [receiver]})
    _free(receiver.id)
    messages.success(request, f"Freed {receiver.id}. It belongs to the next node that reports it.")
    return redirect("kits:nodes")


def _gateway_secret(name: str) -> str:
    """The page that shows a secret answers a POST, so reloading it asks for the same gateway again."""
    name = clean_name(name)
    with transaction.atomic():
        if live_tokens().filter(role=Role.NODE.value, name=name).exists():
            raise AccessError(f"{name} has been added already. If its address is lost, revoke it and add it again.")
        return create_token(name, Role.NODE)[1]


def _free(receiver_id: str) -> None:
    receivers.free(receiver_id)
    Gateway.objects.filter(receiver=receiver_id).delete()  # its clock is learned afresh


def _progress(row: PairingCode | None) -> dict[str, object]:
    left_s = max(0, round(row.expires_clock - clock.now())) if row else 0
    return {"row": row, "left": f"{left_s // 60}:{left_s % 60:02}" if left_s else None}
