"""Turns sightings into decisions. Times are seconds since the incident opened; docs/tracker.md has the method."""

from collections.abc import Mapping
from math import inf, isfinite
from typing import Any

from accountability.tracking.advert_rate import AdvertRate
from accountability.tracking.calibration import Calibration
from accountability.tracking.decision import Decision
from accountability.tracking.hearing import ReferenceWatch, SignsOfLife
from accountability.tracking.history import LATEST_S, History, pack
from accountability.tracking.layout import Placement, Post, ReceiverLayout
from accountability.tracking.lessons import Lesson
from accountability.tracking.standing import Assumption, Place
from accountability.tracking.told import Told
from accountability.tracking.tuning import QUIET_S, ROUND_S, SLOWEST_PER_S
from accountability.tracking.twins import Senders
from accountability.tracking.yardstick import Entry

MOST_TAGS = 4096
MOST_SIGHTINGS_A_TAG, MOST_SIGHTINGS = 16_384, 200 * 16_384
IN_EARSHOT_S = 30.0  # a tag's sightings wait for the posts that heard it this lately
# Judging again is rationed, in sightings, so that a long backlog cannot starve the present.
REJUDGE_PER_S, REJUDGE_AT_ONCE = 20_000, 60_000
RATES_EVERY_S = 2.0
KEEP_LONGEST = {None: 0, "outside": 1, "door": 2, "inside": 2}


class _Track:
    def __init__(self, tag: str, placements: list[Placement]) -> None:
        self.history = History(tag, placements)
        self.told = Told(tag)
        self.rate = AdvertRate()
        self.senders = Senders()
        self.has_twin = False
        self.heard_at = -inf
        self.posts: dict[Post, float] = {}

    def worth(self) -> tuple[int, float]:
        return KEEP_LONGEST["inside" if self.history.is_sent else self.told.place], self.heard_at


