"""Takes each thing that bears on a member to its rule, in the order in which they happened (rule 2)."""

from accountability.core import events
from accountability.core import happenings as h
from accountability.core.facts import Counted, Facts, Miscount
from accountability.core.rules import calls, clocks, entering, reports, rescue, stints, tags
from accountability.core.scope import Par
from policies.schema import Policy


def apply(f: Facts, what: h.Happening, at: float, policy: Policy) -> None:
    if f.due_at is not None and f.due_at < at:  # an undo or a late tap has brought back a deadline that never fired
        calls.time_passed(f, f.due_at)
    for rule in (_of_tags, _of_the_scene, _of_work, _of_words, _of_maydays):
        if rule(f, what, at, policy):
            break
    # What must hold after anything at all.
    stints.settle(f, at)
    calls.take_in(f, at, policy)
    reports.weigh_against_tags(f, at, policy)
    calls.note_who_is_overdue(f, at)
    stints.follow_assignment(f, at, policy)
    clocks.enter_rehab(f, at)


# Each of these says whether the happening was of its kind.


def _of_tags(f: Facts, what: h.Happening, at: float, policy: Policy) -> bool:
    match what:
        case events.TagPlaced():
            tags.hear(f, what, policy)
        case events.TagFellSilent():
            stints.lapse(f, at)
        case events.TagMarkedLost():
            tags.lose(f, what.tag, at)
        case events.TagIssued():
            f.lost -= {what.tag}
        case _:
            return False
    return True


def _of_the_scene(f: Facts, what: h.Happening, at: float, policy: Policy) -> bool:
    match what:
        case Par():
            calls.par_opened(f, what, at, policy)
        case events.TimeRanOut():
            calls.time_passed(f, at)
        case events.ParEnded():
            calls.par_ended(f, at)
        case h.OrdersEnded():
            calls.orders_ended(f, what.orders)
        case events.GapFound():
            calls.gap_found(f, what, at, policy)
        case h.Searching():
            rescue.search_changed(f, what.on, at, policy)
        case h.Defensive():
            f.scene = f.scene._replace(defensive_since=at if what.on else None)
        case _:
            return False
    return True


def _of_work(f: Facts, what: h.Happening, at: float, policy: Policy) -> bool:
    match what:
        case h.Joined():
            f.role = what.role
        case h.Left():
            _leave_scene(f, what, at)
        case h.InCommand():
            f.in_command = what.on
        case h.Sent():
            entering.send(f, what, at, policy)
        case h.LeftBehind():
            f.notes.add("left behind", what.alert_at)
        case events.AirRead():
            clocks.read_gauge(f, what.psi, at, policy.air)
        case events.CylindersChanged():
            clocks.change_cylinder(f, at, policy.air)
        case _:
            return False
    return True


def _of_words(f: Facts, what: h.Happening, at: float, policy: Policy) -> bool:
    match what:
        case Counted():
            reports.counted(f, what, at, policy)
        case Miscount():
            reports.miscounted(f, what, at)
        case h.HeardInside():
            reports.heard_inside(f, what, at, policy)
        case events.Confirmed():
            reports.confirmed(f, at)
        case events.CheckedIn():
            reports.checked_in(f, at)
        case events.ReportedMissing():
            reports.reported_missing(f, at)
        case events.PlacedByHand(place=place):
            how = f"placed {'in a doorway' if place == 'door' else place} by hand"
            entering.place_by_word(f, place, at, how, policy)
        case _:
            return False
    return True


def _of_maydays(f: Facts, what: h.Happening, at: float, policy: Policy) -> bool:
    match what:
        case h.MaydayCalled():
            f.notes.add("mayday called", at, what.mayday)
        case h.CallerPlaced():
            reports.caller_placed(f, what.division, at, policy)
        case h.MaydayEnded():
            reports.mayday_ended(f, what, at, policy)
        case events.Transported():
            f.notes.add("mayday ended", at, what.mayday or "")
            reports.seen_outside(f, at, f"taken to {what.to}")
        case events.RitRecalled():
            rescue.recall(f, at, policy)
        case _:
            return False
    return True


def _leave_scene(f: Facts, left: h.Left, at: float) -> None:
    if left.overrules:
        stints.say(f, "outside", at, "taken off the board")
    f.notes.add("left the scene", at)
    f.role = f.call = f.assignment = f.told = None
    if f.rest_since is None:
        f.rest_since = at
