"""Where a request carries its secret: a bearer header, or else a cookie."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.http import HttpRequest
from django.http.response import HttpResponseBase

from accountability.access.cache import known
from accountability.access.digests import digest_of
from accountability.access.errors import Denied
from accountability.access.roles import Principal, Role

COOKIE_PREFIX = "parboard_session"
COOKIE_AGE_S = 400 * 86400  # the most that browsers allow; the server alone ends a session
MOST_COOKIES = 8
SIGNED_OUT = "signed-out"  # in place of the secret: a cookie that is merely gone may have been lost


@dataclass(frozen=True, slots=True)
class Credentials:
    secrets: tuple[str, ...]
    bearer: bool

    @classmethod
    def read(cls, authorization: str, cookies: Mapping[str, str], host: str) -> "Credentials":
        scheme, _, secret = authorization.strip().partition(" ")
        if scheme.lower() == "bearer":
            return cls((secret.strip(),), bearer=True)
        own = cookie_name(host)
        names = [name for name in reversed(list(cookies)) if name.startswith(COOKIE_PREFIX)]
        names.sort(key=lambda name: name.removesuffix("_tls") != own)
        return cls(tuple(cookies[name] for name in names[:MOST_COOKIES]), bearer=False)

    @classmethod
    def of(cls, request: HttpRequest) -> "Credentials":
        return cls.read(request.META.get("HTTP_AUTHORIZATION", ""), request.COOKIES, request.META.get("HTTP_HOST", ""))

    def find(self) -> tuple[str, Principal] | None:
        """The first secret that is good, and whose it is."""
        for secret in self.secrets:
            if principal := known.find(digest_of(secret)):
                return secret, principal
        return None


def cookie_name(host: str, secure: bool = False) -> str:
    """Browsers share cookies between ports, so under one name a demo would sign out the real board beside it."""
    port = host.rpartition(":")[2]
    name = f"{COOKIE_PREFIX}_{port}" if port.isascii() and port.isdigit() else COOKIE_PREFIX
    # A page on plain HTTP may not overwrite a secure cookie.
    return f"{name}_tls" if secure else name


def own_cookie(request: HttpRequest) -> str:
    """The name of the cookie that this server sets, among those of others on the same computer."""
    return cookie_name(request.META.get("HTTP_HOST", ""), request.is_secure())


def set_cookie(request: HttpRequest, response: HttpResponseBase, secret: str) -> None:
    name, secure = own_cookie(request), request.is_secure()
    response.set_cookie(name, secret, max_age=COOKIE_AGE_S, secure=secure, httponly=True, samesite="Lax")


def check_role(principal: Principal | None, roles: frozenset[Role], bearer: bool) -> Principal:
    if principal is None:
        raise Denied(401, "The token is unknown or revoked." if bearer else "Sign in, or send a bearer token.")
    if principal.role not in roles:
        needed = " or ".join(role.value for role in Role if role in roles)
        raise Denied(403, f"This needs the role {needed}; {principal.name} has the role {principal.role.value}.")
    return principal
