"""A walk test from start to verdict. Times are seconds since the walk started."""

from bisect import bisect_right
from statistics import fmean, median

from django.db import transaction

from accountability.setup.kits.editing import KitError
from accountability.setup.kits.models import Kit, KitReceiver, Walk
from accountability.setup.kits.portals import Portal, is_free
from accountability.storage.ingest import history
from accountability.storage.ingest.models import Receiver
from accountability.storage.journal import clock
from accountability.storage.journal.models import Incident
from accountability.tracking.references import Heard, pick_reference
from accountability.tracking.trace import Mark, Reading
from accountability.tracking.walk import PoorWalk, SwappedReceivers, calibrate
from scanners.tags import canonical_tag

LONGEST_S = 1800.0
MOST_MARKS = 200
IN_TRANSIT_S = 3.0  # the last moments may not have reached the server yet
MOST_DEAF_SHARE = 0.05
SWAP_DB, SWAP_AFTER_S, UNHEARD_DBM = 8.0, 15, -100.0


def start(kit: Kit, portal: Portal, typed_tag: str, by: str) -> Walk:
    try:
        tag = canonical_tag(typed_tag)
    except ValueError as error:
        raise KitError(f"{error}.") from None
    inside, outside = portal.inside[0], portal.outside[0]
    _require_unplaced(inside, outside)
    return kit.walks.create(post=portal.post, inside=inside, outside=outside, tag=tag, by=by, started_clock=clock.now())


def placed_in(*receivers: str) -> Incident | None:
    """The open incident, if any, that would take a walk past these receivers for entries into its hazard zone."""
    placed = Receiver.objects.filter(id__in=receivers, incident__closed=False).select_related("incident").first()
    return placed.incident if placed else None


def elapsed_s(walk: Walk) -> float:
    return clock.now() - walk.started_clock


def mark(walk: Walk, place: str, t: float) -> None:
    """`t` is when the button was pressed, which is not when it gets through on poor Wi-Fi. A repeat is harmless."""
    _require(walk, Walk.State.WALKING)
    t = round(min(max(t, 0.0), elapsed_s(walk)), 2)
    if len(walk.marks) >= MOST_MARKS:
        raise KitError("This walk has enough crossings. Finish it.")
    if not walk.marks or (t > walk.marks[-1][0] and place != walk.marks[-1][1]):
        walk.marks.append([t, place])
        walk.save(update_fields=["marks"])


def undo(walk: Walk, t: float) -> None:
    """Takes back the last mark, if that is still the one at `t`."""
    _require(walk, Walk.State.WALKING)
    if walk.marks and walk.marks[-1][0] == t:
        walk.marks.pop()
        walk.save(update_fields=["marks"])


def finish(walk: Walk) -> None:
    if walk.state != Walk.State.WALKING:
        return  # a double tap
    if not walk.marks:
        raise KitError("The walk has not begun: press “I am inside” first.")
    end = round(min(elapsed_s(walk), LONGEST_S), 2)
    walk.readings = heard(walk, walk.marks[0][0], end)
    walk.references = _references(walk, walk.marks[0][0], end - IN_TRANSIT_S)
    walk.marks.append([max(end, walk.marks[-1][0]), "end"])
    _judge(walk)


def resume(walk: Walk) -> None:
    """A refused walk often needs only more of the same."""
    _require(walk, Walk.State.REFUSED)
    _require_unplaced(walk.inside, walk.outside)
    walk.state, walk.marks, walk.readings, walk.verdict = Walk.State.WALKING, walk.marks[:-1], [], []
    walk.save()


def swap(walk: Walk, inside: str) -> None:
    """Makes `inside` the inside receiver, in the kit and in the walk. Naming it keeps a double tap from undoing it."""
    if inside == walk.inside:
        return
    _require(walk, Walk.State.WALKING, Walk.State.SWAPPED)
    with transaction.atomic():
        rows = KitReceiver.objects.filter(kit_id=walk.kit_id or 0, post=walk.post)
        if inside != walk.outside or rows.filter(receiver__in=(walk.inside, walk.outside)).count() != 2:
            raise KitError("The kit has changed since this walk began. Start a new walk.")
        walk.inside, walk.outside = walk.outside, walk.inside
        rows.filter(receiver=walk.inside).update(role="inside")
        rows.filter(receiver=walk.outside).update(role="outside")
        walk.save()
    if walk.state == Walk.State.SWAPPED:
        _judge(walk)


def drop_reference(walk: Walk, receiver: str) -> None:
    """For a beacon that will not travel with its receiver, which would then be shown as down at every fire."""
    walk.references.pop(receiver, None)
    walk.save(update_fields=["references"])


