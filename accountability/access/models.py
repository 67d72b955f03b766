"""Accounts, and the secrets that stand for them. No secret is stored, only its digest."""

from django.db import models
from django.utils import timezone

from accountability.access.names import NAME_LENGTH
from accountability.access.roles import Role

ROLES = [(role.value, role.label) for role in Role]


class Account(models.Model):
    """A person who signs in with a password."""

    name = models.CharField(max_length=NAME_LENGTH)
    key = models.TextField(unique=True)  # the name as it is matched: see `names.name_key`
    role = models.CharField(max_length=16, choices=ROLES)
    password = models.CharField(max_length=256)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["key"]


class Token(models.Model):
    """A program's bearer token, or the cookie of a signed-in browser. Revoked rows stay; lapsed ones go."""

    class Kind(models.TextChoices):
        PROGRAM = "program"
        SESSION = "session"
        TABLET = "tablet"

    name = models.CharField(max_length=NAME_LENGTH)
    role = models.CharField(max_length=16, choices=ROLES)
    kind = models.CharField(max_length=16, choices=Kind, default=Kind.PROGRAM)
    digest = models.CharField(max_length=64, unique=True)
    account = models.ForeignKey(Account, null=True, on_delete=models.SET_NULL, related_name="sessions")
    # Of a tablet: who showed it its code, and the account that answers for that, be it through another tablet.
    added_by = models.CharField(max_length=NAME_LENGTH, blank=True)
    sponsor = models.ForeignKey(Account, null=True, on_delete=models.SET_NULL, related_name="tablets")
    created_at = models.DateTimeField(default=timezone.now)
    last_used_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]


class Link(models.Model):
    """A short-lived address that lets its holder in."""

    class Purpose(models.TextChoices):
        SETUP = "setup"
        SIGN_IN = "sign-in"
        JOIN = "join"
        PASSWORD = "password"
        STANDBY = "standby"  # a pairing code

    purpose = models.CharField(max_length=16, choices=Purpose)
    digest = models.CharField(max_length=64, unique=True)
    code_digest = models.CharField(max_length=64, blank=True)  # of a short code that can be typed in its place
    name = models.CharField(max_length=NAME_LENGTH, blank=True)
    role = models.CharField(max_length=16, choices=ROLES)
    next_path = models.TextField(default="/")
    account = models.ForeignKey(Account, null=True, on_delete=models.CASCADE, related_name="+")
    issuer = models.ForeignKey(Token, null=True, on_delete=models.CASCADE, related_name="+")
    uses_left = models.PositiveIntegerField(default=1)
    expires_at = models.DateTimeField()


class Attempt(models.Model):
    """A sign-in that failed, or that is still being checked."""

    address = models.CharField(max_length=64, db_index=True)
    name_digest = models.CharField(max_length=64)  # people type passwords into the name field
    at = models.DateTimeField(default=timezone.now)
