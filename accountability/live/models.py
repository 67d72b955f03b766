"""What lets a restarted server, or another worker, take up an incident where it stands."""

from django.db import models

from accountability.journal.models import Incident


class Checkpoint(models.Model):
    """Each tag's newest evidence, which changes too often to journal."""

    incident = models.OneToOneField(Incident, primary_key=True, on_delete=models.CASCADE)
    freshness = models.JSONField()


class Receipt(models.Model):
    """The answer that a command with this key was given, to give again if it is retried."""

    incident = models.ForeignKey(Incident, on_delete=models.CASCADE, db_index=False)
    key = models.CharField(max_length=64)  # digests, since either may be any text
    command = models.CharField(max_length=64)
    answer = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["incident", "key"], name="one_receipt_a_key")]
