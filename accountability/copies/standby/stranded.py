"""Stranded entries: those that one server recorded and the present one lacks."""

import sqlite3
from collections.abc import Iterator, Mapping
from enum import IntEnum

from django.db import transaction

from accountability.copies.standby.link import Link
from accountability.copies.standby.models import Stray
from accountability.copies.standby.wire import Held, Signed, StrandedEntry, Strays
from accountability.core import events
from accountability.core.decide import safety
from accountability.core.describe import describe
from accountability.live.incidents import errands
from accountability.scene import Scene
from accountability.scene.scene import SYSTEM
from accountability.storage.journal import chain, store
from accountability.storage.journal.models import Incident

MOST_A_MESSAGE = 200
MOST_NAMED = 3


class Gravity(IntEnum):
    """How much it matters that a board lacks an entry, the worst first."""

    MAYDAY = 0
    MISSING = 1  # or any other sign of trouble, such as a short count
    DANGER = 2
    WHEREABOUTS = 3
    ROUTINE = 4


def gravity_of(event: events.Event) -> Gravity:
    if isinstance(event, events.MaydayDeclared):
        return Gravity.MAYDAY
    if safety.alarm_for(event):
        return Gravity.MISSING
    if isinstance(event, events.OrderGiven | events.HazardReported | events.RitDeployed):
        return Gravity.DANGER
    if safety.sent_in(event) or isinstance(event, events.Arrived):
        return Gravity.WHEREABOUTS
    return Gravity.ROUTINE


def beyond(held: Held) -> dict[int, int]:
    """For each incident of which this server has more than was held, the last entry that was."""
    found = dict.fromkeys(Incident.objects.filter(id__gt=held.last_id).values_list("id", flat=True), 0)
    seqs = Incident.objects.filter(id__in=held.seqs).values_list("id", "seq")
    return found | {id: held.seqs[id] for id, seq in seqs if seq > held.seqs[id]}


def lacking(ours: sqlite3.Connection, theirs: sqlite3.Connection) -> dict[int, int]:
    """The same, by comparing the hashes in two databases."""
    line = "SELECT hash FROM journal_line WHERE incident_id = ? AND seq = ?"
    found = {}
    for id, last in ours.execute("SELECT id, seq FROM journal_incident").fetchall():
        seq = last
        while seq and ours.execute(line, [id, seq]).fetchall() != theirs.execute(line, [id, seq]).fetchall():
            seq -= 1
        if seq < last:
            found[id] = seq
    return found


def entries(after: Mapping[int, int]) -> Iterator[StrandedEntry]:
    for row in Incident.objects.filter(id__in=after).order_by("id"):
        scene = Scene()
        for (entry, wall, hash), (_, text, _) in zip(store.read(row), store.rows(row), strict=True):
            if entry.seq > after[row.id]:
                yield StrandedEntry(
                    hash=hash,
                    incident_id=row.id,
                    incident=f"{row.number} {row.name}",
                    seq=entry.seq,
                    wall=wall,
                    by=entry.by,
                    words=describe(scene.incident if scene.seq else None, entry),
                    line=chain.with_hash(text, hash),
                    gravity=gravity_of(entry.event),
                )
            scene.load(entry)


def send(link: Link, after: Mapping[int, int]) -> None:
    found = sorted(entries(after), key=lambda one: one.gravity)
    for start in range(0, len(found), MOST_A_MESSAGE):
        link.post("/strays", Signed.of(Strays(entries=found[start : start + MOST_A_MESSAGE])), timeout_s=20)


def keep(message: Strays) -> None:
    """Boards are told of what people did. The old server's own entries are only listed."""
    with transaction.atomic():
        known = set(Stray.objects.filter(hash__in=[one.hash for one in message.entries]).values_list("hash", flat=True))
        new = [one for one in message.entries if one.hash not in known]
        Stray.objects.bulk_create([Stray(**one.model_dump(exclude={"gravity"})) for one in new], ignore_conflicts=True)
        taps = [one for one in new if one.by != SYSTEM]
        ours = set(Incident.objects.filter(id__in={one.incident_id for one in taps}).values_list("id", flat=True))
        for id in Incident.objects.filter(closed=False).values_list("id", flat=True):
            # A fire that was opened on the old server alone has no board here to say so, so every board does.
            if lacked := [one for one in taps if one.incident_id == id or one.incident_id not in ours]:
                text = f"The old server alone recorded: {_worst_first(lacked)}. It is all on the Standby page."
                errands.leave(id, "notice", about="old_server", text=text)


def _worst_first(taps: list[StrandedEntry]) -> str:
    """However many there are, no mayday and nobody missing is left to the count at the end."""
    count = max(MOST_NAMED, sum(one.gravity <= Gravity.MISSING for one in taps))
    named = [one.words[:80] for one in sorted(taps, key=lambda one: one.gravity)[:count]]
    more = [f"and {len(taps) - count} more"] if len(taps) > count else []
    return "; ".join(named + more)
