"""Finding what has been altered in, or taken from, the stored journals."""

import json
from collections.abc import Iterator

from accountability.storage.journal import chain, store
from accountability.storage.journal.models import Incident, Year


def verify(incident: Incident) -> list[str]:
    """Each fault in this incident's journal, in words. The list is empty if the journal is whole."""
    problems = []
    last_seq, last_hash, first_line, later_addresses = 0, "", None, set()
    for seq, text, hash in store.rows(incident):
        if seq != last_seq + 1:
            problems.append(f"{_entries(last_seq + 1, seq - 1)} missing")
        elif chain.next_hash(last_hash, text) != hash:
            problems.append(f"entry {seq} was altered, or the one before it was")
        elif seq == 1:
            first_line = text
        elif '"address":' in text:
            later_addresses.add(_address_in(text))
        last_seq, last_hash = seq, hash
    if first_line is not None:
        problems[:0] = _altered_details(incident, first_line, later_addresses)
    if last_seq < incident.seq:
        problems.append(f"{_entries(last_seq + 1, incident.seq)} missing from the end")
    elif last_hash != incident.head or not last_hash:
        problems.append(f"entry {last_seq} is not the last entry that was stored")
    # One statement, so that a server which is appending meanwhile does not look like a forger.
    beyond = incident.lines.filter(seq__gt=Incident.objects.filter(id=incident.id).values("seq"))
    if count := beyond.count():
        problems.append(f"{count} more after the recorded end")
    return problems


def missing_incidents() -> list[str]:
    """The numbers that were given out and no longer have an incident."""
    given = [chain.incident_number(row.year, n + 1) for row in Year.objects.all() for n in range(row.incidents)]
    kept = {"-".join(number.split("-")[:2]) for number in Incident.objects.values_list("number", flat=True)}
    return sorted(set(given) - kept)


def _address_in(line: str) -> str | None:
    """A call from dispatch may give one, and so may an amendment."""
    try:
        fields = json.loads(line)
        return fields.get("fields", fields).get("address")  # type: ignore[no-any-return]
    except (ValueError, AttributeError):
        return None


def _altered_details(incident: Incident, first_line: str, later_addresses: set[str | None]) -> Iterator[str]:
    """Lists and reports show the incident's row, so it must say what the journal says."""
    try:
        fields = json.loads(first_line)
        journalled = {**fields["journal"], "name": fields["name"], "address": fields["address"]}
        listed = {**store.identity(incident), "name": incident.name, "address": incident.address}
    except (ValueError, KeyError, TypeError):
        yield "entry 1 does not open this incident"
        return
    if incident.address in later_addresses:
        del listed["address"]
    for key, value in listed.items():
        if key != "format" and journalled.get(key) != value:
            yield f"its {key.replace('_', ' ')} is listed as {value!r}, but entry 1 says {journalled.get(key)!r}"


def _entries(first: int, last: int) -> str:
    return f"entry {first} is" if first == last else f"entries {first} to {last} are"
