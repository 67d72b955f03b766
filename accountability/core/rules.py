"""The rules for one member. The numbers are those of docs/rules.md.

Everything that bears on a member passes through `apply` in the order in which it happened, not in which it arrived
(rule 2). Rule 11 is in stints.py, and the status itself is `Facts.status`.
"""

from accountability.core import clocks, events, stints
from accountability.core import happenings as h
from accountability.core.commands import Place
from accountability.core.facts import NOT_OUT, Basis, Call, Evidence, Facts, Miscount, is_badge
from accountability.core.scope import Assignment, Order, Par
from policies.schema import Policy

CHECKED_IN = "checked in at the command post"


def apply(f: Facts, what: h.Happening, at: float, policy: Policy) -> None:
    match what:
        case events.TagPlaced():
            _tag_heard(f, what, policy)
        case events.TagFellSilent():
            if stints.may_lapse(f):
                stints.reopen(f)
        case events.TagMarkedLost(tag=tag):
            stints.lose(f, tag, at)
        case events.TagIssued(tag=tag):
            f.lost -= {tag}
        case h.Sent():
            _sent(f, what, at, policy)
        case events.PlacedByHand(place=place):
            _placed(f, place, at, f"placed {'in a doorway' if place == 'door' else place} by hand", policy)
        case h.Counted():
            _counted(f, what, at, policy)
        case h.LeftBehind():
            f.flags.setdefault("left_behind", what.alert_at)
        case Miscount():  # rules 5 and 12
            f.miscount, f.flags["miscount"] = what, at
            if what.counted < what.expected or what.trouble:
                _doubt_the_count(f)
        case events.Confirmed():
            said_out = f.flags.get("conflict", -1) >= (f.sent_in.at if f.sent_in else 0)
            _named(f, at, "confirmed by name", "said to be outside" if said_out or _is_called_out(f) else None)
        case events.CheckedIn():
            _named(f, at, CHECKED_IN, CHECKED_IN)
        case events.Transported():
            f.flags.pop("mayday", None)
            _named(f, at, f"taken to {what.to}", f"taken to {what.to}")
        case events.ReportedMissing():
            f.flags.setdefault("missing", at)
            _doubt_the_count(f)
        case events.MaydayDeclared() | events.MaydayUpdated():
            f.flags.setdefault("mayday", at)
        case h.MaydayEnded():
            _mayday_ended(f, what.says, at, policy)
        case events.RitRecalled():
            _end_licence(f, at, policy)
        case h.Joined():
            f.role = what.role
        case h.Left():
            if what.overrules:
                stints.say(f, "outside", at, "taken off the board")
            f.role = f.call = f.assignment = f.answer = f.miscount = None
            f.rest_since = at if f.rest_since is None else f.rest_since
            f.flags.clear()
        case events.TimeRanOut():
            if f.call and f.call.due_at is not None and f.call.due_at <= at:
                _stop_clock(f, at)
        case events.AirRead() | events.CylindersChanged():
            clocks.apply(f, what, at, policy)
        case _:
            _on_the_whole_scene(f, what, at, policy)
    stints.settle(f, at)
    _take_in(f, at, policy)
    _hold(f, at)
    stints.follow_assignment(f, at, policy)
    clocks.enter_rehab(f, at, policy)


def _on_the_whole_scene(f: Facts, what: h.Happening, at: float, policy: Policy) -> None:
    match what:
        case Par():
            _par_opened(f, what, at, policy)
        case events.ParEnded():  # rule 6: whoever has not answered stays flagged
            f.scene = f.scene._replace(par_open=False)
            if f.call and not f.call.rescue:
                _stop_clock(f, at)
        case h.OrdersEnded(orders=ended):
            f.scene = f.scene._replace(orders=tuple(order for order in f.scene.orders if order not in ended))
            f.ordered_out = tuple(order for order in f.ordered_out if order not in ended)
        case h.Searching(on=on):
            f.scene = f.scene._replace(searching=on)
            sent_at = f.assignment.at if f.assignment else 0
            if not on and any(s.rescue and (s.ended_at is None or s.began_at >= sent_at) for s in f.stints):
                _end_licence(f, at, policy)
        case h.Defensive(on=on):
            f.scene = f.scene._replace(defensive_since=at if on else None)
        case events.GapFound():  # rule 13
            was_accounted = f.accounted
            if stints.may_lapse(f):
                stints.reopen(f)
            f.scene = f.scene._replace(evidence_from=at)
            calling = f.scene.par_open or f.ordered_out
            f.sighting, f.answer = None, None if what.commands_lost or (calling and f.tags) else f.answer
            if was_accounted and not f.accounted and calling:
                f.call = Call(at + _time_to_answer_s(f, policy))


