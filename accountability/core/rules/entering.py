"""Rules 7 and 11: being sent somewhere, and going in."""

from accountability.core import happenings as h
from accountability.core.commands import Place
from accountability.core.facts import Basis, Call, Facts
from accountability.core.rules import calls, clocks, flags, rescue, status, stints
from accountability.core.scope import Assignment
from policies.schema import Policy


def send(f: Facts, sent: h.Sent, at: float, policy: Policy) -> None:
    to = sent.to
    if to.clear and f.stint and f.stint.rescue:
        rescue.recall(f, at, policy)
    into_withdrawn_place = is_withdrawn(f, to)
    if f.assignment and f.assignment.place == to.place:  # it amends the last one, and nobody has to go anywhere
        to = to._replace(way=to.way or "indoors")
        f.waiting_since = min(f.waiting_since, at - to.since_s)
    else:
        f.waiting_since = at - to.since_s
    f.assignment = f.told = to
    f.times_told += 1
    if _catches_up(f, to, at):
        f.notes.add("caught up", at)
    if not to.rest:
        clocks.leave_rehab(f, at - to.since_s, policy)
    if to.clear:
        _send_outside(f, sent, at)
    else:
        _send_in(f, to, into_withdrawn_place, policy)


def _catches_up(f: Facts, to: Assignment, at: float) -> bool:
    """Someone who was about to be flagged as left behind is joined by the crew, or told to follow it out."""
    alert_at = flags.FLAGS["left_behind"](f)
    if alert_at is None or alert_at <= at:
        return False
    return to.clear or (f.where is not None and f.where.place == to.place)


def _send_outside(f: Facts, sent: h.Sent, at: float) -> None:
    """Being told to come out does not count: it confirms nobody, clears no flag and ends no stint."""
    if not sent.named or f.place == "outside" or f.tags_not_out or flags.raised(f):
        return
    if f.stint is None or sent.ends_stint:
        stints.say(f, "outside", at, "said to be outside")


def _send_in(f: Facts, to: Assignment, into_withdrawn_place: bool, policy: Policy) -> None:
    if not status.is_astray(f):  # a withdrawn crew that command sends elsewhere is no longer under that order
        f.ordered_out = tuple(order for order in f.ordered_out if order.scope.covers(to))
    calls.take_in(f, to.at, policy)
    if f.stint and to.way is None and not to.since_s:
        f.notes.add("moved while inside", to.at)
    if f.stint is None or rescue.may_go(f):
        go_in(f, to.at, "assignment", is_known_out(f), policy)
    elif f.stint.rescue:
        rescue.recall(f, to.at, policy)
    if into_withdrawn_place and not status.is_rescuer(f):
        stints.follow_assignment(f, to.at, policy)
        f.notes.add("sent into a withdrawn place", to.at)


def is_withdrawn(f: Facts, place: Assignment) -> bool:
    """Whether an order has closed this place. Someone who has yet to leave it does not go into it."""
    has_answered = f.call is not None and f.call.heard_from
    has_yet_to_leave = f.stint is not None and not (f.stint.moved_to and has_answered)
    closing = (order for order in f.scene.orders if order.closes(place))
    return any(not (has_yet_to_leave and f.is_within(order.scope)) for order in closing)


def place_by_word(f: Facts, place: Place, at: float, how: str, policy: Policy) -> None:
    if place == "inside":
        go_in(f, at, "word", is_known_out(f), policy)
    elif place != "outside" and status.must_leave(f):
        f.notes.add("still inside", at)
    stints.say(f, place, at, how)
    f.notes.add("placed by hand", at)


def is_known_out(f: Facts) -> bool:
    """Whether anything has shown the member outside, so that being inside next means that they have gone in."""
    if f.stint:  # the crew has been sent, and is still heard in the yard
        has_tag_inside = any(state.side == "inside" for state in f.tags_not_out.values())
        return status.sighting(f) is not None and not has_tag_inside
    if f.stints or status.answer(f):
        return True
    said_outside = f.word is not None and f.word.place == "outside"
    return said_outside or any(state.side == "outside" for state in f.tags.values())


def go_in(f: Facts, at: float, rests_on: Basis, was_out: bool, policy: Policy) -> None:
    """Rule 7: going back in undoes it."""
    as_rescuer, was_seen = rescue.may_go(f), status.is_seen(f)
    is_forbidden = _is_an_entry(f, rests_on, was_out) and (bool(f.ordered_out) or _is_unsent_while_defensive(f))
    stints.begin(f, at, rests_on, policy)
    stints.amend(f, rescue=as_rescuer)
    if as_rescuer and (f.call or f.ordered_out):
        rescue.start_clock(f, at, policy)
    elif is_forbidden and not as_rescuer:
        f.notes.add("went in unsent", at)
    elif was_seen and f.call and f.call.due_at is None and f.scene.par_open:
        f.call = Call(at + policy.par.routine_answer_s)  # the time ran out while they were in plain sight


def _is_an_entry(f: Facts, rests_on: Basis, was_out: bool) -> bool:
    """A member who is first heard inside during a PAR may have been there all along."""
    if was_out:
        return True
    return f.stint is None and (rests_on == "assignment" or not f.scene.par_open)


def _is_unsent_while_defensive(f: Facts) -> bool:
    since = f.scene.defensive_since
    if since is None or f.stint:
        return False
    return f.sent_in is None or f.sent_in.at < since
