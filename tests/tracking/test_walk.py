import json

import pytest

from accountability.tracking.calibration import Calibration
from accountability.tracking.trace import Mark, Reading
from accountability.tracking.walk import PoorWalk, SwappedReceivers, calibrate
from accountability.tracking.yardstick import Measured
from tests.support.radio import AT_THE_RECEIVER, GONE, HALL, SILL, TAG, heard

SIDES = {"in": "inside", "out": "outside"}


def walk(hall=HALL, yard=AT_THE_RECEIVER, then=(), sides=SIDES, trips=3, on_the_way_s=5, **radio):
    """Out and back, then `then` while inside."""
    on_the_way = {id: dbm - 10 for id, dbm in yard.items()}
    stays = [(hall, 20), (on_the_way, on_the_way_s), (yard, 2), (on_the_way, 18 - on_the_way_s)] * trips
    stays += [(hall, 20), *then]
    readings = [Reading(at, tag, sides[id], rssi) for id, tag, rssi, at in heard(*stays, **radio) if id in sides]
    marks = [Mark(20 * n + bool(n), TAG, "outside" if n % 2 else "inside") for n in range(2 * trips + 1)]
    return readings, [*marks, Mark(sum(seconds for _, seconds in stays), TAG, "end")]


def keeping(kept, recording):
    return [reading for reading in recording[0] if kept(reading)], recording[1]


def test_a_good_walk_says_so_and_its_calibration_survives_json():
    result = calibrate(*walk())
    assert (result.placement, result.advert_rate, result.adverts_per_s) == ("good", "good", 5)
    assert "3 of 3 exits found" in result.verdict[0]
    assert Calibration.from_json(json.loads(json.dumps(result.calibration.to_json()))) == result.calibration


def test_a_walk_measures_the_gain_and_the_skew():
    usual = calibrate(*walk()).calibration.measured
    loud = calibrate(*walk({"in": -46, "out": -74}, {"in": -78, "out": -42})).calibration.measured
    skewed = calibrate(*walk({"in": -66, "out": -86})).calibration.measured
    assert (usual.gain_db, loud.gain_db > 7, loud.near_dbm - usual.near_dbm) == (0, True, pytest.approx(12, abs=1))
    assert skewed.skew_db > usual.skew_db + 2


@pytest.mark.parametrize(
    ("recording", "doubt"),
    [
        (walk(trips=2), "2 exits prove little"),
        (walk(on_the_way_s=1), "too near the door"),
        (walk(hall={"in": -77, "out": -98}), "hears the doorway faintly"),
        (walk(then=[(GONE, 20), ({"in": -75, "out": -60}, 30)]), "hears into the building"),
    ],
)
def test_a_doubtful_walk_is_only_fair_and_says_why(recording, doubt):
    result = calibrate(*recording)
    assert (result.placement, len(result.verdict)) == ("fair", 3)
    assert doubt in result.verdict[1]


def test_a_receiver_that_listens_a_quarter_of_the_time_is_blamed_and_not_the_tag():
    result = calibrate(*keeping(lambda one: one.side == "outside" or one.t % 1.6 < 0.45, walk(per_s=7)))
    assert result.advert_rate == "slow"
    assert "The tag sends 7 a second and the inside receiver loses most" in result.verdict[-1]


def test_a_first_version_calibration_keeps_what_its_walk_found():
    first = {"version": 1, "near_dbm": -74.2, "yard_dbm": -86, "alone_dbm": -69, "strong_dbm": -61, "passage_s": 0}
    assert Calibration.from_json(first | {"exit_db_s": 9}) == Calibration(Measured(0, 0, -70, -74.2), exit_db_s=9)
    assert Calibration.from_json({"version": 1}) == Calibration()


def test_a_slow_tag_is_warned_of():
    result = calibrate(*walk(per_s=2))
    assert (result.advert_rate, result.adverts_per_s) == ("slow", 2)


def test_a_walk_needs_no_end_mark_and_other_tags_are_left_out():
    readings, truth = walk()
    bystander = [Reading(n / 5, "mac:c0:00:00:00:00:09", "outside", -40) for n in range(500)]
    assert calibrate(readings + bystander, truth[:-1]) == calibrate(readings, truth)


def test_swapped_receivers_are_named():
    with pytest.raises(SwappedReceivers, match="swapped"):
        calibrate(*walk(sides={"in": "outside", "out": "inside"}))


@pytest.mark.parametrize(
    ("poor", "reason"),
    [
        (([], []), "too few crossings"),
        (walk(trips=1), "too few crossings"),
        (([], walk()[1]), "Neither receiver heard"),
        (walk(sides={"out": "outside"}), "inside receiver never heard"),
        (walk(SILL, SILL), "sound alike"),
        (walk(per_s=0.5), "too slow"),
        (walk({"in": -96}, {"out": -96}), "only heard the tag faintly"),
        (walk(yard={"in": -66, "out": -56}, per_s=2), "hears the yard too well"),
        (walk(hall={"in": -86, "out": -99}, then=[(HALL, 5)]), "hardly hears the doorway"),
        (keeping(lambda one: one.side == "outside" or one.t % 10 == 0, walk()), "inside receiver loses most"),
        (walk(then=[(GONE, 20), ({"out": -66}, 30)]), "sounds just like the yard"),
        (walk(then=[(AT_THE_RECEIVER, 6)]), "would have been shown outside"),
        (([], [Mark(0, "epc:e200", "inside")]), "Walk with a BLE tag"),
    ],
)
def test_a_poor_walk_is_refused_with_the_reason(poor, reason):
    with pytest.raises(PoorWalk, match=reason):
        calibrate(*poor)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"version": 3}, "newer Parboard"),
        ({"version": True}, "not a calibration"),
        ({"exit_db_s": 0}, "exit_db_s must be a number from"),
        ({"strong_db": -60}, "no field named .strong_db."),
        ({"gain_db": -5}, "gain_db"),
        ({"reference": {"tag": "x"}}, "reference must have"),
        ({"reference": {"tag": "x", "level_dbm": -50, "per_s": 0}}, "per_s must be"),
        ({"near_dbm": float("nan")}, "near_dbm"),
        ({"leak_dbm": "-80"}, "leak_dbm"),
    ],
)
def test_a_bad_or_newer_calibration_is_refused(change, reason):
    with pytest.raises(ValueError, match=reason):
        Calibration.from_json(Calibration().to_json() | change)
