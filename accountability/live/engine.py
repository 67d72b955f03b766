"""Everything that is done to incidents. An engine belongs to one thread, and returns only once its work is stored."""

import logging
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from django.db import DataError, IntegrityError, ProgrammingError, connection
from django.db import Error as DatabaseError

from accountability.errors import ParboardError
from accountability.live import duty, taps
from accountability.live.boards.notices import Notices
from accountability.live.errors import Unavailable
from accountability.live.incidents import errands, reissues
from accountability.live.incidents.claims import Claims
from accountability.live.incidents.loaded import Loaded
from accountability.live.incidents.locking import Locking
from accountability.live.incidents.memory import Memory, StillLoading
from accountability.live.sightings.enrolment import Enrolment
from accountability.roster.directory import RosterDirectory
from accountability.scene import Scene
from accountability.storage.ingest import intake, sql
from accountability.storage.ingest.contents import Contents
from accountability.storage.ingest.dating import Dating
from accountability.storage.ingest.presence import Presence
from accountability.storage.journal import clock, store
from accountability.storage.journal.models import Incident
from policies.schema import Policy
from scanners.wire import Enrolled, Rejected

T = TypeVar("T")

OPEN = "SELECT id FROM journal_incident WHERE closed = %s"
ATTEMPTS = 3
DEADLOCK = "40P01"
RETRY_BROKEN_S = 2.0
STORAGE_NOTICE_S = 5.0

log = logging.getLogger(__name__)


