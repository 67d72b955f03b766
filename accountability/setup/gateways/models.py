from django.db import models


class Gateway(models.Model):
    """What must be remembered from one post to the next, whichever worker takes it."""

    token = models.ForeignKey("access.Token", on_delete=models.CASCADE, related_name="+")
    receiver = models.CharField(max_length=64)
    timing = models.JSONField(default=dict)  # a `Timing`
    last_digest = models.BigIntegerField(null=True)
    dropped = models.BigIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["token", "receiver"], name="one_row_a_gateway")]


class Board(models.Model):
    """An ESP32 that this server listens to, for as long as its token is live."""

    token = models.OneToOneField("access.Token", primary_key=True, on_delete=models.CASCADE, related_name="+")
    receiver = models.CharField(max_length=64)
    hostname = models.CharField(max_length=31)
    address = models.TextField(default="")  # with none, mDNS finds the host name
    key = models.CharField(max_length=44)
