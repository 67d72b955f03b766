"""Turns a walk with known truth into a calibration and a verdict, or refuses it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from statistics import fmean, median
from typing import Literal

from accountability.errors import ParboardError
from accountability.tracking.calibration import Calibration
from accountability.tracking.replay import replay
from accountability.tracking.scoring import Score, stays
from accountability.tracking.survey import Survey
from accountability.tracking.trace import Mark, Reading
from accountability.tracking.tuning import (
    BUTTON_S,
    CLEARLY_DB,
    FEWEST_ADVERTS,
    FEWEST_TRIPS,
    GOOD_PER_S,
    GOOD_TRIPS,
    SHORTEST_REACH_S,
    SLOWEST_PER_S,
    TUNING,
    ZONE_DBM,
)

MOVE_INSIDE = "Put it just inside the door, about 1 m beside the opening, with nothing in front of it."
MOVE_APART = "Put the inside receiver beside the door, behind the wall, and the outside one 8 to 10 m out."
MOVE_FROM_WINDOWS = "Move the outside receiver further from the building, away from windows."
Walks = dict[str, tuple[list[Reading], list[Mark]]]


class PoorWalk(ParboardError):
    """The walk cannot give a calibration. The message says why, and what to do."""


class SwappedReceivers(PoorWalk):
    """Each receiver hears best from the other's side."""


@dataclass(frozen=True)
class WalkResult:
    calibration: Calibration
    placement: Literal["good", "fair"]
    advert_rate: Literal["good", "slow"]
    adverts_per_s: float
    verdict: tuple[str, ...]  # plain sentences, to be shown as they are


def calibrate(readings: Iterable[Reading], truth: Iterable[Mark]) -> WalkResult:
    """Raises PoorWalk unless the tracker, so calibrated, follows the walk itself with no false exit."""
    walks, survey = _by_tag(readings, truth), Survey()
    _check_complete(walks)
    for heard, marks in walks.values():
        survey.add(heard, list(stays(marks)))
    rate, why_slow = _advert_rate(survey)
    if rate < SLOWEST_PER_S:
        raise PoorWalk(f"The advert rate is too slow to see a crossing: {rate:.1f} a second. {why_slow}")
    contrast_db = _contrast_db(survey)
    if fault := next(_faults(survey), None):
        raise PoorWalk(fault)
    calibration = Calibration.within_limits(**survey.measured()._asdict())
    while (score := _score(walks, calibration)).false_exits_at and calibration.exit_db_s < 4 * TUNING.exit_db_s:
        calibration = replace(calibration, exit_db_s=2 * calibration.exit_db_s)
    doubts = list(_doubts(survey, calibration))
    _check_followed(score, " ".join([*doubts, why_slow]).strip() or MOVE_APART)
    if len(score.exit_delays_s) < score.exits and not doubts:
        doubts.append(f"An exit was missed. {why_slow or MOVE_APART}")
    if score.exits < GOOD_TRIPS:
        doubts.append(f"{score.exits} exits prove little. Walk again, and go out {GOOD_TRIPS} times or more.")
    placement: Literal["good", "fair"] = "fair" if doubts else "good"
    found = f"{len(score.exit_delays_s)} of {score.exits} exits found and none false"
    summary = f"Placement is {placement}: {found}; the two sides differ by {contrast_db:.0f} dB."
    pace = f"slow, so someone running may be missed. {why_slow}" if why_slow else "good."
    verdict = (summary, *doubts, f"The advert rate, {rate:.1f} a second, is {pace}")
    return WalkResult(calibration, placement, "slow" if why_slow else "good", round(rate, 1), verdict)


def _by_tag(readings: Iterable[Reading], truth: Iterable[Mark]) -> Walks:
    walks: Walks = {}
    for mark in sorted(truth, key=lambda mark: mark.t):
        walks.setdefault(mark.tag, ([], []))[1].append(mark)
    for reading in sorted(readings):
        if reading.tag in walks and -127 < reading.rssi_dbm < 0:
            walks[reading.tag][0].append(reading)
    for tag, (heard, marks) in walks.items():
        marks.append(Mark(max(marks[-1].t, heard[-1].t if heard else 0), tag, "end"))
    if walks and all(tag.startswith("epc:") for tag in walks):
        raise PoorWalk("RFID tags need no calibration. Walk with a BLE tag.")
    return {tag: walk for tag, walk in walks.items() if not tag.startswith("epc:")}


def _check_complete(walks: Walks) -> None:
    crossings = [stay.place for _, marks in walks.values() for stay in stays(marks) if stay.crossed]
    if min(map(crossings.count, ("inside", "outside"))) < FEWEST_TRIPS:
        raise PoorWalk(f"The walk has too few crossings. Start inside, then go out and back in {GOOD_TRIPS} times.")
    sides = {reading.side for heard, _ in walks.values() for reading in heard}
    if not sides:
        raise PoorWalk("Neither receiver heard the walker's tag. Check that it is the right tag, and switched on.")
    for side in {"inside", "outside"} - sides:
        raise PoorWalk(f"The {side} receiver never heard the walker's tag. Check that it works.")


