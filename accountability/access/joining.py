"""Tablets join by a QR code, or by typing the short code beside it: a Home Screen app cannot open a scanned link."""

import secrets
import unicodedata
from typing import NamedTuple

from django.db import transaction

from accountability.access import links, throttle
from accountability.access.digests import digest_of
from accountability.access.errors import AccessError, Denied
from accountability.access.models import Link, Token
from accountability.access.names import clean_name
from accountability.access.roles import Principal, Role
from accountability.access.tokens import create_token
from scanners.pairing.code import ALPHABET

CODE_LENGTH = 8  # 40 bits, against five guesses a minute for five minutes
LOOK_ALIKES = str.maketrans("OIL", "011")
SPENT = "A code admits one tablet, within five minutes. Ask the commander to show a new one."


class Invitation(NamedTuple):
    path: str
    code: str


def invite(role: Role, issuer: Principal) -> Invitation:
    """Using either form spends both."""
    code = "".join(secrets.choice(ALPHABET) for _ in range(CODE_LENGTH))
    return Invitation(links.join_link(role, issuer, digest_of(code)), f"{code[:4]}-{code[4:]}")


def find_by_code(typed: str, address: str) -> Link:
    code = "".join(filter(str.isalnum, unicodedata.normalize("NFKC", typed))).upper().translate(LOOK_ALIKES)
    if len(code) != CODE_LENGTH:
        raise AccessError(f"A code has {CODE_LENGTH} letters and digits; this one has {len(code)}.")
    attempt = throttle.begin_attempt(address, "\0joining")
    link = links.usable_links().filter(purpose=Link.Purpose.JOIN, code_digest=digest_of(code)).first()
    if link is None:
        raise Denied(403, f"That code is wrong, or no longer works. {SPENT}")
    throttle.forgive(attempt)
    return link


def admit(link: Link, typed_name: str) -> str:
    """Gives the tablet's secret."""
    # The journal must not pass off a name typed on a tablet as an account's.
    name = f"{clean_name(typed_name)[:70].rstrip()} (tablet)"
    with transaction.atomic():
        if not links.spend(link):
            raise Denied(410, f"That code no longer works. {SPENT}")
        token, secret = create_token(name, Role(link.role), Token.Kind.TABLET)
        if issuer := link.issuer:
            token.added_by, token.sponsor_id = issuer.name, issuer.account_id or issuer.sponsor_id
            token.save()
    return secret
