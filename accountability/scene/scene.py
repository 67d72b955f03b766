"""One incident, live: commands and sightings in, journal entries and the board out."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

from accountability.core import commands, deadlines, events, tag_evidence
from accountability.core.decide import companies, decide
from accountability.core.decide.naming import find_member
from accountability.core.directory import Directory, NoRoster
from accountability.core.entry import Entry, UnreadableEntry
from accountability.core.errors import Asked, Malformed, Refused
from accountability.core.facts import is_badge
from accountability.core.history import History
from accountability.core.incident import Incident
from accountability.core.old_form.journals import restated
from accountability.scene.devices import Devices
from accountability.scene.freshness import Freshness, Warnings
from accountability.scene.health import Health
from accountability.tracking.calibration import Calibration
from accountability.tracking.tracker import Tracker
from accountability.tracking.yardstick import Entry as EntryLevels
from accountability.view.board import board
from accountability.view.board_types import Board, MemberDetail
from accountability.view.checklists import with_its_words
from accountability.view.members import member_detail
from policies.schema import Policy

SYSTEM = "Parboard"
SAME_TAP_S = 2  # a badge held to a reader is read several times


class Scene:
    """Entries that it returns are already applied. If they cannot be stored, load a new scene from those that were."""

    history: History

    def __init__(self, directory: Directory | None = None, spelling: Callable[[str], str] = str.casefold) -> None:
        """`spelling` gives the same for any two names of one company."""
        self._directory, self._spelling = directory or NoRoster(), spelling
        self._tracker = Tracker()
        self._devices = Devices(self._directory, self._tracker.is_reference)
        self._health = Health()
        self._freshness = Freshness()
        self._taps: list[tuple[float, events.ReceiverPlaced, str]] = []
        self._sent_in: dict[str, float] = {}
        self._sent_in_seq = 0
        self._t = 0.0

    @property
    def incident(self) -> Incident:
        """An undo replaces it, and each of its members."""
        return self.history.incident

    @property
    def seq(self) -> int:
        return self.incident.seq if hasattr(self, "history") else 0

    @property
    def closed(self) -> bool:
        return self.incident.closed

    @property
    def receivers(self) -> list[str]:
        return list(self.incident.receivers)

    def open(self, name: str, address: str, policy: Policy, by: str) -> Entry:
        entry = Entry(1, 0.0, by, events.Opened(name, address, policy))
        self.load(entry)
        return entry

    def load(self, entry: Entry) -> None:
        """Take in an entry from the journal."""
        if entry.seq != self.seq + 1:
            raise UnreadableEntry(f"Entry {self.seq + 1} is missing from the journal: the next is {entry.seq}.")
        self._apply(entry)
        if isinstance(heard := entry.event, events.TagPlaced) and self._freshness.note(heard):
            self._remind_tracker(heard)
        elif isinstance(learnt := entry.event, events.PortalLearnt):
            for tag, levels in learnt.levels.items():
                self._tracker.restore_lesson(learnt.post, tag, EntryLevels(*levels), entry.t)

    def with_verdict(self, entry: Entry) -> Entry:
        """The next entry as the fold will take it. One of an earlier format has its verdict filled in."""
        return restated(self.incident, entry) if self.seq else entry

    def command(self, payload: object, t: float, by: str) -> list[Entry]:
        """Raises Malformed or Refused, having changed nothing. Call `advance` first, so that deadlines come first."""
        command = commands.parse_command(payload)
        if isinstance(command, commands.PlaceReceiver) and command.calibration is not None:
            try:
                Calibration.from_json(command.calibration)
            except ValueError as error:
                raise Malformed(f"receiver: calibration: {error}") from None
        t = self._time(t)
        made = decide(self.history, command, t, by, self._directory, partial(self._resolved, t))
        for entry in made:
            self._apply(entry)
        if any(isinstance(entry.event, events.OrderGiven) for entry in made):  # rule 3
            tags = (tag for member in self.incident.gone for tag in member.now.tags_not_out)
            made += self._find_strays([heard for tag in tags if (heard := self._freshness.newest.get(tag))], t)
        return made + self._after_an_undo(command.entry, t) if isinstance(command, commands.Undo) else made

    def _resolved(self, t: float, incident: Incident, command: commands.Command, last: str | None) -> commands.Command:
        if isinstance(command, commands.Tick):
            return with_its_words(incident, command, t)
        return companies.resolved(incident, command, last, self._directory, self._spelling)

    def _after_an_undo(self, seq: int, t: float) -> list[Entry]:
        """Rule 10: without that tap, a repeat may be news, a tag may be a stray's, and a time may have run out."""
        newest = [heard for heard in self._freshness.newest.values() if not is_badge(heard.tag)]
        since = [heard for heard in newest if heard.at >= self.history.entries[seq - 1].at]
        made = self._weigh([heard for heard in since if heard.tag in self.incident.carriers], t)
        made += self._find_strays([heard for heard in newest if heard.tag not in self.incident.carriers], t)
        return made + self.fire_deadlines(t)

    def gap(self, why: str, t: float, by: str) -> list[Entry]:
        """Rule 13: commands and sightings may have been lost. `why` is a sentence."""
        return [self._record(events.GapFound(why, commands_lost=True), self._time(t), by)]

    def notice(self, kind: events.NoticeKind, text: str, t: float) -> list[Entry]:
        """An alert that stands until someone acknowledges it."""
        return [self._record(events.Noticed(kind, text), self._time(t), SYSTEM)]

    def hear(self, receiver: str, tag: str, rssi_dbm: float, at: float, sender: int = 0) -> None:
        if not is_badge(tag):
            for each in self._devices.tags(self.incident, receiver, tag, sender):
                self._tracker.hear(receiver, each, rssi_dbm, at, sender)
        elif reader := self.incident.receivers.get(receiver):
            self._taps.append((round(at, 3), reader, tag))

    def cover(self, receiver: str, since: float, until: float, ok: bool, proven: bool = False) -> None:
        """The receiver's state through a span, given after that span's sightings."""
        if receiver in self.incident.receivers:
            hears = self._tracker.cover(receiver, since, until, ok, proven)
            beacon = self._tracker.reference_of(receiver) if ok and not hears else None
            self._health.report(receiver, until, hears, beacon)

    def battery(self, tag: str, battery_mv: int) -> None:
        if tag in self.incident.carriers:
            self._freshness.battery_mv[tag] = battery_mv

    def advance(self, t: float) -> list[Entry]:
        """Whatever follows from the sightings so far and from time passing."""
        if self.closed:
            return []
        t = self._time(t)
        self._freshness.warnings = None
        self._tell_who_is_sent_in()
        decided = []
        for d in self._tracker.advance(t):
            if self._tracker.is_reference(d.tag) and d.tag not in self.incident.carriers:
                continue
            at, since = min(round(d.at, 3), t), round(d.since, 3)
            unheard = d.unheard and (round(d.unheard[0], 3), round(d.unheard[1], 3))
            aloft = tag_evidence.may_be_aloft(d.place, d.via, d.grade)
            heard = events.TagPlaced(d.tag, d.place, at, since, d.post, d.via, d.evidence, d.grade, unheard, aloft)
            decided.append(heard)
        made = self._weigh(decided, t)
        for post, tag, levels in self._tracker.take_lessons():
            made.append(self._record(events.PortalLearnt(post, {tag: list(levels)}), t, SYSTEM))
        taps, self._taps = sorted(self._taps, key=lambda tap: tap[0]), []
        for at, reader, tag in taps:
            made += self._tapped(reader, tag, min(at, t), t)
        made += [self._record(change, t, SYSTEM) for change in list(self._health.changes(self.incident, t))]
        while lapse := deadlines.next_lapse(self.incident, t, self._freshness.loud_at):
            made.append(self._record(lapse, t, SYSTEM))
        return made + self.fire_deadlines(t)

    def fire_deadlines(self, t: float) -> list[Entry]:
        """What follows from time alone, for a worker that takes a command but is not given the sightings."""
        t, made = self._time(t), []
        while not self.closed and (deadline := deadlines.next_deadline(self.incident, t)):
            made.append(self._record(deadline, t, SYSTEM))
        return made

    def board(self, t: float) -> Board:
        news = self._freshness.news(self._warnings())
        return board(self.incident, self._time(t), news, self.history.mark(self.seq) or "")

    def member(self, id: str, t: float) -> MemberDetail:
        news = self._freshness.news(self._warnings())
        return member_detail(self.incident, find_member(self.incident, id), self._time(t), news)

    def freshness(self) -> dict[str, Any]:
        return self._freshness.to_json(self._warnings())

    def restore_freshness(self, data: dict[str, Any]) -> None:
        for heard in self._freshness.restore(data):
            self._remind_tracker(heard)
        for tag in self._warnings().shared:
            self._tracker.restore_shared(tag)

    def _warnings(self) -> Warnings:
        tracker = self._tracker
        return self._freshness.warnings or Warnings(tracker.slow_tags(), tracker.shared_tags(), tracker.unproven())

    def _tell_who_is_sent_in(self) -> None:
        if self._sent_in_seq == self.seq:
            return
        stints = ((tag, member.now.stint) for tag, member in self.incident.carriers.items())
        sent_in = {tag: stint.began_at for tag, stint in stints if stint and stint.sent and not is_badge(tag)}
        for tag in sorted(sent_in.keys() ^ self._sent_in.keys()):
            self._tracker.send_in(tag, sent_in.get(tag, self._t), tag in sent_in)
        self._sent_in, self._sent_in_seq = sent_in, self.seq

    def _time(self, t: float) -> float:
        """The journal's time never runs backwards."""
        return max(self._t, t)

    def _record(self, event: events.Event, t: float, by: str) -> Entry:
        entry = Entry(self.seq + 1, t, by, event)
        self._apply(entry)
        return entry

    def _apply(self, entry: Entry) -> None:
        self._t = entry.t
        if isinstance(event := entry.event, events.Opened):
            self.history = History(entry, event)
            return
        self.history.add(entry)
        if isinstance(event, events.ReceiverPlaced):
            self._tracker.place_receiver(event.id, event.role, event.post, event.calibration, at=entry.t)
        elif isinstance(event, events.ReceiverRemoved):
            self._tracker.remove_receiver(event.id, at=entry.t)
            self._health.forget(event.id)

    def _remind_tracker(self, heard: events.TagPlaced) -> None:
        if not is_badge(heard.tag):
            self._tracker.restore(heard.tag, heard.place, heard.at, heard.post)

    def _weigh(self, decided: list[events.TagPlaced], t: float) -> list[Entry]:
        made, news = [], []
        for heard in decided:
            is_newest = self._freshness.note(heard)
            if not tag_evidence.is_news(self.incident, heard):
                continue
            made.append(self._record(heard, t, SYSTEM))
            news.append(heard)
            # Rule 2. The newest evidence may have been a repeat that was left out; now it must stand over this.
            if not is_newest and tag_evidence.is_news(self.incident, newest := self._freshness.newest[heard.tag]):
                made.append(self._record(newest, t, SYSTEM))
        # Only now, since a backlog may show that a released member went in and also that they came out.
        return made + self._find_strays(news, t)

    def _find_strays(self, news: list[events.TagPlaced], t: float) -> list[Entry]:
        found = (tag_evidence.stray(self.incident, heard, self._directory) for heard in news)
        return [self._record(stray, t, SYSTEM) for stray in found if stray]

    def _tapped(self, reader: events.ReceiverPlaced, tag: str, at: float, t: float) -> list[Entry]:
        if reader.role != "command_post":
            place: Literal["inside", "outside"] = "inside" if reader.role == "inside" else "outside"
            via: Literal["portal", "zone"] = "zone" if reader.role == "zone" else "portal"
            # A badge is silent until it is tapped.
            return self._weigh(
                [events.TagPlaced(tag, place, at, at, reader.post, via, "badge tapped", "loud", (0, at))], t
            )
        # An undone check-in must not come back when a restart reads the latest sightings again.
        if any(abs(at - before) < SAME_TAP_S for before in self.incident.badge_check_ins.get(tag, ())):
            return []
        try:
            return self.command({"do": "check_in", "tag": tag, "made_at": at, "ask": True}, t, f"Reader {reader.id}")
        except Asked:  # rule 5: a reader cannot ask, and anyone may be carrying a missing member's badge
            heard = events.TagPlaced(tag, "outside", at, at, reader.post, "command_post", "badge tapped")
            made = self._weigh([heard], t)
            return made + self.command({"do": "check_in", "tag": tag, "unverified": True}, t, f"Reader {reader.id}")
        except (Refused, Malformed):
            return []  # nobody's badge, or a lost one; the read stays among the raw sightings
