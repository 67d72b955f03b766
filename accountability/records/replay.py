"""The board as it stood at any moment: the journal folded as far as that time."""

from bisect import bisect_right
from dataclasses import dataclass
from threading import Lock

from accountability.core import events
from accountability.core.describe import describe
from accountability.core.entry import Entry
from accountability.records.record import end_of
from accountability.records.record.pars import qualified, tally
from accountability.records.times import Times
from accountability.scene import Scene
from accountability.storage.journal import store
from accountability.storage.journal.models import Incident
from accountability.view.board_types import Board


@dataclass(frozen=True)
class Moment:
    t: float
    board: Board
    times: Times
    par_caveat: str
    par_tally: str | None  # of a PAR that has ended, which later releases do not change
    latest: str  # the last entry by then, in words
    earlier_t: float | None  # the entries on either side, for stepping
    later_t: float | None


class _Reel:
    """The journal last replayed, and how far it is folded, so that dragging forward folds only what is new."""

    def __init__(self) -> None:
        self.lock = Lock()
        self._head = ""
        self._entries: list[Entry] = []
        self._scene = Scene()
        self._latest = ""

    def _catch_up(self, incident: Incident) -> None:
        """The last hash vouches for every entry before it, so an open incident needs only its new ones read."""
        if not incident.lines.filter(seq=len(self._entries), hash=self._head).exists():
            self._entries, self._scene = [], Scene()
        if new := list(store.read(incident, after=len(self._entries))):
            self._entries += (stored.entry for stored in new)
            self._head = new[-1].hash

    def moment(self, incident: Incident, t: float) -> Moment:
        self._catch_up(incident)
        entries = [entry for entry in self._entries if not isinstance(entry.event, events.Amended)]
        times = Times(incident.opened_at, incident.time_zone, end_of(incident, entries[-1].t))
        t = min(max(t, 0), times.end_t)
        count = bisect_right(entries, t, key=lambda entry: entry.t)
        # Held apart while it changes, so that a fold that fails leaves no half-changed scene behind.
        scene, self._scene = self._scene if self._scene.seq <= count else Scene(), Scene()
        for entry in entries[scene.seq : count]:
            if entry.seq == count:
                self._latest = describe(scene.incident if scene.seq else None, scene.with_verdict(entry))
            scene.load(entry)
        self._scene = scene
        earlier = next((entry.t for entry in reversed(entries[:count]) if entry.t < t), None)
        later = entries[count].t if count < len(entries) else None
        ended = scene.incident.par.ended if scene.incident.par else None
        par = _par_caveat(entries[:count]), tally(ended.results) if ended else None
        return Moment(t, scene.board(t), times, *par, self._latest, earlier, later)


def _par_caveat(entries: list[Entry]) -> str:
    gap = omitted = False
    for entry in reversed(entries):
        match entry.event:
            case events.ParEnded():
                gap, omitted = False, bool(entry.despite)  # a gap since then is no part of it
            case events.GapFound():
                gap = True
            case events.OrderGiven() | events.ParCalled():
                return qualified(gap, omitted or bool(entry.despite))
    return ""


_reel = _Reel()


def rewind() -> None:
    """Have the next replay read the journal afresh, so that it agrees with a page that has just verified it."""
    global _reel
    _reel = _Reel()


def moment(incident: Incident, t: float) -> Moment:
    reel = _reel
    with reel.lock:
        return reel.moment(incident, t)
