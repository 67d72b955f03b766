"""The Standby page: what would be left if this computer were lost, and taking over when another is."""

from pathlib import Path
from typing import Any

import psutil
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST, require_safe

from accountability.access.cache import known
from accountability.access.credentials import set_cookie
from accountability.access.digests import digest_of
from accountability.access.guards import principal_of, public, require
from accountability.access.roles import Role
from accountability.access.tokens import revoke_token
from accountability.access.views.forms import page
from accountability.copies.backup.download import backup_response
from accountability.copies.standby import greeter, pairing, status, stick, stranded, terms, tickets
from accountability.copies.standby.errors import StandbyError
from accountability.copies.standby.following import SET_ASIDE
from accountability.copies.standby.models import Peer, Stray
from accountability.copies.standby.wire import Held
from accountability.errors import ParboardError
from accountability.live import duty
from accountability.server import listening
from accountability.server.lan.addresses import is_loopback, reachable_url
from accountability.server.lan.authority import fingerprint
from accountability.storage import this_computer
from accountability.storage.home import home_dir, is_embedded
from scanners.pairing.code import NO_AUTHORITY

MOST_SHOWN = 500
REMOVABLE = ("/media/", "/run/media/", "/mnt/", "/Volumes/")


@require(Role.COMMAND)
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    return _page(request)


@require(Role.ADMINISTRATOR)
@require_POST
def pair(request: HttpRequest) -> HttpResponse:
    url = reachable_url(request)
    code = pairing.new_code(principal_of(request), (listening.lan_port and fingerprint()) or NO_AUTHORITY)
    return _page(request, code=code, url=url, unreachable=is_loopback(url.partition("://")[2]))


@require(Role.ADMINISTRATOR)
@require_POST
def forget(request: HttpRequest, peer_id: int) -> HttpResponse:
    peer = get_object_or_404(Peer, id=peer_id)
    if peer.token_id:
        revoke_token(peer.token_id)
    peer.delete()
    status.publish(reread=True)
    messages.success(request, "That computer is forgotten. It still holds what it had copied.")
    return redirect("standby:index")


@require(Role.ADMINISTRATOR)
@require_POST
def choose_copy(request: HttpRequest) -> HttpResponse:
    if "stop" in request.POST:
        this_computer.change(copy_to="")
        messages.success(request, "Copying has stopped. What was copied is still on the stick.")
        return redirect("standby:index")
    try:
        stick.choose(request.POST.get("folder", ""))
    except ParboardError as problem:
        return _page(request, 422, problem=problem)
    return redirect("standby:index")


@require(Role.ADMINISTRATOR)
@require_POST
def backup(request: HttpRequest) -> HttpResponseBase:
    try:
        response = backup_response(request)
    except ParboardError as problem:
        return _page(request, 503, problem=problem)
    this_computer.change(backed_up_at=timezone.now())
    return response


@require(Role.COMMAND)
@require_POST
def take_over(request: HttpRequest) -> HttpResponse:
    try:
        if terms.take_over(principal_of(request).name):
            greeter.greet_peers()
    except StandbyError as problem:
        return _page(request, problem.status, problem=problem)
    messages.success(request, "This computer is now the server. Call a PAR at each open incident.")
    return redirect("board:index")


@public
@page
def arrive(request: HttpRequest) -> HttpResponse:
    """Signs in a browser that comes from the other computer with a ticket."""
    if request.method != "POST":
        return render(request, "standby/arrive.html")
    asked = request.POST.get("next", "")
    next_path = asked if asked.startswith("/") and url_has_allowed_host_and_scheme(asked, allowed_hosts=None) else "/"
    secret = tickets.unseal(request.POST.get("ticket", ""))
    if secret is None or known.find(digest_of(secret)) is None:
        return JsonResponse({"next": next_path}, status=401)
    response = JsonResponse({"next": next_path})
    set_cookie(request, response, secret)
    return response


def _page(request: HttpRequest, status_code: int = 200, **more: Any) -> HttpResponse:
    now, term, choices = duty.current, terms.latest(), this_computer.read()
    is_replaced = now.role == "replaced"
    found = list(stranded.entries(stranded.beyond(Held(**term.held)))) if is_replaced else Stray.objects.all()
    peers = Peer.objects.filter(token__revoked_at=None).select_related("token").order_by("id")
    copies = status.stored.standbys | status.standbys
    context = {
        "duty": now.view(),
        "term": term,
        "ticket": tickets.seal(vars(request)["access_secret"]),
        "peers": [(peer, copies[peer.token_id].state() if peer.token_id in copies else "") for peer in peers],
        "choices": choices,
        "is_embedded": is_embedded(),
        "stick_state": status.stick.state() if status.stick else "behind",
        "trouble": status.troubles.get(status.COPYING if now.role == "server" else status.FOLLOWING),
        "on_own_disk": choices.copy_to and stick.is_on_own_disk(Path(choices.copy_to)),
        "sticks": [disk.mountpoint for disk in psutil.disk_partitions() if _is_removable(disk)],
        "stranded": found[:MOST_SHOWN],
        "more_stranded": max(0, len(found) - MOST_SHOWN),
        "set_aside": sorted(home_dir().glob(f"{SET_ASIDE}-*.zip")),
    }
    return render(request, "standby/index.html", context | more, status=status_code)


def _is_removable(disk: Any) -> bool:
    return bool(disk.mountpoint.startswith(REMOVABLE) or "removable" in disk.opts)
