"""One-time links. Each function gives a path, to be put after the server's address."""

from datetime import timedelta

from django.db.models import F, QuerySet
from django.utils import timezone

from accountability.access.digests import digest_of, new_secret
from accountability.access.models import Account, Link
from accountability.access.names import clean_name
from accountability.access.roles import Principal, Role

DAY_S = 86400
JOIN_LIFETIME_S = 300


def setup_link() -> str | None:
    """A link that creates the first administrator, or None if there is one."""
    if has_administrator():
        return None
    return _issue(Link(purpose=Link.Purpose.SETUP, role=Role.ADMINISTRATOR), DAY_S)


def sign_in_link(name: str, role: Role, next_path: str = "/", lifetime_s: float = DAY_S, uses: int = 1) -> str:
    """A link that signs its visitor in at once, with no account, and sends them to `next_path`."""
    link = Link(purpose=Link.Purpose.SIGN_IN, name=clean_name(name), role=role, next_path=next_path, uses_left=uses)
    return _issue(link, lifetime_s)


def join_link(role: Role, issuer: Principal, code_digest: str = "") -> str:
    """A link for a tablet's QR code. It dies with the token of whoever showed it."""
    link = Link(purpose=Link.Purpose.JOIN, role=role, issuer_id=issuer.token_id, code_digest=code_digest)
    return _issue(link, JOIN_LIFETIME_S)


def password_link(account: Account) -> str:
    """A link at which the account's owner chooses a password. It replaces any earlier one."""
    Link.objects.filter(account=account).delete()
    return _issue(Link(purpose=Link.Purpose.PASSWORD, role=account.role, account=account), DAY_S)


def has_administrator() -> bool:
    return Account.objects.filter(role=Role.ADMINISTRATOR).exists()


def find_link(purpose: Link.Purpose, secret: str) -> Link | None:
    return Link.objects.filter(purpose=purpose, digest=digest_of(secret)).first()


def usable_links() -> QuerySet[Link]:
    return Link.objects.filter(uses_left__gt=0, expires_at__gt=timezone.now())


def is_usable(link: Link) -> bool:
    return usable_links().filter(id=link.id).exists()


def spend(link: Link) -> bool:
    """One statement, so that of two rivals for the last use only one gets it."""
    return bool(usable_links().filter(id=link.id).update(uses_left=F("uses_left") - 1))


def _issue(link: Link, lifetime_s: float) -> str:
    secret = new_secret()
    link.digest = digest_of(secret)
    link.expires_at = timezone.now() + timedelta(seconds=lifetime_s)
    link.save()
    return f"/access/{link.purpose}/{secret}"
