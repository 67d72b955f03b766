"""Rule 7: a rescue crew may go in, or stay in, under an order to leave, for as long as someone is owed."""

from accountability.core.facts import Call, Facts
from accountability.core.rules import flags, status, stints
from policies.schema import Policy


def may_go(f: Facts) -> bool:
    """Whether this member goes in as a rescuer. Someone who is already owed never does."""
    if not (f.assignment and f.assignment.rescue and f.scene.searching):
        return False
    stint = f.stint
    if stint is None or stint.rescue:
        return status.is_rescuer(f)
    if flags.raised(f):
        return False
    has_been_counted = f.call is not None and f.call.heard_from
    stood_by_inside = stint.sent is not None and stint.sent.rescue
    return not f.ordered_out or has_been_counted or stood_by_inside


def start_clock(f: Facts, at: float, policy: Policy) -> None:
    """A rescuer is `waiting` again, on a clock that runs whatever becomes of the PAR."""
    f.notes.add("sent to a rescue", at)
    f.call = Call(at + policy.par.routine_answer_s, rescue=True)


def recall(f: Facts, at: float, policy: Policy) -> None:
    """The member is no longer a rescuer, and has the usual time to obey any order that stands."""
    was_at_work = f.stint is not None and f.stint.rescue
    if was_at_work:
        stints.amend(f, rescue=False)
    if f.assignment and (f.sent_in or was_at_work):
        f.assignment = f.assignment._replace(rescue=False)
    if was_at_work and f.ordered_out and f.call and not status.is_unaccounted(f):
        f.notes.add("recalled", at)
        f.call = Call(at + policy.par.egress_s, rescue=True)


def search_changed(f: Facts, on: bool, at: float, policy: Policy) -> None:
    f.scene = f.scene._replace(searching=on)
    sent_at = f.assignment.at if f.assignment else 0
    took_part = any(stint.rescue and (stint.ended_at is None or stint.began_at >= sent_at) for stint in f.stints)
    if took_part and not on:
        recall(f, at, policy)


def is_sought(f: Facts) -> bool:
    """Whether this member is a reason for a rescue crew to be inside."""
    is_at_risk = bool(f.ordered_out or flags.raised(f))
    if f.role is None or not is_at_risk or not status.is_owed(f):
        return False
    is_in_rescue_crew = f.assignment is not None and f.assignment.rescue
    if not is_in_rescue_crew or flags.has(f, "mayday", "missing", "miscount"):
        return True
    if flags.has(f, "reentry"):
        return False  # a rescue crew does not make its own reason by going in
    has_yet_to_leave = bool(f.ordered_out) and f.stint is not None and not f.stint.rescue
    return has_yet_to_leave or flags.has(f, "late")