# Who is called


def _par_opened(f: Facts, par: Par, at: float, policy: Policy) -> None:
    """Rule 8: a new PAR clears no flag, and buys no time for someone who is already ordered out."""
    owed, call = bool(f.call and f.owed), f.call
    earlier = call.due_at if call and not f.accounted and (f.ordered_out or call.rescue) else None
    orders = (*f.scene.orders, par.order) if par.order else f.scene.orders
    f.scene = f.scene._replace(par=par, par_open=True, evidence_from=at, orders=orders)
    f.call = f.answer = f.sighting = None
    if par.order and par.order.is_evacuation and _reaches(par.order, f) and (f.stint or f.sent_in):
        _end_licence(f, at, policy)
    if par.order and not par.order.given.leave and f.is_within(par.order.scope):
        stints.move(f, par.order.report_to)
    _take_in(f, at, policy, owed)
    if f.call and f.call.due_at is not None:
        f.call = Call(min(f.call.due_at, earlier or f.call.due_at), rescue=bool(f.stint and f.rescuing))


def _take_in(f: Facts, at: float, policy: Policy, owed: bool = False) -> None:
    """Rule 3: the standing orders and the open PAR take in whoever comes within their scope."""
    scene = f.scene
    f.ordered_out += tuple(order for order in scene.orders if order not in f.ordered_out and _reaches(order, f))
    if f.call or not (scene.par and scene.par_open and f.role):
        return
    at_a_door = f.place == "door" and f.assignment is None
    flagged = f.flags.keys() - {"mayday"}  # that alone may yet be a false alarm, and needs no call to be seen
    if owed or flagged or f.ordered_out or f.to_post or at_a_door or any(map(f.is_within, scene.par.scopes)):
        f.call = Call(at + _time_to_answer_s(f, policy))


def _reaches(order: Order, f: Facts) -> bool:
    if f.sent_in and f.sent_in.at > order.at and not (f.stint and f.stint.moved_to):
        return order.given.leave and order.scope.covers(f.sent_in)  # rule 7: command has sent them elsewhere since
    return order.given.leave and f.is_within(order.scope)


def _time_to_answer_s(f: Facts, policy: Policy) -> float:
    urgent = f.ordered_out or (f.scene.par and f.scene.par.order)
    return policy.par.egress_s if urgent else policy.par.routine_answer_s


def _stop_clock(f: Facts, at: float) -> None:
    assert f.call
    f.call = f.call._replace(due_at=None)
    f.flags.setdefault("late", at)  # `_hold` lowers it for anyone who has answered


def _hold(f: Facts, at: float) -> None:
    """What must be true after anything at all."""
    if f.stint and f.must_leave:  # rule 11: nothing said of someone who is still in counts
        f.answer = None
    if not f.stint:  # rule 7: flagged until out
        f.flags.pop("reentry", None)
        f.flags.pop("left_behind", None)
    if not f.tags_not_out:
        f.flags.pop("conflict", None)
    elif f.answer and f.must_leave:  # rule 5
        f.flags.setdefault("conflict", at)
    if f.answer or f.seen:
        f.flags.pop("late", None)
    elif f.call and f.call.due_at is None and (f.must_leave or f.scene.par_open):
        f.flags.setdefault("late", at)
    elif f.role and not f.call and f.stint and f.must_leave:  # no PAR would ever time this member out
        f.flags.setdefault("reentry", at)