class Engine:
    def __init__(self, claims: Claims | None = None, slice_s: float = math.inf) -> None:
        """With `slice_s`, work that needs a journal which takes longer to fold raises `StillLoading`."""
        self.memory, self.claims = Memory(slice_s), claims or Claims()
        self.locking = Locking(self.memory, self.claims)
        self.notices = Notices()
        self.presence = Presence()
        self.storing = True  # false from a failed write until one succeeds
        self.unloaded: set[int] = set()  # open incidents that are not in memory
        self._enrolment = Enrolment()
        self._dating = Dating()
        self._broken: dict[int, float] = {}

    def open_incident(self, name: str, address: str, policy: Policy, by: str, practice: bool = False) -> Incident:
        first = Scene(RosterDirectory()).open(name, address, policy, by)

        def start() -> Incident:
            with self.locking.transaction():
                clock.mark()
                row = store.start(first, name, address, policy.name, clock.now(), practice)
                self.claims.take(row.id)
                return row

        row = self.storing_with(start)
        self.load(row.id)
        return row

    def command(self, incident_id: int, payload: Any, by: str) -> taps.Acknowledged:
        return self.storing_with(lambda: taps.carry_out(self.locking, incident_id, payload, by))

    def ingest(self, posts: Sequence[intake.PostedBatch]) -> list[list[Rejected] | intake.NotYourReceivers]:
        """Store these batches in one transaction, with all that follows from them in the incidents tracked here."""

        def take() -> intake.Taken:
            with self.locking.transaction():
                taken = intake.take(posts, self._dating)
                given: dict[int, list[tuple[int, Contents, list[str]]]] = {}
                for one in taken.accepted:
                    for id, receivers in one.by_incident.items():
                        given.setdefault(id, []).append((one.batch_id, one.contents, receivers))
                here = self.locking.lock([id for id in given if self._tracks(id)])
                for id, batches in given.items():
                    if id not in here:
                        self.locking.changed.add(id)
                        for batch_id, _, receivers in batches:
                            errands.leave(id, "batch", batch_id, receivers=receivers)
                    elif not here[id].row.closed:
                        here[id].give(batches)
                        here[id].advance()
            return taken

        taken = self.storing_with(take)
        for accepted in taken.accepted:
            self.presence.note(accepted)
        return taken.outcomes

    def enrolled(self) -> Enrolled:
        for id in self.memory.wanted:
            raise StillLoading(id)  # a list without its tags would stop nodes from forwarding them
        return self.storing_with(lambda: self._enrolment.read(self.memory.incidents.values()))

    def current(self, incident_id: int) -> Loaded:
        """The incident as of now. If nothing can be stored it is as of the last write, and a notice says so."""
        self.storing_with(lambda: self.memory.get(incident_id))
        with suppress(Unavailable):
            self.storing_with(lambda: self._bring_up([incident_id], wait=True))
        return self.storing_with(lambda: self.memory.get(incident_id))

    def load(self, incident_id: int) -> Exception | None:
        """Fold more of an incident that is not in memory, and give any error that this met."""
        try:
            if self.storing_with(lambda: self.memory.load(incident_id)):
                self.unloaded.discard(incident_id)
        except Exception as error:
            self._note_broken(incident_id)
            return error
        return None

    def tick(self, stale_s: float, watched: Collection[int]) -> None:
        """Run errands, and bring up every open incident that has not been in the last `stale_s`."""
        held, now = self.memory.incidents, clock.now()
        open_ids = {id for (id,) in self.storing_with(lambda: sql.rows(OPEN, [False]))}
        for id in held.keys() - open_ids - set(watched):
            self.memory.drop(id)
        self.unloaded = {id for id in open_ids - held.keys() if self._broken.get(id, 0) <= now}
        waiting = self.storing_with(errands.waiting_since)
        if duty.is_server():
            self.storing_with(lambda: self.claims.balance(open_ids, held))
            if stray := waiting.keys() - open_ids:
                self.storing_with(lambda: errands.discard(stray))
        live = [id for id, loaded in held.items() if not loaded.row.closed and self._broken.get(id, 0) <= now]
        self.refresh([id for id in live if id in waiting or held[id].level_at <= now - stale_s], waiting)

    def refresh(self, incident_ids: Collection[int], waiting: Mapping[int, float] | None = None) -> None:
        """One damaged incident does not hold up the rest."""
        try:
            ready = [id for id in incident_ids if id in self.memory.incidents]
            self.storing_with(lambda: self._bring_up(ready, wait=False, waiting=waiting))
        except StillLoading:
            pass
        except Unavailable:
            raise
        except Exception:
            for id in incident_ids:
                if len(incident_ids) > 1:
                    self.refresh([id])
                else:
                    self._note_broken(id)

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

    def _tracks(self, incident_id: int) -> bool:
        if self._broken.get(incident_id, 0) > clock.now():
            return False
        try:
            self.memory.get(incident_id)
        except StillLoading:
            return False
        except ParboardError:  # a damaged journal must not keep the batch from other incidents
            self._note_broken(incident_id)
            return False
        return self.claims.of(incident_id) is not None

    def _bring_up(self, incident_ids: Collection[int], wait: bool, waiting: Mapping[int, float] | None = None) -> None:
        """Those tracked here are advanced. The rest only follow their journals."""
        if not incident_ids:
            return
        waiting = errands.waiting_since() if waiting is None else waiting
        ours = {id for id in incident_ids if duty.is_server() and self.claims.of(id)}
        if ours:
            with self.locking.transaction():
                self.locking.lock(ours & waiting.keys(), wait, with_errands=True)
                for loaded in self.locking.lock(ours, wait).values():
                    loaded.advance()
                    if not loaded.row.closed and (loaded.checkpoint() or loaded.roster_seen is None):
                        reissues.look(loaded)
        if others := [id for id in incident_ids if id not in ours]:
            now = clock.now()
            for id, head in sql.rows(
                f"SELECT id, head FROM journal_incident WHERE id IN ({sql.slots(others)})", others
            ):
                loaded = self.memory.level(id, head)
                # While a batch waits for the worker that tracks it, this board is only as true as it was then.
                loaded.claim, loaded.level_at = None, min(now, waiting.get(id, now))
                if wait:
                    loaded.read_ages()

    def _note_broken(self, incident_id: int) -> None:
        if incident_id not in self._broken and self.storing:
            log.exception("The incident with id %s cannot be advanced", incident_id)
        self._broken[incident_id] = clock.now() + RETRY_BROKEN_S
        self.unloaded.discard(incident_id)