class Tracker:
    def __init__(self) -> None:
        self._layout = ReceiverLayout()
        self._tracks: dict[str, _Track] = {}
        self._references: dict[str, ReferenceWatch] = {}
        self._unproven: dict[str, SignsOfLife] = {}  # inside receivers with no reference here
        self._proven_by_node: set[str] = set()
        self._shared: dict[str, None] = {}
        self._lessons: list[Lesson] = []
        self._now = -inf
        self._most_sightings = MOST_SIGHTINGS_A_TAG
        self._started_at = self._remembers_from = inf
        # Dictionaries serve as ordered sets, so that every run gives its decisions in the same order.
        self._woken: dict[_Track, None] = {}
        self._stale: dict[_Track, None] = {}
        self._held_up: dict[Post, tuple[float, dict[_Track, None]]] = {}
        self._recovered: dict[Post, float] = {}
        self._ration = float(REJUDGE_AT_ONCE)
        self._slow: tuple[float, dict[str, float]] | None = None

    def place_receiver(
        self, id: str, role: str, post: str, calibration: Mapping[str, Any] | None = None, at: float | None = None
    ) -> None:
        """Place or move a receiver. What it heard before `at` (default: so far) stays with its old post."""
        fitted = None if calibration is None else Calibration.from_json(calibration)
        self._layout.place(id, role, post, fitted, at := self._moment(id, at))
        self._references.pop(id, None)
        self._unproven.pop(id, None)
        if fitted and fitted.reference:
            self._references[id] = ReferenceWatch(fitted.reference, role == "inside")
        elif role == "inside":
            self._unproven[id] = SignsOfLife()

    def remove_receiver(self, id: str, at: float | None = None) -> None:
        self._layout.remove(id, self._moment(id, at))
        self._references.pop(id, None)
        self._unproven.pop(id, None)

    def cover(self, receiver: str, since: float, until: float, ok: bool, proven: bool = False) -> bool:
        """A receiver's state through a span. With `ok`, every sighting of the span has been handed over.

        `proven` is a node's word that it watches a reference itself. Gives whether the receiver hears at the end.
        """
        placements = self._layout.by_receiver.get(receiver)
        if not placements or not since <= until or not isfinite(until):
            return ok
        (self._proven_by_node.add if proven else self._proven_by_node.discard)(receiver)
        watch = self._references.get(receiver)
        spans = list(watch.judge(since, until, ok)) if watch else [(since, until, ok)]
        changed = min([placements[-1].coverage.report(*span) for span in spans])
        for placed in placements:
            if changed < min(placed.post.judged_until, placed.until):
                self._recovered[placed.post] = min(changed, self._recovered.get(placed.post, inf))
        return spans[-1][2]

    def hear(self, receiver: str, tag: str, rssi_dbm: float, at: float, sender: int = 0) -> None:
        """Sightings may come in any order, and twice. An impossible one is ignored. `sender` is 0 if not known."""
        if not (-127 < rssi_dbm < 0 and -LATEST_S < at < LATEST_S and (placed := self._layout.find(receiver, at))):
            return
        if watch := self._references.get(receiver):
            if tag == watch.reference.tag:
                watch.hear(rssi_dbm, at)
            rssi_dbm = min(rssi_dbm + watch.correction_db, -1)
        elif life := self._unproven.get(receiver):
            life.hear(tag, at)
        track = self._tracks.get(tag) or self._admit(tag)
        if sender and track.senders.shows_twins(sender, at):
            track.has_twin = True
        track.history.waiting.append(pack(placed, rssi_dbm, at))
        track.rate.hear(rssi_dbm, at)
        if at > track.heard_at:
            track.heard_at = at
        if at > track.posts.get(placed.post, -inf):
            track.posts[placed.post] = at
        self._woken[track] = None

    def advance(self, now: float) -> list[Decision]:
        """The decisions that the sightings and coverage so far allow. Late sightings give ones with an old `at`."""
        if self._remembers_from == inf:
            self._started_at = self._remembers_from = now
            for track in self._tracks.values():
                track.history.remember_from(now)
        if now > self._now:
            self._ration = min(self._ration + (now - self._now) * REJUDGE_PER_S, REJUDGE_AT_ONCE)
            self._now = now
        self._wake()
        woken, self._woken = self._woken, {}
        complete: dict[Post, float] = {}
        decisions = [decision for track in woken for decision in self._judge(track, complete)]
        return decisions + self._judge_again() if self._stale else decisions

    def restore(self, tag: str, place: Place, at: float, post: str) -> None:
        """Take a decision made before a restart, or by another worker. Nothing up to `at` is decided again."""
        track = self._tracks.get(tag) or self._admit(tag)
        if at < track.told.at:
            return
        if place != track.told.place or at > track.told.at:
            track.history.assume(Assumption(place, at, post))
            track.told.restore(place, at, post)
            self._woken[track] = None

    def take_lessons(self) -> list[Lesson]:
        """What the portals have learnt from entries since this was last asked."""
        lessons, self._lessons = self._lessons, []
        return lessons

    def restore_lesson(self, post: str, tag: str, entry: Entry, at: float) -> None:
        """Take what a portal had learnt by `at`, before a restart or at another worker."""
        if portal := self._layout.portal(post):
            portal.lessons.restore(tag, entry, at)

    def restore_shared(self, tag: str) -> None:
        track = self._tracks.get(tag) or self._admit(tag)
        track.has_twin, self._shared[tag], self._woken[track] = True, None, None

    def send_in(self, tag: str, at: float, sent: bool) -> None:
        """While its owner is someone who was sent in, a tag has gone in: it takes a passage or a strong signal."""
        if sent or tag in self._tracks:
            (self._tracks.get(tag) or self._admit(tag)).history.send(at, sent)

    def shared_tags(self) -> list[str]:
        return list(self._shared)

    def reference_of(self, receiver: str) -> str | None:
        watch = self._references.get(receiver)
        return watch.reference.tag if watch else None

    def is_reference(self, tag: str) -> bool:
        return any(watch.reference.tag == tag for watch in self._references.values())

    def unproven(self) -> dict[str, float | None]:
        """Each inside receiver that has no reference, and since when it has been too quiet to trust, if it has."""
        found: dict[str, float | None] = {}
        for receiver, life in self._unproven.items():
            if receiver not in self._proven_by_node:
                since = max(life.at, self._layout.by_receiver[receiver][-1].placed_at, self._started_at)
                found[receiver] = since if self._now - since >= QUIET_S else None
        return found

    def last_heard(self, tag: str) -> float | None:
        track = self._tracks.get(tag)
        return track.heard_at if track and track.heard_at > -inf else None

    def slow_tags(self) -> dict[str, float]:
        """The adverts a second of each BLE tag that is delivered too seldom to be followed through a portal."""
        if self._slow is None or self._now >= self._slow[0] + RATES_EVERY_S:
            rates = ((tag, track.rate.per_s) for tag, track in self._tracks.items() if not tag.startswith("epc:"))
            self._slow = self._now, {tag: round(rate, 2) for tag, rate in rates if rate and rate < SLOWEST_PER_S}
        return dict(self._slow[1])

    def _moment(self, receiver: str, at: float | None) -> float:
        placements = self._layout.by_receiver.get(receiver)
        return max(self._now, placements[-1].coverage.reported_until if placements else -inf) if at is None else at

    def _wake(self) -> None:
        for post, (complete, tracks) in list(self._held_up.items()):
            if post.complete_until(self._now) != complete:
                self._woken |= tracks
                del self._held_up[post]
        recovered, self._recovered = self._recovered, {}
        for post, since in recovered.items():
            for track in self._tracks.values():
                if track.posts.get(post, -inf) >= since - ROUND_S:
                    track.history.doubt(since)
                    self._woken[track] = None

    def _judge(self, track: _Track, complete: dict[Post, float]) -> list[Decision]:
        history, until, slowest = track.history, inf, None
        lately = (track.heard_at if track.heard_at < self._now else self._now) - IN_EARSHOT_S
        for post, heard_at in track.posts.items():
            if heard_at >= lately:
                if post not in complete:
                    complete[post] = post.complete_until(self._now)
                if complete[post] < until:
                    until, slowest = complete[post], post
        decisions = history.judge(until if until < self._now else self._now)
        history.trim(self._most_sightings)
        if history.stale_from == inf:
            history.belief.teach(self._lessons)
        if slowest and (history.waiting or history.belief.due < inf):
            self._held_up.setdefault(slowest, (until, {}))[1][track] = None
        news = []
        if (track.has_twin or history.belief.standing.shared) and not track.told.shared:
            self._shared[history.belief.tag] = None
            news = track.told.share(min(track.heard_at, self._now))
        if history.stale_from < inf:
            self._stale[track] = None
            # While its turn is awaited, only what errs on the side of safety is passed on.
            decisions = [d for d in decisions if d.place != "outside"] if self._ration <= 0 else []
        return news + track.told.tell(decisions) if decisions else news

    def _judge_again(self) -> list[Decision]:
        news = []
        for track in list(self._stale):
            if self._ration <= 0:
                break
            decisions, cost = track.history.judge_again()
            news += track.told.retell(decisions, track.history.last_decision)
            self._ration -= cost
            self._woken[track] = self._stale.pop(track)
        return news

    def _admit(self, tag: str) -> _Track:
        if len(self._tracks) >= MOST_TAGS:
            by_worth = sorted(self._tracks.items(), key=lambda it: it[1].worth())
            for forgotten, track in by_worth[: MOST_TAGS // 8]:
                del self._tracks[forgotten]
                self._shared.pop(forgotten, None)
                self._remembers_from = max(self._remembers_from, track.heard_at)
                for listing in (self._woken, self._stale, *(tracks for _, tracks in self._held_up.values())):
                    listing.pop(track, None)
        track = self._tracks[tag] = _Track(tag, self._layout.placements)
        track.history.remember_from(self._remembers_from)
        self._most_sightings = min(MOST_SIGHTINGS_A_TAG, MOST_SIGHTINGS // len(self._tracks))
        return track
