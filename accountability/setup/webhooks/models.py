"""Where messages go, and the queue of them. Fields in seconds are readings of `journal.clock`, which never steps."""

import json
from typing import Any

import httpx
from django.db import models
from django.utils import timezone


class Endpoint(models.Model):
    name = models.CharField(max_length=80)
    url = models.TextField()
    secret = models.CharField(max_length=80)  # signing needs the secret itself, so it cannot be hashed
    paused = models.BooleanField(default=False)
    # One worker at a time sends to an endpoint. The lease lapses if that worker dies.
    holder = models.CharField(max_length=32, default="")
    held_until_s = models.FloatField(default=0)

    class Meta:
        ordering = ["id"]

    @property
    def shown_url(self) -> str:
        """Without the password or query, either of which may be the other side's key."""
        url = httpx.URL(self.url)
        return str(url.copy_with(userinfo=b"", query=None)) + ("?…" if url.query else "")


class Delivery(models.Model):
    class State(models.TextChoices):
        WAITING = "waiting"
        DELIVERED = "delivered"
        ABANDONED = "abandoned"

    # No constraint: removing an endpoint at the wrong moment must not fail the transaction that stores a mayday.
    endpoint = models.ForeignKey(Endpoint, on_delete=models.CASCADE, db_constraint=False, related_name="deliveries")
    message_id = models.CharField(max_length=40)
    incident_id = models.BigIntegerField(null=True)
    seq = models.IntegerField(null=True)
    body = models.TextField()
    state = models.CharField(max_length=16, choices=State, default=State.WAITING, db_index=True)
    attempts = models.IntegerField(default=0)
    outcome = models.TextField(default="")
    created_at = models.DateTimeField(default=timezone.now)
    delivered_at = models.DateTimeField(null=True)
    due_s = models.FloatField(default=0)
    give_up_s = models.FloatField()

    class Meta:
        ordering = ["id"]

    @property
    def message(self) -> dict[str, Any]:
        return dict(json.loads(self.body))
