"""One tag's one place, from the findings of every post that hears it."""

from dataclasses import dataclass, field, replace
from math import inf
from typing import NamedTuple, Self

from accountability.tracking.decision import Decision
from accountability.tracking.layout import Post
from accountability.tracking.lessons import Lesson
from accountability.tracking.levels import Readings
from accountability.tracking.passage import PassageEstimator
from accountability.tracking.rfid import RfidEstimator
from accountability.tracking.silences import Silences
from accountability.tracking.standing import Assumption, Estimator, Place, Standing
from accountability.tracking.tuning import CLEARLY_DB, DWELL_S, LAPSE_S, LOUD_INSIDE_DBM, REPEAT_S, TUNING
from accountability.tracking.zone import ZoneEstimator

RANK = {"portal": 0, "zone": 1, "command_post": 2}


class Overruled(NamedTuple):
    """One post would have placed a tag outside at this level, but another's inside receiver heard it too well."""

    level_dbm: float
    by: Post


@dataclass(slots=True)
class Belief:
    """A fold over a tag's sightings in order of time. A copy is a point from which to fold again."""

    tag: str
    standing: Standing = field(default_factory=Standing)
    silences: Silences = field(default_factory=Silences)
    decision: Decision | None = None
    assumed_at: float = -inf
    due: float = inf
    estimators: dict[Post, Estimator] = field(default_factory=dict)
    _keeper: Post | None = None
    _overruled: dict[Post, Overruled] = field(default_factory=dict)
    _supported_at: float = -inf
    _decided_at: float = -inf

    def copy(self) -> Self:
        estimators = {post: estimator.copy() for post, estimator in self.estimators.items()}
        standing, silences = replace(self.standing), replace(self.silences)
        return replace(
            self, standing=standing, silences=silences, estimators=estimators, _overruled={**self._overruled}
        )

    def assume(self, assumed: Assumption) -> bool:
        """False if the sightings had already led here."""
        place, at, post = assumed
        self.silences.heard_at = max(self.silences.heard_at, at)
        if self.decision and self.standing.place == place:
            self.standing.went_in |= place == "door" and self.standing.out_at == -inf
            return False
        self.decision, self.assumed_at, self.silences.spans = None, at, ()
        self.standing = Standing(place, post, place != "outside", at if place == "outside" else -inf)
        self._keeper = next((known for known in self.estimators if known.name == post), None)
        self._supported_at = self._decided_at = at
        return True

    def hear(self, at: float, advert: dict[Post, Readings], decisions: list[Decision]) -> None:
        """Take in what each post heard of one advert."""
        findings = []
        for post, readings in advert.items():
            if (estimator := self.estimators.get(post)) is None:
                estimator = self.estimators[post] = self._estimator_for(post)
            if readings:
                self.silences.hear(at)
            if at > post.judged_until:
                post.judged_until = at
            if place := estimator.judge(post, at, readings, self.standing):
                findings.append((post, place))
            if estimator.due < self.due:
                self.due = estimator.due
        for post, place in findings:
            if len(self.estimators) == 1 or self._prevails(post, place, at):
                self._accept(post, place, at, decisions)

    def settle(self, until: float, decisions: list[Decision]) -> None:
        """Judge wherever an estimator was waiting out a silence that has now passed."""
        while (due := self.due) <= until:
            self.hear(due, {post: [] for post, waiting in self.estimators.items() if waiting.due <= due}, decisions)
            self.due = min((waiting.due for waiting in self.estimators.values()), default=inf)

    def teach(self, lessons: list[Lesson]) -> None:
        """Let each portal learn from this tag's entries, and list what is new to it."""
        for post, estimator in self.estimators.items():
            if isinstance(estimator, PassageEstimator) and estimator.teach(post):
                lessons.append(Lesson(post.name, self.tag, estimator.entry))

    def _estimator_for(self, post: Post) -> Estimator:
        if post.via != "portal":
            return ZoneEstimator()
        return RfidEstimator() if self.tag.startswith("epc:") else PassageEstimator(post, self.tag)

    def _prevails(self, post: Post, place: Place, at: float) -> bool:
        inside_dbm, outside_dbm = self.estimators[post].heard_dbm(at)
        others = {other: estimator.heard_dbm(at) for other, estimator in self.estimators.items() if other is not post}
        own_dbm = outside_dbm if place == "outside" else max(inside_dbm, outside_dbm)
        if place == "outside":
            if self._is_overruled(post, own_dbm, {other: heard[0] for other, heard in others.items()}, at):
                return False
        elif inside_dbm < LOUD_INSIDE_DBM and max(heard[1] for heard in others.values()) > own_dbm:
            return False
        keeper = self._keeper
        if keeper is None or keeper not in others or at - self._supported_at > LAPSE_S:
            return True
        if (place == "outside") != (self.standing.place == "outside"):
            return True
        if RANK[post.via] != RANK[keeper.via]:
            return RANK[post.via] > RANK[keeper.via]
        return own_dbm > max(others[keeper]) + CLEARLY_DB

    def _is_overruled(self, post: Post, own_dbm: float, inside_dbm: dict[Post, float], at: float) -> bool:
        """A receiver that overruled an exit and then failed goes on overruling it, until the tag is clearly nearer."""
        loudest = max(inside_dbm, key=inside_dbm.__getitem__)
        if inside_dbm[loudest] > min(LOUD_INSIDE_DBM, own_dbm - CLEARLY_DB):
            self._overruled[post] = Overruled(own_dbm, loudest)
            return True
        before = self._overruled.get(post)
        if before and own_dbm < before.level_dbm + CLEARLY_DB and not before.by.worked(True, at - DWELL_S, at):
            return True
        self._overruled.pop(post, None)
        return False

    def _accept(self, post: Post, place: Place, at: float, decisions: list[Decision]) -> None:
        estimator, standing = self.estimators[post], self.standing
        grade = estimator.grade(standing.place != "outside") if place == "outside" else "middling"
        if (standing.place, place) == ("outside", "door") and estimator.heard_dbm(at)[0] < TUNING.sill_dbm:
            grade = "doubt"
        repeats = (
            place == standing.place and post is self._keeper and (not self.decision or grade == self.decision.grade)
        )
        self._keeper, self._supported_at = post, at
        if place != "door":
            standing.went_in = place == "inside"
        if place == "inside":
            standing.out_at, self.silences.spans = -inf, ()
        elif place == "outside" and estimator.is_clear:
            standing.out_at = at
        if repeats and estimator.at < self._decided_at + REPEAT_S:
            return
        standing.place, standing.post = place, post.name
        self._decided_at = max(self._decided_at, estimator.at)
        since = min(estimator.since, self._decided_at)
        why, unheard = estimator.evidence(), self.silences.witnessed_by(post)
        self.decision = Decision(self.tag, place, self._decided_at, since, post.name, post.via, why, grade, unheard)
        decisions.append(self.decision)
