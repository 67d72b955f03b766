"""Saved kits, their walk tests, and the codes with which nodes pair."""

from django.db import models
from django.utils import timezone

from scanners.wire import MAX_NAME_CHARS, MAX_TAG_CHARS

KIT_NAME_CHARS = 80
POST_CHARS = 160
ROLES = {
    "inside": "Inside a door",
    "outside": "Outside a door",
    "zone": "Zone (rehab, staging)",
    "command_post": "Command post",
}


class Kit(models.Model):
    """Receivers that travel together, and where each goes at a fire."""

    name = models.CharField(max_length=KIT_NAME_CHARS, unique=True)
    usual = models.BooleanField(default=False)

    class Meta:
        ordering = ["-usual", "name"]


class KitReceiver(models.Model):
    kit = models.ForeignKey(Kit, on_delete=models.CASCADE, related_name="receivers")
    receiver = models.CharField(max_length=MAX_NAME_CHARS)
    role = models.CharField(max_length=16, choices=ROLES)
    post = models.CharField(max_length=POST_CHARS)

    class Meta:
        ordering = ["post", "role", "receiver"]
        constraints = [models.UniqueConstraint(fields=["kit", "receiver"], name="one_place_for_a_kit_receiver")]


class Walk(models.Model):
    """One walk test. A calibration belongs to the pair of receivers, so it outlasts a change of kit or post."""

    class State(models.TextChoices):
        WALKING = "walking"
        PASSED = "passed"
        REFUSED = "refused"
        SWAPPED = "swapped"  # refused until the pair is exchanged

    kit = models.ForeignKey(Kit, null=True, on_delete=models.SET_NULL, related_name="walks")
    post = models.CharField(max_length=POST_CHARS)
    inside = models.CharField(max_length=MAX_NAME_CHARS)
    outside = models.CharField(max_length=MAX_NAME_CHARS)
    tag = models.CharField(max_length=MAX_TAG_CHARS)
    by = models.TextField()
    started_at = models.DateTimeField(default=timezone.now)
    started_clock = models.FloatField()
    state = models.CharField(max_length=16, choices=State, default=State.WALKING)
    # In seconds since the start. Readings are copied in at the end, as raw sightings are not kept for ever.
    marks = models.JSONField(default=list)  # [t, place]
    readings = models.JSONField(default=list)  # [t, receiver, rssi_dbm]
    verdict = models.JSONField(default=list)  # sentences
    placement = models.CharField(max_length=16, blank=True)
    advert_rate = models.CharField(max_length=16, blank=True)
    adverts_per_s = models.FloatField(null=True)
    calibration = models.JSONField(null=True)
    references = models.JSONField(default=dict)  # by receiver: {tag, level_dbm, per_s}

    class Meta:
        ordering = ["-id"]


class PairingCode(models.Model):
    digest = models.CharField(max_length=64, unique=True)
    issuer = models.ForeignKey("access.Token", on_delete=models.CASCADE, related_name="+")
    expires_clock = models.FloatField()
    token = models.ForeignKey("access.Token", null=True, on_delete=models.CASCADE, related_name="+")  # once used
