"""Putting a call on a board: its fields into the journal, and its companies en route. The page's text never goes."""

import time
from datetime import datetime, timedelta

from django.db.models import Q
from django.utils import timezone

from accountability.core.errors import Malformed, Refused
from accountability.errors import TurnedAway
from accountability.live import service
from accountability.setup.dispatch.companies import Companies
from accountability.setup.dispatch.models import Call
from accountability.setup.dispatch.reading.times import moment_meant
from accountability.storage.journal.models import Incident

CLAIM_LAPSES = timedelta(seconds=15)
SETS_THE_CLOCK_WITHIN = timedelta(hours=3)  # some procedures time their PARs from the call


def called_at(call: Call) -> datetime | None:
    return moment_meant(call.time, timezone.localtime(call.paged_at))


def open_incident(call: Call, policy: str, by: str) -> Incident:
    """If another tablet's touch came first, this gives the incident which that opened."""
    unopened = Call.objects.filter(id=call.id, incident=None)
    while not _claim(call):
        if opened := Call.objects.get(id=call.id).incident:
            return opened
        time.sleep(0.1)
    try:
        name = call.nature or f"Incident at {timezone.localtime():%H:%M}"
        incident = service.open_incident(name, call.address, policy, by)
        unopened.update(incident=incident)
    finally:
        unopened.update(claimed_at=None)
    return incident


def send(call: Call, incident_id: int, paged: list[str], by: str) -> None:
    """Sends only what the board lacks, so it is safe to repeat. Whatever is refused is noted on the call."""
    problems = []
    try:
        _send_fields(call, incident_id, by)
        listed = {*call.sent_units, *(member["unit"] for member in service.read_board(incident_id)["members"])}
        for unit in (match.unit for match in Companies().match(paged) if match.has_crew and match.unit not in listed):
            try:
                service.submit(incident_id, {"do": "arrive", "unit": unit, "zone": "away"}, by)
                call.sent_units.append(unit)
            except Refused as refused:
                problems.append(str(refused))
    except (Refused, Malformed, TurnedAway) as error:
        problems.append(str(error))
    call.problem = " ".join(problems)
    Call.objects.filter(id=call.id).update(
        problem=call.problem, sent_fields=call.sent_fields, sent_units=call.sent_units
    )


def add_to_its_incident(call: Call, added: list[str], source: str) -> None:
    """A later page adds companies to an incident that a person has already opened for its call."""
    if added and call.incident_id:
        send(call, call.incident_id, added, f"Dispatch page ({source})")


def _claim(call: Call) -> bool:
    now = timezone.now()
    free = Q(claimed_at=None) | Q(claimed_at__lt=now - CLAIM_LAPSES)
    return bool(Call.objects.filter(free, id=call.id, incident=None).update(claimed_at=now))


def _send_fields(call: Call, incident_id: int, by: str) -> None:
    fields = {name: value for name, value in _fields(call).items() if value != call.sent_fields.get(name)}
    if not fields:
        return
    commands = [{"do": "call", **fields}]
    if "called_at" in fields and (ago := timezone.now() - (called_at(call) or call.paged_at)) < SETS_THE_CLOCK_WITHIN:
        commands.append({"do": "time_of_call", "ago_s": max(0.0, ago.total_seconds())})
    service.submit(incident_id, {"do": "together", "commands": commands}, by)
    call.sent_fields |= fields


def _fields(call: Call) -> dict[str, str | float]:
    fields: dict[str, str | float] = {"address": call.address, "nature": call.nature, "call_number": call.call_number}
    if moment := called_at(call):
        fields["called_at"] = moment.timestamp()
    return {name: value for name, value in fields.items() if value}
