"""Making and revoking tokens."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accountability.access.cache import known
from accountability.access.digests import digest_of, new_secret
from accountability.access.models import Account, Link, Token
from accountability.access.names import clean_name
from accountability.access.roles import Role

PREFIX = "pb_"


def create_token(
    name: str, role: Role, kind: Token.Kind = Token.Kind.PROGRAM, account: Account | None = None
) -> tuple[Token, str]:
    """The token and its secret, which is never available again."""
    secret = PREFIX + new_secret()
    token = Token.objects.create(
        name=clean_name(name), role=Role(role).value, kind=kind, account=account, digest=digest_of(secret)
    )
    return token, secret


def live_tokens() -> QuerySet[Token]:
    return Token.objects.filter(revoked_at=None)


def revoke_token(token_id: int) -> None:
    revoke(Token.objects.filter(id=token_id))


def revoke(tokens: QuerySet[Token]) -> int:
    """Every process refuses these tokens, and closes their sockets, at its next recheck."""
    with transaction.atomic():
        Link.objects.filter(issuer__in=tokens).delete()
        count = tokens.filter(revoked_at=None).update(revoked_at=timezone.now())
    recheck_soon()
    return count


def lapse(browsers: QuerySet[Token]) -> None:
    """Ends sign-ins that nobody took back. No row is left to call them revoked, so their unsent taps are kept."""
    browsers.delete()
    recheck_soon()


def recheck_soon() -> None:
    known.expire()
    transaction.on_commit(known.expire)
