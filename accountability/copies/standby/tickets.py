"""A browser keeps its sign-in by address. A ticket is that sign-in, sealed for this home's other computers."""

from base64 import urlsafe_b64encode

from cryptography.fernet import Fernet, InvalidToken
from django.utils.crypto import salted_hmac


def seal(secret: str) -> str:
    return _fernet().encrypt(secret.encode()).decode()


def unseal(ticket: str) -> str | None:
    try:
        return _fernet().decrypt(ticket.encode(errors="replace")).decode()
    except InvalidToken:
        return None


def _fernet() -> Fernet:
    return Fernet(urlsafe_b64encode(salted_hmac("parboard standby 1", "ticket", algorithm="sha256").digest()))
