"""Who rides what at a given moment, and which tags they therefore carry."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime

from django.db.models import Q
from django.utils import timezone

from accountability.core.directory import Person
from accountability.roster.models import Change, Company, Member, Tag
from accountability.roster.shifts import duty_day
from accountability.roster.spelling.text import natural_order, words

_ORDER = ["chief", "officer", "safety_officer", "investigator", "driver", "firefighter"]


@dataclass
class Rider:
    member: Member
    company: Company | None  # None when off duty or in no company
    seat: str
    change: Change | None
    tags: list[Tag] = field(default_factory=list)

    @property
    def person(self) -> Person:
        member, tags = self.member, [tag.identifier for tag in self.tags]
        said = {"id": member.number, "name": member.name, "role": member.role, "qualification": member.qualification}
        return Person.model_validate({**said, "tags": tags})


@dataclass
class RidingList:
    company: Company
    riders: list[Rider] = field(default_factory=list)
    absent: list[Rider] = field(default_factory=list)  # its own members of this shift who are off or elsewhere
    loose_tags: list[Tag] = field(default_factory=list)  # on a seat that nobody, or more than one member, is in


class Riding:
    """The whole department, or just what bears on one company."""

    def __init__(self, at: datetime | None = None, only: Company | None = None) -> None:
        at = at or timezone.now()
        self.day = duty_day(at)
        changes = Change.objects.filter(start__lte=at, end__gt=at).order_by("pk")
        members, tags = Member.objects.all(), Tag.objects.all()
        if only:
            # With the keys in hand each query uses an index; this runs on the live path.
            keys = [
                *only.members.values_list("pk", flat=True),
                *changes.filter(company=only).values_list("member", flat=True),
            ]
            members, changes = members.filter(pk__in=keys), changes.filter(member__in=keys)
            tags = tags.filter(Q(company=only) | Q(member__in=keys))
        companies = [only] if only else sorted(Company.objects.all(), key=lambda company: natural_order(company.unit))
        self.lists = {company.pk: RidingList(company) for company in companies}
        self.riders: dict[int, Rider] = {}
        newest = {change.member_id: change for change in changes}
        for member in sorted(members, key=lambda member: (_ORDER.index(member.role), natural_order(member.number))):
            self._seat(member, newest.get(member.pk))
        self._hand_out(sorted(tags, key=lambda tag: tag.pk))

    def unattached(self) -> list[Rider]:
        """Those on duty with no company, such as volunteers who come on their own."""
        alone = [rider for rider in self.riders.values() if not (rider.member.company_id or rider.change)]
        return [rider for rider in alone if not rider.member.off_duty and self.day.works(rider.member.shift)]

    def _seat(self, member: Member, change: Change | None) -> None:
        usual = self.lists.get(member.company_id or 0) if self.day.works(member.shift) else None
        if change:
            riding, seat = self.lists.get(change.company_id or 0), change.seat
        else:
            riding, seat = None if member.off_duty else usual, member.seat
        rider = Rider(member, riding.company if riding else None, seat if riding else "", change)
        self.riders[member.pk] = rider
        if riding:
            riding.riders.append(rider)
        if usual and usual is not riding:
            usual.absent.append(rider)

    def _hand_out(self, tags: list[Tag]) -> None:
        seated = defaultdict(list)
        for rider in self.riders.values():
            if rider.company and rider.seat:
                seated[rider.company.pk, words(rider.seat)].append(rider)
        for tag in tags:
            if tag.member_id in self.riders:
                self.riders[tag.member_id].tags.append(tag)
            elif tag.company_id in self.lists:
                # With two in a seat, giving its tag to either could show the wrong one as out.
                sitting = seated[tag.company_id, words(tag.seat)]
                (sitting[0].tags if len(sitting) == 1 else self.lists[tag.company_id].loose_tags).append(tag)


def rider_of(member: Member, at: datetime | None = None) -> Rider:
    at = at or timezone.now()
    change = member.changes.filter(start__lte=at, end__gt=at).order_by("pk").last()
    company = change.company if change else member.company
    rider = Riding(at, company).riders.get(member.pk) if company else None
    return rider or Rider(member, None, "", change, list(member.tags.order_by("pk")))
