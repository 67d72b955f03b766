"""Rules 3, 6, 8 and 13: whom an order or a PAR calls, and how long they have to answer."""

from accountability.core.events import GapFound
from accountability.core.facts import Call, Facts
from accountability.core.rules import flags, rescue, status, stints
from accountability.core.scope import Order, Par
from policies.schema import Policy


def par_opened(f: Facts, par: Par, at: float, policy: Policy) -> None:
    """Rule 8: a new PAR clears no flag, and buys no time for someone who is already ordered out."""
    was_owed, earlier_due_at = f.call is not None and status.is_owed(f), _deadline_that_carries_over(f)
    orders = (*f.scene.orders, par.order) if par.order else f.scene.orders
    f.scene = f.scene._replace(par=par, par_open=True, evidence_from=at, orders=orders)
    f.notes.add("PAR opened", at)
    f.call = None
    if par.order:
        _order_given(f, par.order, policy)
    take_in(f, at, policy, was_owed)
    if (due_at := f.due_at) is not None:
        is_at_a_rescue = f.stint is not None and f.stint.rescue
        f.call = Call(min(due_at, earlier_due_at or due_at), rescue=is_at_a_rescue)


def _deadline_that_carries_over(f: Facts) -> float | None:
    if f.call is None or status.is_accounted_for(f):
        return None
    return f.call.due_at if f.ordered_out or f.call.rescue else None


def _order_given(f: Facts, order: Order, policy: Policy) -> None:
    if order.is_evacuation and _orders_out(order, f) and (f.stint or f.sent_in):
        rescue.recall(f, order.at, policy)
    if not order.given.leave and f.is_within(order.scope):
        stints.head_for(f, order.given.report_to, order.given.report_to_alias)


def take_in(f: Facts, at: float, policy: Policy, is_owed: bool = False) -> None:
    """Rule 3: the standing orders and the open PAR take in whoever comes within their scope."""
    for order in f.scene.orders:
        if order not in f.ordered_out and _orders_out(order, f):
            f.ordered_out += (order,)
    if f.call and status.is_excused(f):
        f.call = None
    elif f.call is None and f.scene.par_open and f.role and _is_called(f, is_owed):
        f.call = Call(at + _time_to_answer_s(f, policy))


def _is_called(f: Facts, is_owed: bool) -> bool:
    if status.is_excused(f):
        return False
    if is_owed or f.ordered_out or status.is_due_at_post(f):
        return True
    if f.place == "door" and f.assignment is None:
        return True
    if flags.raised(f).keys() - {"mayday"}:  # a mayday alone may yet be a false alarm, and shows without a call
        return True
    return f.scene.par is not None and any(f.is_within(scope) for scope in f.scene.par.scopes)


def _orders_out(order: Order, f: Facts) -> bool:
    if not order.given.leave:
        return False
    may_be_elsewhere = f.stint is not None and f.stint.moved_to is not None
    if f.sent_in and f.sent_in.at > order.at and not may_be_elsewhere:
        return order.scope.covers(f.sent_in)  # rule 7: command has sent them somewhere since the order
    return f.is_within(order.scope)


def _time_to_answer_s(f: Facts, policy: Policy) -> float:
    urgent = f.ordered_out or (f.scene.par and f.scene.par.order)
    return policy.par.egress_s if urgent else policy.par.routine_answer_s


def time_passed(f: Facts, at: float) -> None:
    if f.due_at is not None and f.due_at <= at:
        _stop_clock(f, at)


def par_ended(f: Facts, at: float) -> None:
    """Rule 6: whoever has not answered stays flagged."""
    f.scene = f.scene._replace(par_open=False)
    if f.call and not f.call.rescue:
        _stop_clock(f, at)


def _stop_clock(f: Facts, at: float) -> None:
    assert f.call
    f.call = f.call._replace(due_at=None)
    if not status.has_evidence(f):
        f.notes.add("time ran out", at)


def orders_ended(f: Facts, ended: tuple[Order, ...]) -> None:
    f.scene = f.scene._replace(orders=tuple(order for order in f.scene.orders if order not in ended))
    f.ordered_out = tuple(order for order in f.ordered_out if order not in ended)


def gap_found(f: Facts, gap: GapFound, at: float, policy: Policy) -> None:
    """Rule 13: what the gap may have hidden no longer counts, and there is a fresh time to answer."""
    was_accounted_for = status.is_accounted_for(f)
    is_being_called = f.scene.par_open or bool(f.ordered_out)
    stints.lapse(f, at)
    f.scene = f.scene._replace(evidence_from=at)
    f.notes.add("sightings lost", at)
    if gap.commands_lost or (is_being_called and f.tags):
        f.notes.add("answers lost", at)
    if was_accounted_for and is_being_called and not status.is_accounted_for(f):
        f.call = Call(at + _time_to_answer_s(f, policy))


def note_who_is_overdue(f: Facts, at: float) -> None:
    """After anything at all: evidence answers for a late member, and losing it after the time is up makes one."""
    is_late = flags.has(f, "late")
    if is_late and status.has_evidence(f):
        f.notes.add("accounted for", at)
    if f.call is None:
        # With no PAR open, no clock would ever run out on someone who is found inside under an order.
        if status.must_leave(f) and f.role and f.stint and not flags.has(f, "reentry"):
            f.notes.add("went in unsent", at)
    elif f.call.due_at is None and not is_late:
        is_still_asked = f.scene.par_open or status.must_leave(f)
        if is_still_asked and not status.has_evidence(f):
            f.notes.add("time ran out", at)
