"""One device is one person, though it sends several kinds of frame, or changes its id when it moves.

Nodes cannot settle this: only the server knows which id was issued, and the two sides of a door may be two nodes.
"""

from collections.abc import Callable, Sequence

from accountability.core.directory import Directory
from accountability.core.incident import Incident

MOST_SENDERS = 4096
MOST_IDS = 8  # of one sender


class Devices:
    def __init__(self, directory: Directory, is_reference: Callable[[str], bool]) -> None:
        self._directory, self._is_reference = directory, is_reference
        self._ids: dict[int, list[str]] = {}  # by sender, in the order first heard
        self._senders: dict[str, int] = {}  # by id; 0 for one that several have sent

    def tags(self, incident: Incident, receiver: str, tag: str, sender: int) -> Sequence[str]:
        """The tags for which this sighting counts."""
        if sender:
            ids = self._ids.get(sender, ())
            if tag not in ids:
                ids = self._note(tag, sender)
        elif tag in self._senders and (placed := incident.receivers.get(receiver)) and placed.role == "inside":
            # An older node names no sender. A device whose other ids the inside alone missed would seem to be out.
            ids = self._ids.get(self._senders[tag], ())
        else:
            return (tag,)
        return self._choose(incident, tag, ids) if len(ids) > 1 else (tag,)

    def _note(self, tag: str, sender: int) -> list[str]:
        ids = self._ids.setdefault(sender, [])
        ids[MOST_IDS - 1 :] = [tag]
        self._senders[tag] = sender if self._senders.get(tag, sender) == sender else 0
        if len(self._ids) > MOST_SENDERS:
            del self._ids[next(iter(self._ids))]
        if len(self._senders) > MOST_SENDERS:
            del self._senders[next(iter(self._senders))]
        return ids

    def _choose(self, incident: Incident, tag: str, ids: Sequence[str]) -> Sequence[str]:
        holders = {id: holder for id in ids if (holder := self._holder(incident, id))}
        if len(set(holders.values())) > 1:  # cheap tags can share an address, and one person's is not another's
            return (tag,)
        # An id that became a stranger before the issued one was heard goes where the device goes, and so comes out.
        strangers = [id for id in ids if id in incident.carriers and id not in holders]
        return [*holders, *strangers] or ids[:1]

    def _holder(self, incident: Incident, tag: str) -> str | None:
        if self._is_reference(tag):
            return tag
        member = incident.carriers.get(tag)
        person = member if member and member.stray != "stranger" else self._directory.owner(tag)
        return person.id if person else None
