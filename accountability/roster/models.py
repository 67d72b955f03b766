"""The department as it stands today. An incident copies what it needs, so nothing here can alter a past one."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import time
from typing import Any, get_args

from django.db import models, transaction

from accountability.core.directory import MemberRole
from accountability.roster.spelling.qualifications import QUALIFICATIONS

ROLES = [(role, role.replace("_", " ").capitalize()) for role in get_args(MemberRole)]


class Edition(models.Model):
    """One row, whose mark changes with every edit, so that any worker can tell cheaply whether to look again."""

    mark = models.CharField(max_length=16)

    renewed_here = 0  # lets this process notice its own edits without asking the database

    @classmethod
    def current(cls) -> str:
        return cls.objects.values_list("mark", flat=True).first() or ""

    @classmethod
    def held(cls) -> str:
        """The mark, which no other editor can then change until this transaction ends."""
        return cls.objects.select_for_update().values_list("mark", flat=True).first() or ""

    @classmethod
    def renew(cls) -> None:
        if not cls.objects.update(mark=secrets.token_hex(8)):
            cls.objects.get_or_create(pk=1, defaults={"mark": secrets.token_hex(8)})
        cls._count()
        transaction.on_commit(cls._count)

    @classmethod
    def _count(cls) -> None:
        cls.renewed_here += 1


@contextmanager
def editing() -> Iterator[None]:
    """All or nothing, and one editor at a time. Wrap bulk writes in it: they do not renew the edition themselves."""
    with transaction.atomic():
        Edition.renew()
        yield


class Edited(models.Model):
    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        with editing():
            super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        with editing():
            return super().delete(*args, **kwargs)


class Agency(Edited):
    name = models.CharField(max_length=80, unique=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Company(Edited):
    unit = models.CharField(max_length=40, unique=True)  # canonical: see spelling/units.py
    agency = models.ForeignKey(Agency, models.SET_NULL, null=True, blank=True, related_name="companies")
    mutual_aid = models.BooleanField(default=False)  # a neighbour's, whose crew is counted when it arrives

    def __str__(self) -> str:
        return self.unit

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        """A swap with one of its members is undone whole, or the other company would have both of them."""
        with editing():
            Change.objects.filter(group__in=self.changes.filter(imported=False).values("group")).delete()
            return super().delete(*args, **kwargs)


class Member(Edited):
    number = models.CharField("id", max_length=64, unique=True)  # the department's own id: text, so 0101 stays 0101
    name = models.CharField(max_length=120)
    rank = models.CharField(max_length=60, blank=True)  # in the department's words; the rules go by `role`
    role = models.CharField(max_length=20, choices=ROLES, default="firefighter")
    qualification = models.CharField(max_length=10, choices=list(QUALIFICATIONS.items()), default="interior")
    company = models.ForeignKey(Company, models.SET_NULL, null=True, blank=True, related_name="members")
    seat = models.CharField(max_length=40, blank=True)
    shift = models.CharField(max_length=20, blank=True)
    agency = models.ForeignKey(Agency, models.SET_NULL, null=True, blank=True, related_name="members")
    off_duty = models.BooleanField(default=False)  # until further notice, as against a Change

    def __str__(self) -> str:
        return f"{self.name} ({self.number})"

    def save(self, *args: Any, **kwargs: Any) -> None:
        with editing():
            old = Member.objects.filter(pk=self.pk).first()
            if old and (old.number, old.name) != (self.number, self.name):
                Renaming.objects.create(old_number=old.number, old_name=old.name, number=self.number, name=self.name)
            if old and self.off_duty and not old.off_duty:
                self.changes.all().delete()  # or a move or a swap would keep the member riding
            super().save(*args, **kwargs)


class Renaming(models.Model):
    """A member's id or name was changed. It outlives the member, whose history across incidents follows it."""

    old_number = models.CharField(max_length=64)
    old_name = models.CharField(max_length=120)
    number = models.CharField(max_length=64)
    name = models.CharField(max_length=120)


class Tag(Edited):
    """A member's, a seat's (company and seat), or else a spare."""

    identifier = models.CharField(max_length=140, unique=True)  # canonical: see scanners/tags.py
    label = models.CharField(max_length=40, blank=True)  # what is written on it
    member = models.ForeignKey(Member, models.SET_NULL, null=True, blank=True, related_name="tags")
    company = models.ForeignKey(Company, models.SET_NULL, null=True, blank=True, related_name="tags")
    seat = models.CharField(max_length=40, blank=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="roster_tag_has_one_holder", condition=models.Q(member=None) | models.Q(company=None)
            )
        ]

    def __str__(self) -> str:
        return self.label or self.identifier

    @property
    def holder(self) -> str:
        if self.member:
            return str(self.member)
        return f"{self.company}, {self.seat} seat" if self.company else "spare"


class Change(Edited):
    """For a span of time a member rides elsewhere, or (with no company) is off. The newest that applies wins."""

    member = models.ForeignKey(Member, models.CASCADE, related_name="changes")
    company = models.ForeignKey(Company, models.CASCADE, null=True, blank=True, related_name="changes")
    seat = models.CharField(max_length=40, blank=True)
    start = models.DateTimeField()
    end = models.DateTimeField(db_index=True)
    group = models.CharField(max_length=16)  # the halves of a swap share it, and are undone together
    imported = models.BooleanField(default=False)


class Rota(Edited):
    """One row: which shift works which day. With nothing set, every shift rides."""

    cycle = models.CharField(max_length=400, blank=True)  # a shift for each day, such as "A,A,B,B,C,C"
    first_day = models.DateField(null=True, blank=True)
    change_time = models.TimeField(default=time(7))
    chosen_day = models.DateField(null=True, blank=True)  # on this day alone, `chosen_shift` overrides the cycle
    chosen_shift = models.CharField(max_length=20, blank=True)

    @classmethod
    def current(cls) -> "Rota":
        return cls.objects.first() or cls(pk=1)

    @property
    def shifts(self) -> tuple[str, ...]:
        return tuple(self.cycle.split(",")) if self.cycle else ()


class Meaning(models.Model):
    """What someone once said that a heading or a value means, so that the next import need not ask."""

    kind = models.CharField(max_length=20)
    text = models.CharField(max_length=200)
    meaning = models.CharField(max_length=40)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "text"], name="roster_one_meaning")]


class Upload(models.Model):
    """A file between its upload and its import."""

    key = models.CharField(max_length=32, unique=True)
    name = models.CharField(max_length=255)
    data = models.BinaryField()
    at = models.DateTimeField(auto_now_add=True)
