from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from django.db import models


class Incident(models.Model):
    """What lists and searches need. The journal holds the rest, and is the record."""

    number = models.CharField(max_length=32, unique=True)
    name = models.TextField()
    address = models.TextField(blank=True)
    policy = models.TextField()
    opened_at = models.DateTimeField()
    opened_clock = models.FloatField()  # `journal.clock` when it opened: the zero of its entries' `t`
    time_zone = models.CharField(max_length=64)
    practice = models.BooleanField(default=False)  # no real fire: it stays out of records and webhooks
    closed = models.BooleanField(default=False, db_index=True)
    closed_at = models.DateTimeField(null=True)
    # The last entry and its hash. Without them, a chain that lost its end would still be a good chain.
    seq = models.IntegerField(default=0)
    head = models.CharField(max_length=64, default="")

    def wall_time(self, t: float) -> datetime:
        """The local time `t` seconds after it opened."""
        return (self.opened_at + timedelta(seconds=t)).astimezone(ZoneInfo(self.time_zone))


class Line(models.Model):
    """One journal entry, as the very text that was hashed."""

    incident = models.ForeignKey(Incident, on_delete=models.PROTECT, related_name="lines", db_index=False)
    seq = models.IntegerField()
    text = models.TextField()
    hash = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["incident", "seq"], name="one_line_a_seq")]


class Year(models.Model):
    """How many incident numbers a year has used, which also shows when a whole incident has gone."""

    year = models.IntegerField(primary_key=True)
    incidents = models.IntegerField(default=0)
    series = models.CharField(max_length=8, default="")  # ends each number since a restore or a takeover


class ClockMark(models.Model):
    """The one row that ties the steady clock to the machine's own two."""

    clock = models.FloatField()
    wall = models.FloatField()
    uptime = models.FloatField()
    boot = models.CharField(max_length=64)
    unbroken_since = models.FloatField()

    class Meta:
        db_table = "live_clockmark"
