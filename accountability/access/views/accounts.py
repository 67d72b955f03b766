"""The administrator's list of accounts, and each person's own page."""

from django.contrib import messages
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accountability.access import accounts
from accountability.access.errors import AccessError, Denied
from accountability.access.expiry import incident_is_open
from accountability.access.guards import principal_of, require
from accountability.access.links import password_link
from accountability.access.models import Account
from accountability.access.roles import PEOPLE, Role
from accountability.access.views.forms import chosen_role, new_password, page, qr_image
from accountability.access.views.sign_in import authenticate
from accountability.server.lan.addresses import reachable_url


@require(Role.ADMINISTRATOR)
@page
def index(request: HttpRequest) -> HttpResponse:
    problem = None
    if request.method == "POST":
        try:
            role, password = chosen_role(request, PEOPLE), new_password(request) or None
            account = accounts.create_account(request.POST.get("name", ""), role, password)
        except AccessError as error:
            problem = error
        else:
            if password is None:
                return _show_link(request, account)
            messages.success(request, f"Added {account.name}.")
            return redirect("access:index")
    listed = Account.objects.annotate(last_used_at=Max("sessions__last_used_at")).order_by("key")
    context = {"accounts": listed, "roles": PEOPLE, "problem": problem}
    return render(request, "access/accounts.html", context, status=422 if problem else 200)


@require(Role.ADMINISTRATOR)
@page
def account_page(request: HttpRequest, account_id: int) -> HttpResponse:
    account = get_object_or_404(Account, id=account_id)
    problem = None
    if request.method == "POST":
        try:
            role = chosen_role(request, PEOPLE)
            accounts.set_role(account, role)
            messages.success(request, f"{account.name} now has the role {role}.")
            return redirect("access:index")
        except AccessError as error:
            problem = error
    context = {"account": account, "roles": PEOPLE, "problem": problem}
    return render(request, "access/account.html", context, status=422 if problem else 200)


@require(Role.ADMINISTRATOR)
@page
def remove(request: HttpRequest, account_id: int) -> HttpResponse:
    """Asks first, and names the tablets that would go too."""
    account = get_object_or_404(Account, id=account_id)
    problem = None
    if request.method == "POST":
        try:
            messages.success(request, accounts.remove_account(account))
            return redirect("access:index")
        except AccessError as error:
            problem = error
    tablets = account.tablets.filter(revoked_at=None)
    context = {"account": account, "tablets": tablets, "incident_is_open": incident_is_open(), "problem": problem}
    return render(request, "access/remove_account.html", context, status=422 if problem else 200)


@require(Role.ADMINISTRATOR)
@require_POST
def new_password_link(request: HttpRequest, account_id: int) -> HttpResponse:
    return _show_link(request, get_object_or_404(Account, id=account_id))


@require(*PEOPLE)
@page
def me(request: HttpRequest) -> HttpResponse:
    token_id = principal_of(request).token_id
    account = Account.objects.filter(sessions=token_id).first()
    problem = None
    if request.method == "POST" and account:
        try:
            authenticate(request, account.name, request.POST.get("current", ""))
            messages.success(request, accounts.set_password(account, new_password(request), keep_token_id=token_id))
            return redirect("access:me")
        except (AccessError, Denied) as error:
            problem = error
    return render(request, "access/me.html", {"account": account, "problem": problem}, status=422 if problem else 200)


def _show_link(request: HttpRequest, account: Account) -> HttpResponse:
    url = reachable_url(request) + password_link(account)
    return render(request, "access/password_link.html", {"account": account, "url": url, "qr": qr_image(url)})
