"""Where one member was, from when to when, and on what evidence.

This is hindsight: late evidence stands at the time that it was heard, and undone taps are left out.
"""

from bisect import bisect_right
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
from accountability.records.times import duration
from policies.schema import Zone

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
class RecordedStint:
    """An unbroken time in the building, at one place and task, with one company."""

    number: int
    unit: str | None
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
    def zone(self) -> Zone:
        """Whoever went in unsent is taken to be in the hazard zone."""
        return self.sent.zone if self.sent else "hazard"

    @property
    def work(self) -> str:
        if self.sent is None:
            return "Not assigned there"
        return f"{self.sent.work}{' (no breathing apparatus)' * (self.zone == 'hazard' and not self.sent.on_air)}"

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


@dataclass(slots=True, eq=False)
class Span:
    kind: SpanKind
    unit: str | None
    since: float
    until: float
    began: str  # such as "in by Side A"
    rests_on: Basis | None  # None for being unaccounted
    stint: RecordedStint | None
    ended: str = ""  # empty if it lasted to the end of the record
    ended_by: Ending | None = None


class _Step(NamedTuple):
    mark: Mark
    facts: Facts
    away: bool  # has left the scene
    in_zone: bool
    at: float  # the mark's, or when the member changed company after it


def trace(member: Member, came_with: str | None, end_t: float, closed: bool) -> tuple[list[Span], list[RecordedStint]]:
    spans: list[Span] = []
    stints: list[RecordedStint] = []
    place: Span | None = None
    alarm: Span | None = None
    stint: RecordedStint | None = None
    head_starts: dict[int, float] = {}
    for step in _with_changes_of_company(member, list(_steps(member))):
        at, f, unit = step.at, step.facts, member.unit_at(step.at) or came_with
        kind, basis, how = _place(step)
        sent = f.stints[-1].sent if step.in_zone else None
        ending: tuple[Ending, str] = "release" if step.away else basis, _how_it_ended(step, how)
        is_same_work = stint is not None and step.in_zone and _work(sent) == _work(stint.sent)
        if stint and not (is_same_work and unit == stint.unit):
            if is_same_work:
                ending = "assignment", f"moved to {unit}"
            elif step.in_zone:
                ending = "assignment", f"moved to {sent.location if sent else 'no assignment'}"
            stint.until, (stint.ended_by, stint.ended) = at, ending
            if stint.ended_by == "word" and (answer := status.answer(f)) and answer.at == at:
                stint.ended = answer.how  # which says whose word it was
            stint = None
        if step.in_zone and not stint:
            stints.append(stint := RecordedStint(len(stints) + 1, unit, sent, at, max(at, end_t)))
            if f.stints[-1].began_at == at:
                head_starts[stint.number] = f.stints[-1].head_start_s
        if stint and basis not in stint.rests_on:
            stint.rests_on.append(basis)

        is_same_place = place is not None and (place.kind, place.unit) == (kind, unit) and place.stint is stint
        if place and (not is_same_place or (stint and place.rests_on != basis)):
            place.until, (place.ended_by, place.ended) = at, ending
            place = None
        if kind and not place:
            spans.append(place := Span(kind, unit, at, max(at, end_t), how, basis, stint))

        unaccounted, why = status.is_unaccounted(f) and not step.away, status.evidence(f)[0]
        if alarm and not unaccounted:
            alarm.until, alarm.ended = at, why if status.is_accounted_for(f) else "no longer flagged"
            alarm = None
        elif unaccounted and not alarm:
            began = "no answer in time" if why == "none" else why
            spans.append(alarm := Span("unaccounted", unit, at, max(at, end_t), began, None, None))
    for running in (place, alarm, stint):
        if running and closed:
            running.ended_by = "close"
    for stint in reversed(stints):
        if head_start_s := head_starts.get(stint.number):
            _begin_earlier(stint, stint.since - head_start_s, stints, spans)
    lasting = (span for span in spans if span.until > span.since or span.kind != "outside")
    return sorted(lasting, key=lambda span: span.since), stints


def _begin_earlier(stint: RecordedStint, since: float, stints: list[RecordedStint], spans: list[Span]) -> None:
    """The officer said that the crew had been there a while, so wherever the board had them meanwhile was wrong."""
    first = next(span for span in spans if span.stint is stint)
    places = [span for span in spans[: spans.index(first)] if span.kind != "unaccounted"]
    earlier: list[RecordedStint | Span] = [*stints[: stint.number - 1], *places]
    for each in earlier:
        each.since, each.until = min(each.since, since), min(each.until, since)
    stint.since = first.since = since


def _with_changes_of_company(member: Member, steps: list[_Step]) -> list[_Step]:
    """A move to a company that works in the same place leaves no mark, and changes only whose work it is."""
    marked = {step.at for step in steps}
    for at, _ in member.companies:
        if at not in marked and (count := bisect_right(steps, at, key=lambda step: step.at)):
            steps.insert(count, steps[count - 1]._replace(at=at))
    return steps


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
        yield _Step(mark, f, away, not away and count > over and position <= last_open.get(count, -1), mark.at)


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
