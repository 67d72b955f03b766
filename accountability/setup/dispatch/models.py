"""Pages and the calls that they propose, which are kept for a day, and what the department has set up."""

from datetime import timedelta

from django.db import models
from django.utils import timezone

from accountability.roster.spelling.text import words
from accountability.storage.journal.models import Incident

SILENT_FOR_TOO_LONG = timedelta(seconds=90)


class Call(models.Model):
    """What one or more pages say of one call, with any corrections. Nothing is in a journal until `incident` is set."""

    address = models.TextField(default="")
    nature = models.TextField(default="")
    call_number = models.TextField(default="")
    time = models.TextField(default="")  # as the page spells it
    units = models.JSONField(default=list)  # as the pages spell them
    paged_at = models.DateTimeField()  # when its first page came
    dismissed = models.BooleanField(default=False)
    # Whoever sets this opens the incident, so that two tablets cannot open one each.
    claimed_at = models.DateTimeField(null=True)
    incident = models.ForeignKey(Incident, null=True, on_delete=models.SET_NULL, related_name="+")
    # What has been put on that board is not put there again, since the officer may have changed or undone it.
    sent_fields = models.JSONField(default=dict)
    sent_units = models.JSONField(default=list)
    problem = models.TextField(default="")  # why some of it is not on that incident's board

    def has_number(self, number: str) -> bool:
        return bool(words(number)) and words(number) == words(self.call_number)


class Page(models.Model):
    call = models.ForeignKey(Call, on_delete=models.CASCADE, related_name="pages")
    text = models.TextField()
    marks = models.JSONField(default=list)  # what was read: a field's name, and where it starts and ends in the text
    source = models.TextField()
    received_at = models.DateTimeField(db_index=True)

    class Meta:
        ordering = ["id"]

    def said(self, name: str) -> str:
        return next((self.text[start:end] for field, start, end in self.marks if field == name), "")


class UnitName(models.Model):
    """What dispatch calls one of the department's companies, where no rule could tell: WE1 for Engine 1."""

    paged = models.CharField(max_length=80, unique=True)  # canonical, as a company's name is
    company = models.ForeignKey("roster.Company", on_delete=models.CASCADE, related_name="+")


class Mailbox(models.Model):
    """At most one row."""

    class Security(models.TextChoices):
        TLS = "tls", "TLS (usually port 993)"
        STARTTLS = "starttls", "STARTTLS (usually port 143)"
        NONE = "none", "None: only for a mail server on this computer"

    host = models.CharField(max_length=253)
    port = models.PositiveIntegerField(default=993)
    security = models.CharField(max_length=8, choices=Security, default=Security.TLS)
    user = models.CharField(max_length=200)
    password = models.CharField(max_length=500)  # signing in needs the password itself, so it cannot be hashed
    folder = models.CharField(max_length=200, default="INBOX")
    senders = models.CharField(max_length=1000, blank=True)
    # How far the folder has been read. Its numbers hold only while the server gives the same UIDVALIDITY.
    uid_validity = models.BigIntegerField(default=0)
    last_uid = models.BigIntegerField(default=0)
    read_at = models.DateTimeField(null=True)
    tried_at = models.DateTimeField(default=timezone.now)
    problem = models.TextField(default="")

    @property
    def trouble(self) -> str:
        """Why pages may not be arriving, or nothing."""
        is_silent = timezone.now() - self.tried_at > SILENT_FOR_TOO_LONG
        return self.problem or ("The mail server has stopped answering." if is_silent else "")
