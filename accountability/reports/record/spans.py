"""Where one member was, from when to when, and on what evidence.

This is hindsight: late evidence stands at the time that it was heard, and undone taps are left out.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from accountability.core.facts import Basis, Facts
from accountability.core.happenings import Joined, Left, Sent
from accountability.core.incident import Member
from accountability.core.rules import status
from accountability.core.rules.stints import latest_fix
from accountability.core.scope import Assignment
from accountability.core.timeline import Mark
from accountability.reports.times import duration

SpanKind = Literal["inside", "door", "outside", "unaccounted"]
Ending = Literal[Basis, "release", "close"]  # by the last two, nothing says when the member came out

IN_WORDS: dict[Ending, str] = {
    "assignment": "assignment",
    "tag": "tag",
    "word": "a person's word",
    "release": "leaving the scene",
    "close": "the close",
}


def in_words(bases: Iterable[Basis]) -> str:
    return " and ".join(IN_WORDS[basis] for basis in bases)


@dataclass(slots=True)
class Stint:
    """An unbroken time in the hazard zone, at one place and task."""

    number: int
    sent: Assignment | None
    since: float
    until: float
    rests_on: list[Basis] = field(default_factory=list)
    ended_by: Ending | None = None
    ended: str = ""

    @property
    def duration_s(self) -> float:
        return self.until - self.since

    @property
    def work(self) -> str:
        if self.sent is None:
            return "Not assigned there"
        return f"{self.sent.work}{'' if self.sent.on_air else ' (no breathing apparatus)'}"

    @property
    def has_no_way_out(self) -> bool:
        """So its length is only an upper limit."""
        return self.ended_by in (None, "release", "close")

    @property
    def length(self) -> str:
        return "up to " * (self.ended_by in ("release", "close")) + duration(self.duration_s)

    @property
    def basis(self) -> str:
        return in_words(self.rests_on)

    @property
    def ending(self) -> str:
        if self.ended_by is None:
            return "still in"
        return f"{IN_WORDS[self.ended_by]}: {'no way out was recorded' if self.has_no_way_out else self.ended}"


@dataclass(slots=True)
class Span:
    kind: SpanKind
    since: float
    until: float
    began: str  # such as "in by Side A"
    rests_on: Basis | None  # None for being unaccounted
    stint: Stint | None
    ended: str = ""  # empty if it lasted to the end of the record
    ended_by: Ending | None = None


class _Step(NamedTuple):
    mark: Mark
    facts: Facts
    away: bool  # has left the scene
    in_zone: bool


def trace(member: Member, end_t: float, closed: bool) -> tuple[list[Span], list[Stint]]:
    spans: list[Span] = []
    stints: list[Stint] = []
    place: Span | None = None
    alarm: Span | None = None
    stint: Stint | None = None
    for step in _steps(member):
        at, f = step.mark.at, step.facts
        kind, basis, how = _place(step)
        sent = f.stints[-1].sent if step.in_zone else None
        ending: tuple[Ending, str] = "release" if step.away else basis, _how_it_ended(step, how)
        if stint and not (step.in_zone and _work(sent) == _work(stint.sent)):
            if step.in_zone:
                ending = "assignment", f"moved to {sent.location if sent else 'no assignment'}"
            stint.until, (stint.ended_by, stint.ended) = at, ending
            if stint.ended_by == "word" and (answer := status.answer(f)) and answer.at == at:
                stint.ended = answer.how  # which says whose word it was
            stint = None
        if step.in_zone and not stint:
            stints.append(stint := Stint(len(stints) + 1, sent, at, max(at, end_t)))
        if stint and basis not in stint.rests_on:
            stint.rests_on.append(basis)

        if place and (place.kind != kind or place.stint is not stint or (stint and place.rests_on != basis)):
            place.until, (place.ended_by, place.ended) = at, ending
            place = None
        if kind and not place:
            spans.append(place := Span(kind, at, max(at, end_t), how, basis, stint))

        unaccounted, why = status.is_unaccounted(f) and not step.away, status.evidence(f)[0]
        if alarm and not unaccounted:
            alarm.until, alarm.ended = at, why if status.is_accounted_for(f) else "no longer flagged"
            alarm = None
        elif unaccounted and not alarm:
            began = "no answer in time" if why == "none" else why
            spans.append(alarm := Span("unaccounted", at, max(at, end_t), began, None, None))
    for running in (place, alarm, stint):
        if running and closed:
            running.ended_by = "close"
    lasting = (span for span in spans if span.until > span.since or span.kind != "outside")
    return sorted(lasting, key=lambda span: span.since), stints


def _steps(member: Member) -> Iterator[_Step]:
    history = list(member.timeline.history())
    # A stint that was ended and then reopened, as when a loud tag fell silent, was never over.
    last_open = {len(f.stints): position for position, (_, f) in enumerate(history) if f.stint}
    last_joined = max((position for position, (m, _) in enumerate(history) if isinstance(m.what, Joined)), default=0)
    away, over = False, 0  # whatever stints there were on leaving are over
    for position, (mark, f) in enumerate(history):
        count = len(f.stints)
        if isinstance(mark.what, Left):
            away, over = True, count
        elif isinstance(mark.what, Joined) or (count > over and position < last_joined):
            away = False  # a tag may go back in a moment before its owner counts as back
        yield _Step(mark, f, away, not away and count > over and position <= last_open.get(count, -1))


def _place(step: _Step) -> tuple[SpanKind | None, Basis, str]:
    f = step.facts
    fix, last = latest_fix(f), f.stints[-1] if f.stints else None
    if last and step.in_zone and fix.place not in ("inside", "door"):
        return "inside", last.rests_on, fix.how if f.stint else "not known to have stayed out"
    basis: Basis = "word"
    if any(state.fix is fix for state in f.tags.values()):
        basis = "tag"
    elif last and fix is not f.word:
        basis = last.ended_by or last.rests_on
    return None if step.away or fix.place == "unknown" else fix.place, basis, fix.how


def _how_it_ended(step: _Step, how: str) -> str:
    match what := step.mark.what:
        case Left():
            return "left the scene"
        case Sent():
            return f"sent to {what.to.location}"
    return how


def _work(sent: Assignment | None) -> tuple[str, str, bool] | None:
    return sent and (sent.work, sent.zone, sent.on_air)
