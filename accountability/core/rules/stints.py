"""Rule 11: a stint is a member's stay in the building. This is how one begins and ends, and the place that follows."""

from typing import Any

from accountability.core.commands import Place
from accountability.core.facts import NOT_OUT, Basis, Facts, Fix, Stint
from accountability.core.rules import clocks, status
from accountability.core.scope import Assignment
from policies.schema import Policy


def begin(f: Facts, at: float, rests_on: Basis, policy: Policy) -> None:
    """The member is where they were last sent. For someone who is in already, only an assignment changes that."""
    under_way = f.stint
    if under_way and rests_on != "assignment":
        stint = Stint(under_way.sent, at, rests_on, times_told=under_way.times_told)
    else:
        sent = f.sent_in
        head_start_s = sent.since_s if sent and sent.at == at else 0
        stint = Stint(sent, at, rests_on, times_told=f.times_told, head_start_s=head_start_s)
    _add(f, stint, policy)


def move(f: Facts, to: Assignment, policy: Policy) -> None:
    """The member has been heard from at this place, wherever they were sent."""
    rests_on = f.stint.rests_on if f.stint else "word"
    _add(f, Stint(to, to.at, rests_on, times_told=f.times_told), policy)


def _add(f: Facts, stint: Stint, policy: Policy) -> None:
    if under_way := f.stint:
        amend(f, ended_at=stint.began_at, ended_by=stint.rests_on)
        stint = stint._replace(rescue=under_way.rescue)
    else:
        f.notes.add("went in", stint.began_at)
    f.stints += (stint,)
    f.notes.add("stint began", stint.began_at)
    if stint.zone == "hazard":
        clocks.leave_rehab(f, stint.began_at - stint.head_start_s, policy)


def amend(f: Facts, **changes: Any) -> None:
    f.stints = (*f.stints[:-1], f.stints[-1]._replace(**changes))


def head_for(f: Facts, place: str | None, alias: str | None) -> None:
    """The member may be at this place by now, and may still be where they were."""
    if f.stint and place and not status.is_astray(f):
        building = f.where.building if f.where else None
        amend(f, moved_to=Assignment(place, "", f.stint.began_at, f.stint.zone, building=building, alias=alias))


def follow_assignment(f: Facts, at: float, policy: Policy) -> None:
    """A crew that is moved is where it was sent. A member who is owed stays where they were last known to be."""
    stint = f.stint
    if stint is None or f.sent_in is None:
        return
    has_been_moved = stint.times_told < f.times_told
    if stint.sent is None or (has_been_moved and not status.is_owed(f)):
        begin(f, at, "assignment", policy)


def say(f: Facts, place: Place, at: float, how: str) -> None:
    """A person's word stands over every tag that disagrees, until that tag is heard again."""
    f.word = Fix(place, at, how)
    for tag, state in f.tags.items():
        if state.fix.place in NOT_OUT and place not in (state.fix.place, "inside"):
            stepped_out = state.fix.place == "door" and place == "outside"
            f.tags[tag] = state._replace(overruled=True, side="outside" if stepped_out else state.side)
    if place == "outside" and f.stint:
        amend(f, ended_at=at, ended_by="word")
    if place == "outside" and f.stints:
        amend(f, lapses=False)


def may_lapse(f: Facts) -> bool:
    """Only a loud tag has the member outside, and they are still assigned inside."""
    return bool(f.stints and f.stints[-1].lapses and f.sent_in and f.role)


def lapse(f: Facts, at: float) -> None:
    if may_lapse(f):
        reopen(f, at)


def reopen(f: Facts, at: float) -> None:
    """What ended the last stint has been taken back."""
    amend(f, ended_at=None, ended_by=None, lapses=False)
    f.notes.add("stint reopened", at)
    f.notes.add("stint began", at)
    f.rest_since = None


def settle(f: Facts, at: float) -> None:
    """The place keeps its time until it changes."""
    if (place := latest_fix(f).place) != f.place:
        f.place, f.placed_at = place, at


def latest_fix(f: Facts) -> Fix:
    """The member's place, with the time of the evidence for it. The least safe of those that still stand wins."""
    tags_not_out = [state.fix for state in f.tags_not_out.values()]
    if inside := [fix for fix in tags_not_out if fix.place == "inside"]:
        return max(inside, key=_time)
    if stint := f.stint:
        return max(_fixes_during(stint, [*tags_not_out, f.word]), key=_time)
    return max(tags_not_out or _fixes_outside(f) or [Fix("unknown", 0, "")], key=_time)


def _fixes_during(stint: Stint, fixes: list[Fix | None]) -> list[Fix]:
    went_in = Fix("inside", stint.began_at, "sent in" if stint.rests_on == "assignment" else "went in")
    since = [fix for fix in fixes if fix and fix.place != "outside" and fix.at >= stint.began_at]
    return [*since, went_in]


def _fixes_outside(f: Facts) -> list[Fix]:
    fixes = [state.fix for tag, state in f.tags.items() if state.fix.place == "outside" and tag not in f.lost]
    if f.word and (f.word.place != "inside" or not f.stints):
        fixes.append(f.word)
    if f.stints:
        fixes.append(Fix("outside", f.stints[-1].ended_at or 0, "came out"))
    return fixes


def _time(fix: Fix) -> float:
    return fix.at