def _contrast_db(survey: Survey) -> float:
    for place, leads in survey.leads_db.items():
        if len(leads) < FEWEST_ADVERTS:
            raise PoorWalk(f"Too little was heard while the walker was {place}. Stay 15 s near the receiver there.")
    contrast_db = fmean(survey.leads_db["outside"]) - fmean(survey.leads_db["inside"])
    if contrast_db <= -CLEARLY_DB / 2:
        raise SwappedReceivers(
            "The receivers seem to be swapped: the inside one hears best from outside. Exchange them and walk again."
        )
    if contrast_db < CLEARLY_DB:
        raise PoorWalk(f"The two sides sound alike: they differ by only {abs(contrast_db):.0f} dB. {MOVE_APART}")
    return contrast_db


def _advert_rate(survey: Survey) -> tuple[float, str]:
    """What the worse receiver delivers a second in good range, and if that is slow, whose fault it is."""
    rates = {side: 1 / fmean(gaps_s) for side, gaps_s in survey.gaps_s.items() if gaps_s}
    for side in sorted(survey.gaps_s.keys() - rates.keys()):
        raise PoorWalk(f"The {side} receiver only heard the tag faintly. Pass close by it, or raise the tag's power.")
    worse = min(rates, key=rates.__getitem__)
    # Whatever is lost, the shortest of the common gaps is the tag's own.
    sent = max(1 / sorted(gaps_s)[len(gaps_s) // 20] for gaps_s in survey.gaps_s.values())
    if rates[worse] >= GOOD_PER_S:
        return rates[worse], ""
    if rates[worse] < sent / 2:
        why = f"The tag sends {sent:.0f} a second and the {worse} receiver loses most: run `parboard-scanner doctor`."
        return rates[worse], why
    return rates[worse], "Set the tag to 4 or more a second; if it is already, run `parboard-scanner doctor`."


def _faults(survey: Survey) -> Iterator[str]:
    """Layouts that no calibration can make safe."""
    usual = survey.usual_exit()
    if usual.inside_dbm < TUNING.sill_dbm:
        yield f"The inside receiver hardly hears the doorway: {usual.inside_dbm:.0f} dBm at best. {MOVE_INSIDE}"
    if usual.lead_db < TUNING.standing_lead_db:
        yield (
            f"The inside receiver hears the yard too well: the outside one leads by only {usual.lead_db:.0f} dB there. "
            + MOVE_APART
        )
    like_the_yard = [m.lead_db for m in survey.leaks if m.outside_dbm >= usual.outside_dbm - 2 * CLEARLY_DB]
    if len(like_the_yard) >= FEWEST_ADVERTS and median(like_the_yard) >= TUNING.standing_lead_db + CLEARLY_DB / 2:
        yield f"Part of the building sounds just like the yard to both receivers. {MOVE_FROM_WINDOWS}"


def _doubts(survey: Survey, calibration: Calibration) -> Iterator[str]:
    usual, leak_dbm = survey.usual_exit(), calibration.measured.leak_dbm
    if leak_dbm > usual.outside_dbm - CLEARLY_DB:
        yield f"The outside receiver hears into the building, at up to {leak_dbm:.0f} dBm. {MOVE_FROM_WINDOWS}"
    if usual.reached_s < SHORTEST_REACH_S:
        yield (
            f"The outside receiver was reached {usual.reached_s:.0f} s from the sill, so it seems too near the door, "
            "where someone just inside can sound outside. Put it 8 to 10 m out."
        )
    if usual.inside_dbm < TUNING.sill_dbm + CLEARLY_DB:
        yield f"The inside receiver hears the doorway faintly, at {usual.inside_dbm:.0f} dBm. {MOVE_INSIDE}"
    if usual.outside_dbm < ZONE_DBM:
        yield f"The outside receiver hears an exit faintly, at {usual.outside_dbm:.0f} dBm. Put it beside the path."


def _score(walks: Walks, calibration: Calibration) -> Score:
    score = Score(BUTTON_S)
    for heard, marks in walks.values():
        score.add(marks, list(replay(heard, calibration)))
    return score


def _check_followed(score: Score, why: str) -> None:
    if score.false_exits_at:
        at = score.false_exits_at[0]
        raise PoorWalk(f"At {at:.0f} s the walker was inside and would have been shown outside. {MOVE_FROM_WINDOWS}")
    if score.left_outside_at:
        raise PoorWalk(f"The walker went in at {score.left_outside_at[0]:.0f} s and was not noticed. {MOVE_INSIDE}")
    if 2 * len(score.exit_delays_s) <= score.exits:
        raise PoorWalk(f"Only {len(score.exit_delays_s)} of {score.exits} exits would have been found. {why}")
