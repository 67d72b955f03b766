"""One incident in memory: a scene, kept level with its journal."""

import math
import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress

from pydantic_core import to_json

from accountability.core.entry import Entry
from accountability.core.errors import Refused
from accountability.core.facts import is_badge
from accountability.live.models import Checkpoint
from accountability.live.sightings import routed
from accountability.live.sightings.placements import Placements
from accountability.roster.directory import RosterDirectory
from accountability.roster.spelling.units import comparable_unit
from accountability.scene import Scene
from accountability.scene.scene import SYSTEM
from accountability.storage.ingest import sql
from accountability.storage.ingest.contents import Contents
from accountability.storage.journal import clock, store
from accountability.storage.journal.models import Incident
from accountability.view.board_types import Board

CHECKPOINT_S = 2.0
KEEP_PER_COST, MOST_KEPT_S = 5, 0.1
SAVE_CHECKPOINT = """
    INSERT INTO live_checkpoint (incident_id, freshness) VALUES (%s, %s)
    ON CONFLICT (incident_id) DO UPDATE SET freshness = excluded.freshness
"""


class Loaded:
    def __init__(self, row: Incident) -> None:
        self.row, self.scene = row, Scene(RosterDirectory(), comparable_unit)
        self.claim: int | None = None  # under which this worker tracks it: see `claims`
        self.level_at = 0.0  # the clock when it was last known to match the database and to have no deadline overdue
        self.unsaved = False  # it has changed in a transaction that may yet fail
        self.last_entry_t, self.last_tap_seq = 0.0, 0
        self.roster_seen: tuple[str, set[str]] | None = None  # its edition, and the tags looked up: see `reissues`
        self._unread: Iterator[store.Stored] = store.read(row)
        self.feeds: list[tuple[Incident, int, list[str]]] = []  # to be written before the transaction ends
        self._fed = 0  # the id of the newest batch that the tracker was given
        self._placements = Placements()
        self._t = self._board_until = self._ages_at = 0.0
        self._board: Board | None = None
        self._checkpoint, self._checkpoint_at = "", clock.now()

    @classmethod
    def load(cls, row: Incident) -> "Loaded":
        loaded = cls(row)
        loaded.fold()
        loaded.read_ages()
        return loaded

    def fold(self, for_s: float = math.inf) -> bool:
        """Take in more of the journal, and say whether that was all of it. This needs no lock."""
        until = time.monotonic() + for_s
        for stored in self._unread:
            self.scene.load(stored.entry)
            self._note(stored.entry)
            if time.monotonic() > until:
                return False
        return True

    def catch_up(self, row: Incident) -> None:
        if row.seq != self.scene.seq:
            self._unread = store.read(row, after=self.scene.seq)
            self.fold()
        self.row = row

    def read_ages(self, at_once: bool = False) -> None:
        """The ages of evidence, as whoever tracks this incident last stored them."""
        if at_once or clock.now() >= self._ages_at + CHECKPOINT_S / 2:
            self._ages_at = clock.now()
            if checkpoint := Checkpoint.objects.filter(incident=self.row).first():
                self.scene.restore_freshness(checkpoint.freshness)

    def start_tracking(self, claim: int, refeed: bool) -> None:
        """Give the tracker the last batches again, but no badge reads: those were judged once, as things stood then."""
        self.read_ages(at_once=True)
        for feed in [feed for feed in routed.recent(self.row) if feed.batch_id > self._fed] if refeed else []:
            self._feed(Contents.unpack(feed.body), feed.receivers, badges=False)
            self._fed = max(self._fed, feed.batch_id)
        self.claim = claim

    def t(self) -> float:
        self._t = max(self._t, self.last_entry_t, round(clock.now() - self.row.opened_clock, 3))
        return self._t

    def board(self, t: float) -> Board:
        """A large board is kept for a moment while nothing is journalled, so that polling cannot swamp the writer."""
        if self._board is None or self._board["seq"] != self.scene.seq or clock.now() > self._board_until:
            started = time.thread_time()
            self._board = self.scene.board(t)
            self._board_until = clock.now() + min(KEEP_PER_COST * (time.thread_time() - started), MOST_KEPT_S)
        return self._board

    def units_on_scene(self) -> set[str]:
        return {member.unit for member in self.scene.incident.members.values() if member.unit}

    def give(self, batches: Sequence[tuple[int, Contents, Collection[str]]]) -> None:
        """Feed the scene some receivers of each stored batch, and record that it was."""
        self.unsaved = True
        for batch_id, contents, receivers in batches:
            if placed := [id for id in receivers if id in self._placements.since]:
                self._feed(contents, placed)
                self._fed = max(self._fed, batch_id)
                self.feeds.append((self.row, batch_id, placed))

    def advance(self) -> None:
        if self.row.closed:
            return
        was_unsaved, self.unsaved = self.unsaved, True
        entries = self.scene.advance(self.t()) if self.claim else self.scene.fire_deadlines(self.t())
        self.unsaved = was_unsaved
        self.store(entries)

    def store(self, entries: Sequence[Entry]) -> None:
        if entries:
            self.unsaved = True
            store.list_under(self.row, self.scene.incident.address)
            store.append(self.row, entries, self.t(), closing=self.scene.closed)
            for entry in entries:
                self._note(entry)

    def command_quietly(self, payload: dict[str, str], by: str) -> None:
        """A command of the server's own. Were its refusal raised, it would fail every tap that came after."""
        self.unsaved = True
        with suppress(Refused):
            self.store(self.scene.command(payload, self.t(), by))

    def checkpoint(self, at_once: bool = False) -> bool:
        """Store the ages of evidence if it is time to, and say whether it was."""
        if not self.claim or not (at_once or clock.now() >= self._checkpoint_at + CHECKPOINT_S):
            return False
        self._checkpoint_at = clock.now()
        if (freshness := to_json(self.scene.freshness()).decode()) != self._checkpoint:
            sql.execute(SAVE_CHECKPOINT, [self.row.id, freshness])
            self._checkpoint = freshness
        return True

    def _note(self, entry: Entry) -> None:
        self.last_entry_t = entry.t
        if entry.by != SYSTEM:
            self.last_tap_seq = entry.seq
        self._placements.note(entry)

    def _feed(self, contents: Contents, receivers: Collection[str], badges: bool = True) -> None:
        assert contents.offset_s is not None
        scene, opened = self.scene, self.row.opened_clock
        placed_at = {id: self._placements.since[id] for id in receivers if id in self._placements.since}
        shift_s = contents.offset_s - opened
        for (receiver, tag, rssi_dbm, at), sender in contents.heard():
            if receiver in placed_at and (t := at + shift_s) >= placed_at[receiver] and (badges or not is_badge(tag)):
                scene.hear(receiver, tag, rssi_dbm, t, sender)
        for receiver, since, until, ok in contents.covers:
            if receiver in placed_at and until - opened >= placed_at[receiver]:
                start = max(since - opened, placed_at[receiver])
                scene.cover(receiver, start, until - opened, ok, receiver in contents.proven)
        for tag, mv in contents.batteries.items():
            scene.battery(tag, mv)
