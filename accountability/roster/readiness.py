"""What to put right at shift change, so that tonight's PAR can fill."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime, time
from typing import NamedTuple

from django.utils import timezone

from accountability.roster.models import Company, Tag
from accountability.roster.riding import Rider, Riding
from accountability.roster.spelling.text import words
from accountability.storage.ingest.models import Tag as HeardTag
from accountability.view.alerts import LOW_BATTERY_MV


class Finding(NamedTuple):
    rider: Rider | None  # None for a tag that nobody on duty carries
    tag: Tag
    heard_at: datetime | None
    battery_v: float | None

    @classmethod
    def of(cls, rider: Rider | None, tag: Tag, heard: dict[str, HeardTag]) -> "Finding":
        news = heard.get(tag.identifier)
        battery_v = news.battery_mv / 1000 if news and news.battery_mv else None
        return cls(rider, tag, news.heard_at if news else None, battery_v)


@dataclass
class Readiness:
    since: datetime
    on_duty: int = 0
    ready: int = 0
    untagged: list[Rider] = field(default_factory=list)
    unheard: list[Finding] = field(default_factory=list)
    low: list[Finding] = field(default_factory=list)
    shared_seats: list[tuple[Company, str]] = field(default_factory=list)


def check_readiness(riding: Riding) -> Readiness:
    """Today starts at midnight, so that a tag heard as its member came in for the shift counts."""
    today = min(riding.day.day, timezone.localdate())
    found = Readiness(since=timezone.make_aware(datetime.combine(today, time())))
    heard = {tag.id: tag for tag in HeardTag.objects.filter(id__in=Tag.objects.values("identifier"))}

    carried = set()
    for rider in [rider for each in riding.lists.values() for rider in each.riders] + riding.unattached():
        # A badge checks its member in, but no door hears it.
        tags = [Finding.of(rider, tag, heard) for tag in rider.tags if not tag.identifier.startswith("badge:")]
        unheard = [each for each in tags if not each.heard_at or each.heard_at < found.since]
        low = list(filter(_is_low, tags))
        found.on_duty += 1
        found.ready += bool(tags) and not unheard and not low
        found.untagged += [] if tags else [rider]
        found.unheard += unheard
        found.low += low
        carried |= {tag.pk for tag in rider.tags}
    idle = [tag for tag in Tag.objects.select_related("member", "company") if tag.pk not in carried]
    found.low += filter(_is_low, (Finding.of(None, tag, heard) for tag in idle))
    for each in riding.lists.values():
        sitting = Counter(words(rider.seat) for rider in each.riders)
        found.shared_seats += sorted(
            {(each.company, tag.seat) for tag in each.loose_tags if sitting[words(tag.seat)]}, key=str
        )
    return found


def _is_low(finding: Finding) -> bool:
    return finding.battery_v is not None and finding.battery_v < LOW_BATTERY_MV / 1000