# Going in


def _tag_heard(f: Facts, heard: events.TagPlaced, policy: Policy) -> None:
    before, was_out = f.tags.get(heard.tag), _is_out(f)
    if not stints.hear(f, heard, policy):
        return
    if heard.place == "outside":
        stints.settle(f, heard.at)
        fresh = f.scene.par and heard.since >= f.scene.evidence_from  # rule 2
        better = not f.sighting or (f.place == "outside" and f.sighting.at < f.placed_at)
        at_post = heard.via == "command_post"
        if fresh and stints.speaks_for_member(f, heard) and (better or (at_post and f.to_post and not f.seen)):
            f.sighting = Evidence(heard.at, f"tag outside at {heard.post}", at_post)
    elif not f.stint and before and before.side == "inside" and not is_badge(heard.tag):
        f.flags.setdefault("conflict", heard.at)  # rule 5: a tag that never came out makes no entry
    elif heard.place == "inside" and (was_out or not f.stint):
        _go_in(f, heard.at, "tag", was_out, policy)


def _placed(f: Facts, place: Place, at: float, how: str, policy: Policy) -> None:
    if place == "inside":
        _go_in(f, at, "word", _is_out(f), policy)
    elif place != "outside" and f.must_leave:
        f.answer = None
    stints.say(f, place, at, how)
    f.flags.pop("conflict", None)


def _sent(f: Facts, sent: h.Sent, at: float, policy: Policy) -> None:
    if sent.to.clear and f.stint and f.rescuing:
        _end_licence(f, at, policy)
    f.assignment = to = sent.to
    if f.flags.get("left_behind", at) > at and (to.clear or (f.where and f.where.is_at(to))):
        del f.flags["left_behind"]  # they have caught up before it came to an alert
    if not policy.places.is_rehab(to.division):
        clocks.leave_rehab(f, at, policy)
    if to.clear:  # rule 11: it confirms nobody and clears no flag
        if sent.says_out and f.place != "outside" and not (f.tags_not_out or f.flags):
            stints.say(f, "outside", at, "said to be outside")
        return
    f.ordered_out = tuple(order for order in f.ordered_out if f.astray or order.scope.covers(to))  # rule 7
    _take_in(f, at, policy)
    if not f.stint or _may_rescue(f, to):
        _go_in(f, at, "assignment", _is_out(f), policy)
    elif f.rescuing:
        _end_licence(f, at, policy)


def _is_out(f: Facts) -> bool:
    """Before a stint begins; or during one, for a crew that is sent and is still heard in the yard."""
    if f.stint:
        return f.sighting is not None and not any(state.side == "inside" for state in f.tags_not_out.values())
    sides = [state.side for state in f.tags.values()]
    return bool(f.stints or f.answer or "outside" in sides or (f.word and f.word.place == "outside"))


def _may_rescue(f: Facts, to: Assignment | None) -> bool:
    """Rule 7: the licence never covers a member who is already owed."""
    if not (to and to.rescue and f.scene.searching):
        return False
    if (stint := f.stint) is None or stint.rescue:
        return f.rescuing
    known_well = not f.ordered_out or bool(f.call and f.call.heard_from) or bool(stint.sent and stint.sent.rescue)
    return known_well and not f.flags


def _go_in(f: Facts, at: float, rests_on: Basis, was_out: bool, policy: Policy) -> None:
    """Rule 7: going back in undoes it."""
    defensive_since, was_in = f.scene.defensive_since, f.stint is not None
    unsent = defensive_since is not None and not was_in and not (f.sent_in and f.sent_in.at >= defensive_since)
    known_entry = was_out or (not was_in and (rests_on == "assignment" or not f.scene.par_open))
    rescue, was_seen = _may_rescue(f, f.assignment), f.seen
    stints.begin(f, at, rests_on, policy)
    stints.license(f, rescue)
    if not was_in:
        f.flags.pop("conflict", None)  # the doubt in the doorway is settled
    if rescue and (f.call or f.ordered_out):
        f.answer, f.call = None, Call(at + policy.par.routine_answer_s, rescue=True)
    elif not rescue and known_entry and (f.ordered_out or unsent):
        f.flags.setdefault("reentry", at)
    elif was_seen and f.call and f.call.due_at is None and f.scene.par_open:
        f.call = Call(at + policy.par.routine_answer_s)  # the time ran out while they were in plain sight


