"""Nodes, receivers, tags and raw batches. Times are readings of `journal.clock`."""

from datetime import datetime

from django.db import models

from accountability.storage.journal import clock
from accountability.storage.journal.models import Incident

SILENT_AFTER_S = 5.0


class Node(models.Model):
    """Whatever posts batches under one token."""

    token_id = models.BigIntegerField(primary_key=True)
    name = models.TextField()
    seen_clock = models.FloatField()
    status = models.JSONField(default=dict)  # the latest `wire.Status`, if it sends one


class Receiver(models.Model):
    id = models.TextField(primary_key=True)
    node = models.ForeignKey(Node, null=True, on_delete=models.SET_NULL, related_name="receivers")
    incident = models.ForeignKey(Incident, null=True, on_delete=models.SET_NULL, related_name="receivers")
    ok = models.BooleanField(default=False)
    reported_clock = models.FloatField(default=0)
    rate_per_s = models.FloatField(default=0)

    @property
    def working(self) -> bool:
        return self.ok and clock.now() - self.reported_clock < SILENT_AFTER_S


class Tag(models.Model):
    id = models.TextField(primary_key=True)
    heard_clock = models.FloatField()
    battery_mv = models.IntegerField(null=True)

    @property
    def heard_at(self) -> datetime:
        return clock.to_wall(self.heard_clock)


class StoredBatch(models.Model):
    token_id = models.BigIntegerField()
    boot = models.TextField()
    seq = models.BigIntegerField()
    received = models.FloatField(db_index=True)
    # The span of all that it holds. Null if its node's clock was lost: it is then kept, but is not evidence.
    since = models.FloatField(null=True)
    until = models.FloatField(null=True)
    body = models.BinaryField()  # a packed `Contents`

    class Meta:
        constraints = [models.UniqueConstraint(fields=["token_id", "boot", "seq"], name="one_batch_a_seq")]


class Feed(models.Model):
    """Some of a batch's receivers went to an incident. Written under that incident's lock, so ids give the order."""

    incident = models.ForeignKey(Incident, on_delete=models.DO_NOTHING, db_index=False, db_constraint=False)
    batch = models.ForeignKey(StoredBatch, on_delete=models.DO_NOTHING, db_constraint=False)
    receivers = models.JSONField()
    after_seq = models.IntegerField()

    class Meta:
        db_table = "live_feed"
        indexes = [models.Index(fields=["incident", "id"], name="feed_in_order")]