def heard(walk: Walk, since: float, until: float) -> list[tuple[float, str, float]]:
    zero = walk.started_clock
    found = history.sightings((walk.inside, walk.outside), zero + since, zero + until)
    return [(round(s.at - zero, 3), s.receiver, s.rssi_dbm) for s in found if s.tag == walk.tag]


def trace_of(walk: Walk, readings: list[tuple[float, str, float]]) -> list[Reading]:
    return [Reading(t, walk.tag, "inside" if id == walk.inside else "outside", rssi) for t, id, rssi in readings]


def truth_of(walk: Walk) -> list[Mark]:
    return [Mark(t, walk.tag, place) for t, place in walk.marks]


def seems_swapped(trace: list[Reading], truth: list[Mark]) -> bool:
    """An early warning: each receiver leads the other while the walker is on the wrong side for it."""
    seconds: dict[int, dict[str, list[float]]] = {}
    for reading in trace:
        seconds.setdefault(int(reading.t), {"inside": [], "outside": []})[reading.side].append(reading.rssi_dbm)
    leads_db: dict[str, list[float]] = {"inside": [], "outside": []}
    for second, levels in seconds.items():
        if index := bisect_right(truth, float(second), key=lambda mark: mark.t):
            inside_dbm, outside_dbm = (fmean(levels[side] or [UNHEARD_DBM]) for side in ("inside", "outside"))
            leads_db[truth[index - 1].place].append(inside_dbm - outside_dbm)
    if min(map(len, leads_db.values())) < SWAP_AFTER_S:
        return False
    return median(leads_db["outside"]) - median(leads_db["inside"]) > SWAP_DB  # the receivers' offsets cancel


def _references(walk: Walk, since: float, until: float) -> dict[str, dict[str, object]]:
    since, until = walk.started_clock + since, walk.started_clock + until
    beacons: dict[str, dict[str, Heard]] = {walk.inside: {}, walk.outside: {}}
    for s in history.sightings(beacons.keys(), since, until):
        if s.tag != walk.tag and not s.tag.startswith(("epc:", "badge:")):
            beacons[s.receiver].setdefault(s.tag, []).append((s.at, s.rssi_dbm))
    picked = {}
    for receiver, by_tag in beacons.items():
        if reference := pick_reference({tag: each for tag, each in by_tag.items() if is_free(tag)}, since, until):
            picked[receiver] = reference._asdict()
    return picked


def _judge(walk: Walk) -> None:
    try:
        _check_conditions(walk)
        result = calibrate(trace_of(walk, walk.readings), truth_of(walk))
    except PoorWalk as poor:
        walk.state = Walk.State.SWAPPED if isinstance(poor, SwappedReceivers) else Walk.State.REFUSED
        walk.verdict = [str(poor)]
    else:
        walk.state, walk.verdict, walk.calibration = (
            Walk.State.PASSED,
            list(result.verdict),
            result.calibration.to_json(),
        )
        walk.placement, walk.advert_rate, walk.adverts_per_s = (
            result.placement,
            result.advert_rate,
            result.adverts_per_s,
        )
    walk.save()


def _check_conditions(walk: Walk) -> None:
    """Calibration takes silence for distance, so a deaf receiver would teach it something false."""
    if walk.marks[-1][0] >= LONGEST_S:
        raise PoorWalk(f"The walk was left open for over {LONGEST_S / 60:.0f} minutes. Start a new one.")
    since, until = walk.started_clock + walk.marks[0][0], walk.started_clock + walk.marks[-1][0] - IN_TRANSIT_S
    covers = sorted(history.covers((walk.inside, walk.outside), since, until), key=lambda cover: cover.since)
    for receiver in (walk.inside, walk.outside):
        deaf_s, reached = 0.0, since
        for cover in covers:
            if cover.receiver == receiver and cover.ok:
                deaf_s, reached = deaf_s + max(0.0, cover.since - reached), max(reached, cover.until)
        deaf_s += max(0.0, until - reached)
        if deaf_s > max(1.0, MOST_DEAF_SHARE * (until - since)):
            raise PoorWalk(f"{receiver} was down or out of reach for {deaf_s:.0f} s of the walk. Check the nodes page.")


def _require(walk: Walk, *states: Walk.State) -> None:
    if walk.state not in states:
        raise KitError("This walk has moved on since the page was shown. Reload it.")


def _require_unplaced(*receivers: str) -> None:
    if incident := placed_in(*receivers):
        raise KitError(
            f"These receivers are in incident {incident.number}. Close it, or take them away, and then walk."
        )