def _end_licence(f: Facts, at: float, policy: Policy) -> None:
    was_working = f.stint and f.rescuing
    stints.license(f, False)
    if f.assignment and (f.sent_in or was_working):
        f.assignment = f.assignment._replace(rescue=False)
    if was_working and f.ordered_out and f.call and not f.flagged:
        f.answer, f.call = None, Call(at + policy.par.egress_s, rescue=True)


# What people say


def _is_called_out(f: Facts) -> bool:
    """Under an order to leave, an answer means "out", unless it is a rescuer's at work."""
    return bool(f.ordered_out) and not (f.rescuing and f.place in NOT_OUT)


def _counted(f: Facts, count: h.Counted, at: float, policy: Policy) -> None:
    """Rule 5: a report means what it says."""
    # For someone who was left behind, it comes from wherever the company has been sent since.
    moved_on = "left_behind" in f.flags and f.assignment != f.where
    out = count.says == "out" or (count.says == "nothing" and (not f.sent_in if moved_on else _is_called_out(f)))
    if count.numbered:
        f.flags.pop("miscount", None)
        if not (out or f.must_leave):
            f.flags.pop("left_behind", None)
    if out and not all(tag.doubt for tag in f.tags_not_out.values()):
        f.flags.setdefault("conflict", at)
        return
    if f.searched_for:
        return
    if out:
        stints.say(f, "outside", at, "said to be outside")
    elif count.says == "not out" and f.must_leave and not f.stint:
        _take_back_count(f, f.scene.evidence_from)
    elif count.says == "in" and not (f.stint or f.at_pump):
        _placed(f, "inside", at, "said to be inside", policy)
    elif count.says in ("in", "not out") and f.stint:
        f.flags.pop("conflict", None)
    if count.says == "in":
        stints.move(f, count.position)
    if f.call:
        f.call = f.call._replace(heard_from=True)
    stayed_out = f.place == "outside" and not (f.stints and (f.stints[-1].ended_at or 0) >= f.scene.evidence_from)
    if out or not f.must_leave or (count.says == "unsure" and (f.seen or stayed_out)):
        f.answer = f.answer if f.answer and f.answer.in_person else Evidence(at, count.how, in_person=False)


def _doubt_the_count(f: Facts) -> None:
    """Rule 12: someone may be missing after all."""
    if f.must_leave or f.answer:
        _take_back_count(f, f.answer.at if f.answer else f.scene.evidence_from)


def _take_back_count(f: Facts, since: float) -> None:
    """With whatever, since then, brought the member out on a crew's word alone."""
    if f.answer and f.answer.in_person:
        return
    if f.stints and f.stints[-1].ended_by == "word" and (f.stints[-1].ended_at or 0) >= since:
        stints.reopen(f)
    f.answer = None


def _named(f: Facts, at: float, how: str, out: str | None) -> None:
    """`out` is what places the member outside, if anything does."""
    if out:
        stints.say(f, "outside", at, out)
    f.answer = Evidence(at, how, in_person=True)
    for flag in ("missing", "reentry", "conflict", "miscount", "left_behind"):
        f.flags.pop(flag, None)


def _mayday_ended(f: Facts, says: h.Saying | None, at: float, policy: Policy) -> None:
    f.flags.pop("mayday", None)
    if says is None:
        return  # a false alarm: the member is as before
    _take_in(f, at, policy, owed=True)
    if says == "out" or (not f.tags_not_out if says == "nothing" else f.place == "outside"):
        _named(f, at, "mayday resolved", "said to be outside")
    else:
        f.flags.pop("missing", None)
        f.answer = None
