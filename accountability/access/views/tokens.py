"""Programs' tokens, signed-in browsers and tablets: making them and taking them back."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accountability.access import joining
from accountability.access.errors import AccessError
from accountability.access.expiry import incident_is_open
from accountability.access.guards import principal_of, require
from accountability.access.links import JOIN_LIFETIME_S
from accountability.access.models import Token
from accountability.access.roles import TABLET_ROLES, Role
from accountability.access.tokens import create_token, live_tokens, revoke_token
from accountability.access.views.forms import chosen_role, page, qr_image
from accountability.errors import ParboardError
from accountability.server import listening
from accountability.server.lan.addresses import is_loopback, lan_connections, reachable_url
from accountability.server.lan.authority import lasting_name, spaced_fingerprint
from accountability.storage import this_computer

PROGRAM_ROLES = (Role.NODE, Role.DISPATCH, Role.VIEWER, Role.CHECK_IN, Role.COMMAND, Role.ADMINISTRATOR, Role.STANDBY)


@require(Role.ADMINISTRATOR)
@page
def tokens(request: HttpRequest) -> HttpResponse:
    context: dict[str, Any] = {
        "roles": PROGRAM_ROLES,
        "programs": live_tokens().filter(kind=Token.Kind.PROGRAM),
        "browsers": live_tokens().filter(kind=Token.Kind.SESSION),
    }
    if request.method == "POST":
        try:
            role = chosen_role(request, PROGRAM_ROLES)
            context["made"], context["secret"] = create_token(request.POST.get("name", ""), role)
        except AccessError as problem:
            context["problem"] = problem
    return render(request, "access/tokens.html", context, status=422 if "problem" in context else 200)


@require(Role.COMMAND)
@page
def tablets(request: HttpRequest) -> HttpResponse:
    name = lasting_name() if listening.lan_port else None
    base_url = reachable_url(request, name if "by_name" in request.POST else None)
    host = base_url.partition("://")[2]
    context: dict[str, Any] = {
        "roles": TABLET_ROLES,
        "tablets": live_tokens().filter(kind=Token.Kind.TABLET),
        "lasting_name": name,
        "unreachable": is_loopback(host),
        "can_switch": listening.let_tablets_join is not None,
        "lan_port": listening.lan_port,
        "connections": lan_connections() if listening.lan_port else [],
        "address": split_domain_port(reachable_url(request).partition("://")[2])[0],
    }
    if name:
        trust_url = f"http://{host}/trust"
        context |= {"fingerprint": spaced_fingerprint(), "trust_url": trust_url, "trust_qr": qr_image(trust_url)}
    if request.method == "POST":
        try:
            role = chosen_role(request, TABLET_ROLES)
        except AccessError as problem:
            context["problem"] = problem
        else:
            invitation = joining.invite(role, principal_of(request))
            url = base_url + invitation.path
            context |= {"role": role, "url": url, "qr": qr_image(url), "minutes": JOIN_LIFETIME_S // 60}
            context |= {"base_url": base_url, "code": invitation.code}
    return render(request, "access/tablets.html", context, status=422 if "problem" in context else 200)


@require(Role.COMMAND)
@require_POST
def choose_address(request: HttpRequest) -> HttpResponse:
    """Only a person knows which network the tablets are on."""
    chosen = request.POST.get("address", "")
    if chosen in (str(connection.address) for connection in lan_connections()):
        this_computer.change(lan_address=chosen)
        messages.success(request, f"New codes will name {chosen}.")
    else:
        messages.error(request, "This computer no longer has that address. Choose another.")
    return redirect("access:tablets")


@require(Role.ADMINISTRATOR)
@require_POST
def network(request: HttpRequest) -> HttpResponse:
    wanted = request.POST.get("open") == "yes"
    if listening.let_tablets_join is None:
        messages.error(request, "This server’s command line says where it listens, so that cannot be changed here.")
    elif not wanted and (request.is_secure() or incident_is_open()):
        messages.error(request, "That cuts off every tablet and node. Do it at the server, with no incident open.")
    else:
        try:
            listening.let_tablets_join(wanted)
            messages.success(request, "Tablets can join now." if wanted else "The port is closed to the network.")
        except ParboardError as problem:
            messages.error(request, str(problem))
    return redirect("access:tablets")


@require(Role.ADMINISTRATOR)
@page
def revoke(request: HttpRequest, token_id: int) -> HttpResponse:
    return _ask_then_revoke(request, get_object_or_404(Token, id=token_id), "access:tokens")


@require(Role.COMMAND)
@page
def remove_tablet(request: HttpRequest, token_id: int) -> HttpResponse:
    return _ask_then_revoke(request, get_object_or_404(Token, id=token_id, kind=Token.Kind.TABLET), "access:tablets")


def _ask_then_revoke(request: HttpRequest, token: Token, back: str) -> HttpResponse:
    if request.method != "POST":
        return render(request, "access/revoke.html", {"token": token, "back": back})
    revoke_token(token.id)
    if token.account:
        outcome = f"One browser of {token.name} is signed out. They can sign in again while they have an account."
    else:
        outcome = f"{token.name} no longer has access."
    messages.success(request, outcome)
    return redirect(back)
