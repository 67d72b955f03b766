from typing import Self

from django.db import models


class Department(models.Model):
    """One row. A blank is a choice that has not been made."""

    name = models.CharField(max_length=120, blank=True)
    time_zone = models.CharField(max_length=64, blank=True)
    policy = models.TextField(blank=True)
    hides_checklist = models.BooleanField(default=False)
    # As they were last given on a NERIS sheet, which offers them for the next.
    neris_id = models.CharField(max_length=10, blank=True)
    state = models.CharField(max_length=2, blank=True)

    @classmethod
    def get(cls) -> Self:
        return cls.objects.filter(pk=1).first() or cls(pk=1)

    @classmethod
    def choose(cls, **choices: object) -> None:
        cls.objects.update_or_create(pk=1, defaults=choices)
