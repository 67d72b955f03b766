"""What the rest of the system has been told of one tag, so that judging again says only what is new."""

from bisect import bisect_right
from dataclasses import replace
from math import inf
from typing import NamedTuple

from accountability.tracking.decision import Decision, Grade, Span
from accountability.tracking.standing import Place

MOST_CHANGES = 256
SHARED = "two devices send this id"


class _Gist(NamedTuple):
    place: Place | None
    grade: Grade = "middling"
    unheard: Span | None = None


def _gist(decision: Decision) -> _Gist:
    return _Gist(decision.place, decision.grade, decision.unheard)


class Told:
    def __init__(self, tag: str) -> None:
        self._gist = _Gist(None)
        self.at = -inf
        self._tag, self._post = tag, ""
        self._restored_at = -inf
        self.shared = False
        self._changes: list[tuple[float, _Gist]] = []

    @property
    def place(self) -> Place | None:
        return self._gist.place

    def restore(self, place: Place, at: float, post: str) -> None:
        self._note(_Gist(place), at, post)
        self._restored_at = at

    def share(self, at: float) -> list[Decision]:
        """Two devices send this tag. One that is heard outside may not be the one that went in, so it is never out."""
        self.shared = True
        at = max(at, self.at)
        doubt = Decision(self._tag, "door", at, at, self._post, "portal", SHARED)
        return self._news([doubt]) if self.place == "outside" else []

    def tell(self, decisions: list[Decision]) -> list[Decision]:
        """Decisions that follow from the last ones told."""
        return self._news([decision for decision in decisions if decision.at > self._restored_at])

    def retell(self, decisions: list[Decision], last: Decision | None) -> list[Decision]:
        """Decisions that replace some of those told. `last` is the one that now stands, however old."""
        missed = []
        for decision in decisions:
            if self.shared and decision.place == "outside":
                continue
            if decision.at < self.at and self._differs(decision, self._gist_at(decision.at), decision.at):
                self._change(decision.at, _gist(decision))
                missed.append(decision)
        if last is None and self.place == "outside":
            why = "late sightings put this exit in doubt"
            last = Decision(self._tag, "door", self.at, self.at, self._post, "portal", why)
        newer = [decision for decision in decisions if decision.at > self.at]
        return missed + self._news(newer or ([last] if last else []))

    def _news(self, decisions: list[Decision]) -> list[Decision]:
        news = []
        for found in decisions:
            decision = found
            if self.shared and found.place == "outside":
                if self.place in ("inside", "door"):
                    continue
                decision = Decision(self._tag, "door", found.at, found.since, found.post, found.via, SHARED)
            if decision.at > self.at or self._differs(decision, self._gist, self.at):
                # The listener orders by time, so a correction must not be older than what it corrects.
                news.append(decision if decision.at >= self.at else replace(decision, at=self.at))
                self._note(_gist(decision), news[-1].at, decision.post)
        return news

    def _differs(self, decision: Decision, told: _Gist, at: float) -> bool:
        return decision.place != told.place or (at > self._restored_at and _gist(decision) != told)

    def _note(self, gist: _Gist, at: float, post: str) -> None:
        if gist != self._gist_at(at):
            self._change(at, gist)
        self._gist, self.at, self._post = gist, at, post

    def _gist_at(self, at: float) -> _Gist:
        index = bisect_right(self._changes, at, key=lambda change: change[0])
        return self._changes[index - 1][1] if index else _Gist(None)

    def _change(self, at: float, gist: _Gist) -> None:
        self._changes.insert(bisect_right(self._changes, at, key=lambda change: change[0]), (at, gist))
        del self._changes[:-MOST_CHANGES]
