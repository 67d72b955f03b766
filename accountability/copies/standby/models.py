from django.db import models
from django.utils import timezone


class Term(models.Model):
    """One computer's time as the server. If the latest is not `ours`, this one was replaced.

    The first has no row. A restore adds one that repeats the term of its backup.
    """

    number = models.IntegerField()
    began_at = models.DateTimeField(default=timezone.now)
    by = models.TextField()
    ours = models.BooleanField(default=True)
    url = models.TextField(default="")  # of the server whose term it is, if that is another
    held = models.JSONField(default=dict)  # a `Held`: what it began with, or if not ours, what both servers have

    class Meta:
        ordering = ["number", "began_at"]


class Timeline(models.Model):
    """PostgreSQL's count of promotions, as last seen. When that rises there has been a takeover, whoever made it."""

    number = models.IntegerField()


class Peer(models.Model):
    """Another computer that holds this home: a standby, or with no token, a server that was replaced."""

    token = models.OneToOneField("access.Token", null=True, on_delete=models.CASCADE, related_name="+")
    url = models.TextField()  # empty if it listens only on its own loopback
    # Only on PostgreSQL, where every worker needs them. Both are readings of the clock.
    heard_at = models.FloatField(default=0)
    held_at = models.FloatField(default=0)


class Stray(models.Model):
    """A stranded entry, which only another server recorded. It is shown, and never put into a journal."""

    hash = models.CharField(max_length=64, unique=True)
    incident_id = models.BigIntegerField()
    incident = models.TextField()  # its number and name
    seq = models.IntegerField()
    wall = models.DateTimeField()
    by = models.TextField()
    words = models.TextField()
    line = models.TextField()

    class Meta:
        ordering = ["incident_id", "seq"]
