"""The journal in memory, and the incident that it folds to.

Rule 10: an undo folds the journal again without the tap. So that it need not start from the first entry, a copy of
the incident is put by now and then.
"""

from collections.abc import Iterator
from hashlib import sha256
from itertools import groupby

from accountability.core import events, fold
from accountability.core.entry import Entry, UnreadableEntry
from accountability.core.incident import Incident
from accountability.core.old_form import journals

ENTRIES_A_COPY = 400
MOST_COPIES = 12


class History:
    def __init__(self, first: Entry, opened: events.Opened) -> None:
        self.entries = [first]  # each with its verdict, whatever format it was stored in
        self.undone: set[int] = set()  # taps, by their first entries
        self.incident = Incident(opened.name, opened.address, opened.policy, opened.format)
        self._copies = [self.incident.copy()]

    def add(self, entry: Entry) -> None:
        self._check_that_it_follows(entry)
        entry = journals.restated(self.incident, entry)
        if isinstance(entry.event, events.Undone):
            self._undo(entry.event)
        elif fold.is_undoable(entry) and entry.part_of is None:
            self._put_a_copy_by()
        self.entries.append(entry)
        fold.apply(self.incident, entry)

    def mark(self, seq: int) -> str | None:
        """What tells this history, as far as that entry, from another that has used the same numbers."""
        if not 1 <= seq <= len(self.entries):
            return None
        entry = self.entries[seq - 1]
        identity = entry.seq, float(entry.t), entry.by, entry.event.name_in_journal
        return sha256(repr(identity).encode()).hexdigest()[:16]

    def taps(self, after: int) -> Iterator[list[Entry]]:
        """The entries after a number, tap by tap. One that the system made stands alone."""
        return (list(entries) for _, entries in groupby(self.entries[after:], key=lambda entry: entry.tap))

    def tap(self, seq: int) -> list[Entry]:
        """Every entry of the tap that made this one."""
        return next(self.taps(after=self.entries[seq - 1].tap - 1))

    def before(self, seq: int) -> Incident:
        """A copy of the incident as it stood before that entry, without any tap that has been undone."""
        earlier = [copy for copy in self._copies if copy.seq < seq]
        incident = self._folded(earlier[-1], until=seq - 1)
        if incident.seq > earlier[-1].seq:  # an undo is tried first and then made, and both start from here
            self._copies.insert(len(earlier), incident.copy())
            del self._copies[1:-MOST_COPIES]
        return incident

    def _folded(self, start: Incident, until: int) -> Incident:
        incident = start.copy()
        for entry in self.entries[start.seq : until]:
            self.replay(incident, entry)
        return incident

    def replay(self, incident: Incident, entry: Entry) -> None:
        (fold.pass_over if entry.tap in self.undone else fold.apply)(incident, entry)

    def _check_that_it_follows(self, entry: Entry) -> None:
        """The fold passes over members whom an undo has taken away, so it would not notice a damaged id."""
        may_name_them = self.undone and entry.format < events.JOURNAL_FORMAT
        if may_name_them or isinstance(entry.event, events.TagPlaced | events.Arrived):
            return
        for id in (getattr(entry.event, "member", None), *(getattr(entry.event, "members", None) or ())):
            if id and self.incident.member(id) is None:
                raise UnreadableEntry(f"Entry {entry.seq} is damaged: it names {id!r}, who was never on scene.")

    def _undo(self, undone: events.Undone) -> None:
        journals.mend_for_undo(self.entries, undone)
        self.undone |= {undone.entry, *undone.voids}
        self._copies = [copy for copy in self._copies if copy.seq < undone.entry]
        self.incident = self._folded(self._copies[-1], until=len(self.entries))

    def _put_a_copy_by(self) -> None:
        if self.incident.seq - self._copies[-1].seq >= ENTRIES_A_COPY:
            self._copies.append(self.incident.copy())
            del self._copies[1:-MOST_COPIES]
