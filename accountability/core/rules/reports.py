"""Rules 4, 5 and 12: what a person's word does for a member."""

from accountability.core import happenings as h
from accountability.core.facts import NOT_OUT, Counted, Facts, Miscount
from accountability.core.rules import calls, clocks, entering, flags, status, stints
from accountability.core.scope import ZONE_NAMES, Assignment
from policies.schema import Policy, Zone

CHECKED_IN = "checked in at the command post"
SAID_OUTSIDE = "said to be outside"


# Head counts


def counted(f: Facts, count: Counted, at: float, policy: Policy) -> None:
    """A right count. It does not speak for a member whose tag disagrees, or who is being searched for."""
    if count.numbered:
        f.notes.add("counted rightly", at)
    if count.numbered and count.says != "out" and not status.must_leave(f):
        f.notes.add("caught up", at)
    if count.says == "out" and not all(state.doubt for state in f.tags_not_out.values()):
        dispute(f, at)
        f.notes.add("counted out ahead of the tag", at)
        f.last_count_ahead = count
    elif not status.is_searched_for(f):
        _place_by_count(f, count, at, policy)
        _answer_by_count(f, count, at)
    elif count.says == "in" and count.zone and f.stint is None:  # it answers nothing, but bad news always counts
        _report_from_inside(f, count.position, count.zone, at, policy)


def _place_by_count(f: Facts, count: Counted, at: float, policy: Policy) -> None:
    if count.says in ("in", "leaving") and f.stint:
        f.notes.add("said to be inside", at)
    if count.says == "out":
        _come_out(f, count, at, policy)
    elif count.says == "leaving" and f.stint is None and status.must_leave(f):
        _take_back_count(f, f.scene.evidence_from, at)
    elif count.says == "in" and count.zone:
        _report_from_inside(f, count.position, count.zone, at, policy)
    elif count.says == "in":
        if f.stint is None and not f.at_pump:
            entering.place_by_word(f, "inside", at, "said to be inside", policy)
        stints.head_for(f, count.position, count.alias)


def _answer_by_count(f: Facts, count: Counted, at: float) -> None:
    """Under an order to leave, only a count from outside confirms."""
    if f.call:
        f.call = f.call._replace(heard_from=True)
    if status.must_leave(f) and count.says not in ("out", "still out"):
        return
    earlier = status.answer(f)
    if earlier is None or not earlier.in_person:
        f.notes.add("answered", at, count.how)


def _come_out(f: Facts, count: Counted, at: float, policy: Policy) -> None:
    """A count that states its zone also puts the crew there: at the place that it names, or else where it was told."""
    stints.say(f, "outside", at, SAID_OUTSIDE)
    was = f.assignment
    if count.zone is None or f.at_pump:
        return
    if was and was.zone == count.zone and count.position in (None, was.division):
        return
    mustering = (order.given.report_to for order in reversed(f.ordered_out))
    place = count.position or next(filter(None, mustering), ZONE_NAMES[count.zone])
    if was and was.clear:
        f.assignment = was.moved(place, count.zone, at)
    else:
        f.assignment = Assignment(place, "", at, count.zone, rescue=was is not None and was.rescue)
    f.waiting_since = at
    clocks.leave_rehab(f, at, policy)


def _report_from_inside(f: Facts, position: str | None, zone: Zone, at: float, policy: Policy) -> None:
    to = _place_reported(f, position, zone, at)
    into_withdrawn_place = to is not None and entering.is_withdrawn(f, to) and not status.is_rescuer(f)
    if f.stint is None:
        f.assignment = to or f.assignment
        entering.place_by_word(f, "inside", at, "said to be inside", policy)
    elif to and not status.is_astray(f):
        if f.sent_in:  # a crew that has been told to come out is still to do so
            f.assignment = to
        stints.move(f, to, policy)
    else:
        return
    if to:
        f.waiting_since = at
        f.notes.add("sent into a withdrawn place" if into_withdrawn_place else "reported from elsewhere", at)


def _place_reported(f: Facts, position: str | None, zone: Zone, at: float) -> Assignment | None:
    """None if the report adds nothing to where the board has the member in the building."""
    known = (f.stint and f.stint.sent) or f.sent_in
    if known and f.sent_in and position is None and f.sent_in.zone == zone != known.zone:
        return f.sent_in._replace(at=at, since_s=0)  # the crew has got to where it was sent
    if known is None:
        if position is None and zone == "hazard":
            return None
        is_rescue_crew = f.assignment is not None and f.assignment.rescue
        return Assignment(position or ZONE_NAMES[zone], "", at, zone, is_rescue_crew, way="indoors")
    if known.zone == zone and position in (None, known.division):
        return None
    return known.moved(position or known.division, zone, at)


