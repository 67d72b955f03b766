"""Everything that is done to incidents. An engine belongs to one thread, and returns only once its work is stored."""

import logging
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from django.db import DataError, IntegrityError, ProgrammingError, connection
from django.db import Error as DatabaseError

from accountability.ingest import intake
from accountability.ingest.dating import Dating
from accountability.ingest.presence import Presence
from accountability.journal import clock, store
from accountability.journal.models import Incident
from accountability.live import taps
from accountability.live.boards.notices import Notices
from accountability.live.errors import Unavailable
from accountability.live.incidents.loaded import Loaded
from accountability.live.incidents.locking import Locking
from accountability.live.sightings.enrolment import Enrolment
from accountability.roster.directory import RosterDirectory
from accountability.scene import Scene
from policies.schema import Policy
from scanners.wire import Enrolled, Rejected

T = TypeVar("T")

ATTEMPTS = 3
DEADLOCK = "40P01"
RETRY_BROKEN_S = 2.0
STORAGE_NOTICE_S = 5.0

log = logging.getLogger(__name__)


class Engine:
    def __init__(self) -> None:
        self.locking = Locking()
        self.notices = Notices()
        self.presence = Presence()
        self.storing = True  # false from a failed write until one succeeds
        self._enrolment = Enrolment()
        self._dating = Dating()
        self._broken: dict[int, float] = {}

    def open_incident(self, name: str, address: str, policy: Policy, by: str, practice: bool = False) -> Incident:
        first = Scene(RosterDirectory()).open(name, address, policy, by)

        def start() -> Incident:
            with self.locking.transaction():
                clock.mark()
                return store.start(first, name, address, policy.name, clock.now(), practice)

        return self.storing_with(start)

    def command(self, incident_id: int, payload: Any, by: str) -> taps.Acknowledged:
        return self.storing_with(lambda: taps.carry_out(self.locking, incident_id, payload, by))

    def ingest(self, posts: Sequence[intake.Post]) -> list[list[Rejected] | intake.NotYourReceivers]:
        """Store these batches in one transaction, with all that follows from them."""

        def take() -> intake.Taken:
            with self.locking.transaction():
                taken = intake.take(posts, self._dating)
                wanted = {id for accepted in taken.accepted for id in accepted.by_incident}
                for id, loaded in self.locking.lock(wanted).items():
                    if not loaded.row.closed:
                        ours = [accepted for accepted in taken.accepted if id in accepted.by_incident]
                        loaded.give([(one.batch_id, one.contents, one.by_incident[id]) for one in ours])
                        loaded.advance()
            return taken

        taken = self.storing_with(take)
        for accepted in taken.accepted:
            self.presence.note(accepted)
        return taken.outcomes

    def enrolled(self) -> Enrolled:
        return self.storing_with(lambda: self._enrolment.read(self.locking.incidents.values()))

    def current(self, incident_id: int) -> Loaded:
        """The incident as of now. If nothing can be stored it is as of the last write, and a notice says so."""
        with suppress(Unavailable):
            self.storing_with(lambda: self._advance([incident_id], wait=True))
        return self.storing_with(lambda: self.locking.get(incident_id))

    def tick(self, stale_s: float, watched: Collection[int]) -> None:
        """Fire the deadlines of every open incident that has not been advanced in the last `stale_s`."""
        held, now = self.locking.incidents, clock.now()
        open_ids = self.storing_with(lambda: set(Incident.objects.filter(closed=False).values_list("id", flat=True)))
        for id in held.keys() - open_ids - set(watched):
            del held[id]
        wanted = open_ids | {id for id, loaded in held.items() if not loaded.row.closed}
        due = [id for id in wanted if id not in held or held[id].level_at <= now - stale_s]
        self.refresh([id for id in due if self._broken.get(id, 0) <= now])

    def refresh(self, incident_ids: Collection[int]) -> None:
        """Catch up with other workers. One damaged incident does not hold up the rest."""
        try:
            self.storing_with(lambda: self._advance(incident_ids, wait=False))
        except Unavailable:
            raise
        except Exception:
            for id in incident_ids:
                if len(incident_ids) > 1:
                    self.refresh([id])
                else:
                    if id not in self._broken:
                        log.exception("The incident with id %s cannot be advanced", id)
                    self._broken[id] = clock.now() + RETRY_BROKEN_S

    def storing_with(self, work: Callable[[], T]) -> T:
        """Do a transaction, again if it lost a race with another worker. A fault of the database is announced."""
        for attempts_left in reversed(range(ATTEMPTS)):
            try:
                return work()
            except (DataError, ProgrammingError):
                raise  # this work's own fault, which must not stop the rest
            except DatabaseError as error:
                fault = error
                raced = isinstance(error, IntegrityError) or getattr(error.__cause__, "sqlstate", "") == DEADLOCK
                if not (raced and attempts_left):
                    break
        if not connection.in_atomic_block and not connection.is_usable():
            connection.close()
        self.storing = False
        cause = str(fault).partition("\n")[0]
        text = f"The server cannot store anything ({cause}). Taps and tags are not recorded: use the radio and paper."
        self.notices.post("storage", text, STORAGE_NOTICE_S)
        raise Unavailable(text) from fault

    def _advance(self, incident_ids: Collection[int], wait: bool) -> None:
        if not incident_ids:
            return
        for id in incident_ids:
            self.locking.get(id)
        with self.locking.transaction():
            for loaded in self.locking.lock(incident_ids, wait).values():
                loaded.advance()
                if not loaded.row.closed:
                    loaded.checkpoint()
