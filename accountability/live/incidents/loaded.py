"""One incident as this worker holds it: a scene, kept level with what every worker has stored."""

import time
from collections.abc import Collection, Iterable, Sequence

from accountability.core.board_types import Board
from accountability.core.entry import Entry
from accountability.ingest.contents import Contents
from accountability.journal import clock, store
from accountability.journal.models import Incident
from accountability.live.models import Checkpoint
from accountability.live.sightings import routed
from accountability.live.sightings.placements import Placements
from accountability.roster.directory import RosterDirectory
from accountability.scene import Scene

CHECKPOINT_S = 5.0
KEEP_PER_COST, MOST_KEPT_S = 5, 0.1


class Loaded:
    def __init__(self, row: Incident, scene: Scene) -> None:
        self.row, self.scene = row, scene
        self.fed = 0  # the id of the last `Feed` that the scene was given
        self.level_at = 0.0  # the clock when it was last known to match the database and to have no deadline overdue
        self.unsaved = False  # it has changed in a transaction that may yet fail
        self.last_entry_t = 0.0
        self._placements = Placements()
        self._t = self._board_until = 0.0
        self._board: Board | None = None
        self._checkpoint_at = clock.now()

    @classmethod
    def load(cls, row: Incident, refeed: bool = True) -> "Loaded":
        """Fold the journal, and give the tracker the last batches again. This needs no lock."""
        loaded = cls(row, Scene(RosterDirectory()))
        recent = [] if row.closed else routed.recent(row)
        loaded.catch_up(row, recent if refeed else [])
        loaded.fed = recent[-1].id if recent else 0
        if checkpoint := Checkpoint.objects.filter(incident=row).first():
            loaded.scene.restore_freshness(checkpoint.freshness)
        return loaded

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

    def catch_up(self, row: Incident, fed: Iterable[routed.Fed]) -> None:
        """Take in what is stored, in the order that it happened: a receiver may have moved between two batches."""
        self.row = row
        pending = iter(fed)
        feed = next(pending, None)
        for stored in store.read(row, after=self.scene.seq):
            while feed and feed.after_seq < stored.entry.seq:
                self._refeed(feed)
                feed = next(pending, None)
            self.scene.load(stored.entry)
            self._note(stored.entry)
        while feed:
            self._refeed(feed)
            feed = next(pending, None)

    def give(self, batches: Sequence[tuple[int, Contents, Collection[str]]]) -> None:
        """Feed the scene some receivers of each stored batch, and record that it was."""
        self.unsaved = True
        for batch_id, contents, receivers in batches:
            if placed := [id for id in receivers if id in self._placements.since]:
                self._feed(contents, placed)
                self.fed = routed.write(self.row, batch_id, placed)

    def advance(self) -> None:
        if self.row.closed:
            return
        was_unsaved, self.unsaved = self.unsaved, True
        entries = self.scene.advance(self.t())
        self.unsaved = was_unsaved
        self.store(entries)

    def store(self, entries: Sequence[Entry]) -> None:
        if entries:
            self.unsaved = True
            store.append(self.row, entries, self.t(), closing=self.scene.closed)
            for entry in entries:
                self._note(entry)

    def checkpoint(self, at_once: bool = False) -> None:
        if at_once or clock.now() >= self._checkpoint_at + CHECKPOINT_S:
            self._checkpoint_at = clock.now()
            Checkpoint(incident_id=self.row.id, freshness=self.scene.freshness()).save()

    def _note(self, entry: Entry) -> None:
        self.last_entry_t = entry.t
        self._placements.note(entry)

    def _refeed(self, feed: routed.Fed) -> None:
        self._feed(Contents.unpack(feed.body), feed.receivers)
        self.fed = feed.id

    def _feed(self, contents: Contents, receivers: Collection[str]) -> None:
        assert contents.offset_s is not None
        scene, opened = self.scene, self.row.opened_clock
        placed_at = {id: self._placements.since[id] for id in receivers if id in self._placements.since}
        shift_s = contents.offset_s - opened
        for receiver, tag, rssi_dbm, at in contents.sightings:
            if receiver in placed_at and (t := at + shift_s) >= placed_at[receiver]:
                scene.hear(receiver, tag, rssi_dbm, t)
        for receiver, since, until, ok in contents.covers:
            if receiver in placed_at and until - opened >= placed_at[receiver]:
                scene.cover(receiver, max(since - opened, placed_at[receiver]), until - opened, ok)
        for tag, mv in contents.batteries.items():
            scene.battery(tag, mv)
