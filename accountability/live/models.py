"""What lets a restarted server, or another worker, take up an incident where it stands."""

from django.db import models

from accountability.storage.ingest.models import StoredBatch
from accountability.storage.journal.models import Incident


class Checkpoint(models.Model):
    """Each tag's newest evidence, which changes too often to journal."""

    incident = models.OneToOneField(Incident, primary_key=True, on_delete=models.CASCADE)
    freshness = models.JSONField()


class Errand(models.Model):
    """Something for an incident that could not be done to it there and then. See `incidents.errands`."""

    incident = models.ForeignKey(Incident, on_delete=models.DO_NOTHING, db_index=False, db_constraint=False)
    batch = models.ForeignKey(StoredBatch, null=True, on_delete=models.DO_NOTHING, db_index=False, db_constraint=False)
    kind = models.TextField()
    details = models.JSONField()
    left_clock = models.FloatField()


class TagHolders(models.Model):
    """Whose each tag on scene was in the roster, when that was last looked at."""

    incident = models.OneToOneField(Incident, primary_key=True, on_delete=models.CASCADE)
    holders = models.JSONField()


class Receipt(models.Model):
    """The answer that a command with this key was given, to give again if it is retried."""

    incident = models.ForeignKey(Incident, on_delete=models.CASCADE, db_index=False)
    key = models.CharField(max_length=64)  # digests, since either may be any text
    command = models.CharField(max_length=64)
    answer = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["incident", "key"], name="one_receipt_a_key")]
