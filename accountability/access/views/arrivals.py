"""The pages behind one-time links. Only the plain sign-in link is spent by opening it; the others ask first."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET

from accountability.access import joining
from accountability.access.accounts import create_first_administrator, set_password
from accountability.access.errors import AccessError, Denied
from accountability.access.guards import public, visitor_of
from accountability.access.links import find_link, is_usable, spend
from accountability.access.models import Link
from accountability.access.roles import Role
from accountability.access.views.forms import new_password, page
from accountability.access.views.sign_in import enter, start_session


@public
@page
def setup(request: HttpRequest, secret: str) -> HttpResponse:
    link = find_link(Link.Purpose.SETUP, secret)
    if link is None or not is_usable(link):
        return _gone(request, "Until there is an administrator, the server prints a new link each time it starts.")
    if request.method != "POST":
        return render(request, "access/setup.html")
    try:
        account = create_first_administrator(link, request.POST.get("name", ""), new_password(request))
    except AccessError as problem:
        return render(request, "access/setup.html", {"problem": problem}, status=422)
    return start_session(request, account.name, Role.ADMINISTRATOR, account=account)


@public
@require_GET
def sign_in_by_link(request: HttpRequest, secret: str) -> HttpResponse:
    link = find_link(Link.Purpose.SIGN_IN, secret)
    visitor = visitor_of(request)
    if link and visitor and (visitor.name, visitor.role) == (link.name, link.role):
        return redirect(link.next_path)
    if link and spend(link):
        return start_session(request, link.name, Role(link.role), link.next_path)
    return _gone(request, "Ask whoever gave it to you for a new one.")


@public
@page
def join(request: HttpRequest, secret: str) -> HttpResponse:
    link = find_link(Link.Purpose.JOIN, secret)
    if link is None or not is_usable(link):
        return _gone(request, joining.SPENT)
    role = Role(link.role)
    if request.method != "POST":
        return render(request, "access/join.html", {"role": role})
    try:
        return enter(request, joining.admit(link, request.POST.get("name", "")))
    except Denied:
        return _gone(request, joining.SPENT)
    except AccessError as problem:
        return render(request, "access/join.html", {"role": role, "problem": problem}, status=422)


@public
@page
def choose_password(request: HttpRequest, secret: str) -> HttpResponse:
    link = find_link(Link.Purpose.PASSWORD, secret)
    if link is None or link.account is None or not is_usable(link):
        return _gone(request, "Ask an administrator for a new one.")
    account = link.account
    if request.method != "POST":
        return render(request, "access/choose_password.html", {"account": account})
    try:
        messages.success(request, set_password(account, new_password(request), link=link))
    except AccessError as problem:
        return render(request, "access/choose_password.html", {"account": account, "problem": problem}, status=422)
    return start_session(request, account.name, Role(account.role), account=account)


def _gone(request: HttpRequest, advice: str) -> HttpResponse:
    return render(request, "access/gone.html", {"advice": advice}, status=410)
