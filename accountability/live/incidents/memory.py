"""The incidents that this worker has in memory. A long journal is folded a slice at a time, between other work."""

import math

from django.db import Error as DatabaseError

from accountability.live.errors import NoSuchIncident, Unavailable
from accountability.live.incidents.loaded import Loaded
from accountability.storage.ingest import sql
from accountability.storage.journal.models import Incident

LARGEST_ID = 2**63 - 1
MOST_FAILURES = 2
BY_ID = "SELECT * FROM journal_incident WHERE id = %s"  # a worker that follows another asks this after each entry


class StillLoading(Unavailable):
    """Try again once the incident is in `Memory.incidents`."""

    def __init__(self, incident_id: int) -> None:
        super().__init__("The incident is still being loaded. Send it again shortly.")
        self.incident_id = incident_id


def find_incident(incident_id: int) -> Incident:
    rows = list(Incident.objects.raw(BY_ID, [incident_id])) if 0 < incident_id <= LARGEST_ID else []
    if not rows:
        raise NoSuchIncident(incident_id)
    return rows[0]


class Memory:
    def __init__(self, slice_s: float = math.inf) -> None:
        self.incidents: dict[int, Loaded] = {}
        self.loading: dict[int, Loaded] = {}
        self.wanted: set[int] = set()  # those being loaded for which a tap, a board or a batch is waiting
        self._slice_s = slice_s
        self._failures: dict[int, int] = {}

    def get(self, incident_id: int) -> Loaded:
        """The incident as it was last seen."""
        if incident_id not in self.incidents and (incident_id in self.loading or not self.load(incident_id)):
            self.wanted.add(incident_id)
            raise StillLoading(incident_id)
        return self.incidents[incident_id]

    def load(self, incident_id: int) -> bool:
        """Fold one more slice of its journal, and say whether it is now in memory."""
        try:
            loaded = self.loading.get(incident_id) or Loaded(find_incident(incident_id))
            self.loading[incident_id] = loaded
            if not loaded.fold(self._slice_s):
                return False
        except BaseException as error:
            self.drop(incident_id, error)
            raise
        self.incidents[incident_id] = self.loading.pop(incident_id)
        self.wanted.discard(incident_id)
        return True

    def level(self, incident_id: int, head: str) -> Loaded:
        """The incident with every entry up to this hash, or beyond."""
        loaded = self.get(incident_id)
        if loaded.row.head == head:
            return loaded
        ours = "SELECT 1 FROM journal_line WHERE incident_id = %s AND seq = %s AND hash = %s"
        if not sql.rows(ours, [incident_id, loaded.row.seq, loaded.row.head]):
            self.drop(incident_id)  # the database has been put back to an earlier state
            return self.get(incident_id)
        try:
            loaded.catch_up(find_incident(incident_id))
        except BaseException as error:
            self.drop(incident_id, error)
            raise
        return loaded

    def drop(self, incident_id: int, error: BaseException | None = None) -> None:
        self.incidents.pop(incident_id, None)
        self.loading.pop(incident_id, None)
        self.wanted.discard(incident_id)
        if error and not isinstance(error, DatabaseError | StillLoading):
            self._failures[incident_id] = self._failures.get(incident_id, 0) + 1

    def keeps_failing(self, incident_id: int) -> bool:
        """Should its batches themselves make a scene fail, the manual board must go on without them."""
        return self._failures.get(incident_id, 0) >= MOST_FAILURES

    def forgive(self, incident_id: int) -> None:
        self._failures.pop(incident_id, None)
