"""Signing in with a password or a tablet's code, and signing out."""

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme

from accountability.access import joining, passwords, throttle
from accountability.access.credentials import COOKIE_PREFIX, SIGNED_OUT, Credentials, own_cookie, set_cookie
from accountability.access.digests import digest_of
from accountability.access.errors import AccessError, Denied
from accountability.access.guards import public, visitor_of
from accountability.access.links import has_administrator
from accountability.access.models import Account, Token
from accountability.access.names import name_key
from accountability.access.roles import Role
from accountability.access.tokens import create_token, lapse, live_tokens, revoke
from accountability.access.views.forms import page


@public
@page
def sign_in(request: HttpRequest) -> HttpResponse:
    next_path, problem, status = request.GET.get("next", "/"), None, 200
    if request.method == "POST":
        try:
            return _by_code(request, next_path) if "code" in request.POST else _by_password(request, next_path)
        except Denied as denied:
            problem, status = str(denied), denied.status
        except AccessError as error:
            problem, status = str(error), 422
    context = {"problem": problem, "is_set_up": has_administrator(), "put_out": _was_put_out(request)}
    response = render(request, "access/sign_in.html", context, status=status)
    if status == 429:
        response["Retry-After"] = throttle.WINDOW.seconds
    return response


def _by_password(request: HttpRequest, next_path: str) -> HttpResponse:
    account = authenticate(request, request.POST.get("name", ""), request.POST.get("password", ""))
    return start_session(request, account.name, Role(account.role), next_path, account=account)


def _by_code(request: HttpRequest, next_path: str) -> HttpResponse:
    link = joining.find_by_code(request.POST.get("code", ""), request.META.get("REMOTE_ADDR", ""))
    return enter(request, joining.admit(link, request.POST.get("user", "")), next_path)


@public
@page
def sign_out(request: HttpRequest) -> HttpResponse:
    """Asks first: a stray tap must not sign out a board."""
    if request.method == "POST" or not visitor_of(request):
        response = redirect("access:sign-in")
        if request.method == "POST":
            sessions = _sessions(request)
            ended = set(sessions.values_list("digest", flat=True))
            revoke(sessions)
            for name, secret in request.COOKIES.items():
                if name.startswith(COOKIE_PREFIX) and name != own_cookie(request) and digest_of(secret) in ended:
                    response.delete_cookie(name)
            set_cookie(request, response, SIGNED_OUT)
        return response
    return render(request, "access/sign_out.html")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    why = "The form could not be matched to this browser, so nothing was changed. Go back, reload and try again."
    return render(request, "access/denied.html", {"why": why, "detail": reason}, status=403)


def authenticate(request: HttpRequest, name: str, password: str) -> Account:
    attempt = throttle.begin_attempt(request.META.get("REMOTE_ADDR", ""), name)
    account = None if "\0" in name else Account.objects.filter(key=name_key(name)).first()
    if not passwords.matches(password, account.password if account else "") or account is None:
        raise Denied(403, "That name and password do not match.")
    throttle.forgive(attempt)
    return account


def start_session(
    request: HttpRequest, name: str, role: Role, next_path: str = "/", account: Account | None = None
) -> HttpResponse:
    _, secret = create_token(name, role, Token.Kind.SESSION, account)
    return enter(request, secret, next_path)


def enter(request: HttpRequest, secret: str, next_path: str = "/") -> HttpResponse:
    """Signs the browser in afresh, in place of whoever it was."""
    lapse(_sessions(request))
    is_ours = next_path.startswith("/") and url_has_allowed_host_and_scheme(next_path, allowed_hosts=None)
    response = HttpResponseRedirect(next_path if is_ours else "/")
    set_cookie(request, response, secret)
    return response


def _sessions(request: HttpRequest) -> QuerySet[Token]:
    presented = [digest_of(secret) for secret in Credentials.of(request).secrets]
    return live_tokens().filter(digest__in=presented).exclude(kind=Token.Kind.PROGRAM)


def _was_put_out(request: HttpRequest) -> bool:
    """Whether a person ended this browser's sign-in. Otherwise it lapsed, was lost, or is newer than a backup."""
    secret = request.COOKIES.get(own_cookie(request), "")
    return secret == SIGNED_OUT or Token.objects.filter(digest=digest_of(secret)).exclude(revoked_at=None).exists()