def heard_inside(f: Facts, heard: h.HeardInside, at: float, policy: Policy) -> None:
    """Such a report may move a member nearer to the fire, and never further from it."""
    if status.is_searched_for(f) and (f.stint or not heard.is_all_there):
        return
    if f.stint is None or (heard.zone == "hazard" and heard.is_all_there):
        _report_from_inside(f, heard.position, heard.zone, at, policy)


def miscounted(f: Facts, miscount: Miscount, at: float) -> None:
    f.notes.add("counted wrongly", at)
    f.last_miscount = miscount
    if miscount.counted < miscount.expected or miscount.trouble:
        _doubt_the_count(f, at)


def reported_missing(f: Facts, at: float) -> None:
    f.notes.add("reported missing", at)
    _doubt_the_count(f, at)


def _doubt_the_count(f: Facts, at: float) -> None:
    """Rule 11: someone may be missing after all, so the count before this is taken back."""
    if earlier := status.answer(f):
        _take_back_count(f, earlier.at, at)
    elif status.must_leave(f):
        _take_back_count(f, f.scene.evidence_from, at)


def _take_back_count(f: Facts, since: float, at: float) -> None:
    """With it goes whatever has brought the member out since then, if that was only a crew's word."""
    earlier = status.answer(f)
    if earlier and earlier.in_person:
        return
    if f.stints and f.stints[-1].ended_by == "word" and f.was_in_since(since):
        stints.reopen(f, at)
    f.notes.add("count doubted", at)


# Tags that disagree


def dispute(f: Facts, at: float) -> None:
    if not flags.has(f, "conflict"):
        f.notes.add("tag disagreed", at)


def weigh_against_tags(f: Facts, at: float, policy: Policy) -> None:
    """After anything at all. Rule 11: nothing that is said of someone who has yet to come out counts."""
    if status.must_leave(f) and status.answer(f):
        if f.stint:
            f.notes.add("still inside", at)
        elif f.tags_not_out:
            dispute(f, at)
    if flags.has(f, "conflict") and not f.tags_not_out:
        _tags_came_out(f, at, policy)


def _tags_came_out(f: Facts, at: float, policy: Policy) -> None:
    """An officer may count the crew as it reaches the door, a few seconds before its tags are heard to leave."""
    count = f.last_count_ahead
    given = f.notes.last(
        "counted out ahead of the tag",
        unless_then=("tags came out", "PAR opened", "counted wrongly", "stint began", "tag lost", "sightings lost"),
    )
    f.notes.add("tags came out", at)
    if count and given and f.stint is None and at - given.at < count.waits_s:
        counted(f, count, at, policy)


# Members by name


def confirmed(f: Facts, at: float) -> None:
    """It places the member outside where that is what was asked: under an order to leave, or in a conflict."""
    disputed_at = flags.FLAGS["conflict"](f)
    sent_in_at = f.sent_in.at if f.sent_in else 0
    if is_called_out(f) or (disputed_at is not None and disputed_at >= sent_in_at):
        stints.say(f, "outside", at, SAID_OUTSIDE)
    _name(f, at, "confirmed by name")


def is_called_out(f: Facts) -> bool:
    """Under an order to leave, an answer means "out", unless it is from a rescuer at work."""
    return bool(f.ordered_out) and not (status.is_rescuer(f) and f.place in NOT_OUT)


def seen_outside(f: Facts, at: float, how: str) -> None:
    stints.say(f, "outside", at, how)
    _name(f, at, how)


def checked_in(f: Facts, at: float) -> None:
    f.notes.add("checked in", at)
    seen_outside(f, at, CHECKED_IN)


def _name(f: Facts, at: float, how: str) -> None:
    f.notes.add("named", at)
    f.notes.add("answered", at, how, in_person=True)


# Maydays


def caller_placed(f: Facts, division: str, at: float, policy: Policy) -> None:
    """Rule 11: the caller knows better than the board."""
    known = (f.stint and f.stint.sent) or f.sent_in or Assignment(division, "", at, "hazard")
    stints.move(f, known.moved(division, "hazard", at), policy)


def mayday_ended(f: Facts, ended: h.MaydayEnded, at: float, policy: Policy) -> None:
    """Rule 4: it confirms the member only if the officer says that they are out."""
    f.notes.add("mayday ended", at, ended.mayday)
    if ended.ending == "false alarm":
        return
    calls.take_in(f, at, policy, is_owed=True)
    if ended.ending == "out":
        stints.say(f, "outside", at, SAID_OUTSIDE)
        _name(f, at, "mayday resolved")
    else:
        f.notes.add("found", at)
        f.notes.add("still inside", at)
