from itertools import pairwise

import pytest

from accountability.tracking.calibration import Calibration
from tests.support.radio import AT_THE_RECEIVER, GONE, HALL, SILL, TAG, UPSTAIRS, YARD, Site, heard


def test_a_walk_in_and_out_is_followed():
    site = Site().play(heard((YARD, 10), (HALL, 10), (GONE, 60), (HALL, 5), (YARD, 10)))
    assert site.sides() == ["outside", "inside", "outside"]
    exit = next(d for d in site.decisions if d.place == "outside" and d.at > 20)
    assert 85 < exit.at < 89
    assert (exit.post, exit.via) == ("Side A", "portal")
    assert "after passing the inside receiver" in exit.evidence


@pytest.mark.parametrize(("spot", "place"), [(YARD, "outside"), (HALL, "inside")])
@pytest.mark.parametrize("seed", range(5))
def test_a_tag_that_fades_away_keeps_its_place(spot, place, seed):
    faint = {id: dbm - 28 for id, dbm in spot.items()}
    assert Site().play(heard((spot, 10), (faint, 10), (GONE, 5), seed=seed), until=60).changes() == [place]


@pytest.mark.parametrize("before", [HALL, YARD])
def test_someone_lying_on_the_sill_stays_at_the_door(before):
    site = Site().play(heard((before, 10), (SILL, 120), noise_db=3))
    assert site.changes()[1:] == ["door"]


def test_the_yards_levels_are_no_exit_without_a_passage():
    assert "outside" not in Site().play(heard((HALL, 10), (GONE, 30), (YARD, 120), noise_db=1)).changes()


def test_brushing_the_inside_receiver_from_upstairs_starts_no_passage():
    landing = {"in": -82, "out": -80}
    site = Site().play(heard((HALL, 10), (GONE, 20), (UPSTAIRS, 60), (landing, 3), (UPSTAIRS, 30), noise_db=1))
    assert "outside" not in site.changes()


def test_standing_at_the_outside_receiver_needs_no_passage():
    assert Site().play(heard((HALL, 10), (GONE, 60), (AT_THE_RECEIVER, 6))).place == "outside"


def test_a_quick_look_inside_does_not_hide_the_exit():
    assert Site().play(heard((YARD, 60), (HALL, 6), (YARD, 8))).sides() == ["outside", "inside", "outside"]


def test_a_long_wait_in_the_doorway_does_not_hide_the_exit():
    assert Site().play(heard((HALL, 5), (SILL, 90), ({"in": -96, "out": -64}, 8))).sides() == ["inside", "outside"]


def test_an_entry_that_is_only_ever_faint_is_found():
    meeting, fading = {"in": -79, "out": -80}, {"in": -89, "out": -96}
    assert Site().play(heard((YARD, 20), (meeting, 4), (fading, 5))).changes() == ["outside", "door", "inside"]


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize("receiver", ["in", "out", "command"])
def test_one_or_two_packets_place_nobody(receiver, count):
    assert Site().play([(receiver, TAG, -35, 1 + n * 0.4) for n in range(count)]).decisions == []


def test_one_loud_packet_after_the_hall_is_no_exit():
    sightings = [*heard((HALL, 5), ({"in": -99, "out": -96}, 6)), ("out", TAG, -20, 7.5)]
    assert Site().play(sightings).changes() == ["inside"]


@pytest.mark.parametrize("faint", [{"out": -84}, {"in": -91}, {"in": -89, "out": -87}, {"command": -80}])
def test_a_weak_signal_places_nobody_however_long(faint):
    assert Site().play(heard((faint, 120))).decisions == []


@pytest.mark.parametrize("rssi", [0, 29, 127, -127, -300, float("nan")])
def test_an_impossible_rssi_is_ignored(rssi):
    site = Site().play([("out", TAG, rssi, n / 5) for n in range(50)])
    assert (site.decisions, site.tracker.last_heard(TAG)) == ([], None)


def test_a_run_of_lost_packets_on_the_inside_is_no_exit():
    sightings = heard((HALL, 5), ({"in": -76, "out": -68}, 30), noise_db=1)
    assert Site().play([s for s in sightings if s[0] == "out" or s[3] % 4 > 0.7]).sides() == ["inside"]


def test_an_inside_adapter_that_reports_once_in_ten_seconds_gives_no_exit():
    sightings = heard(({"in": -60, "out": -60}, 60))
    assert "outside" not in Site().play([s for s in sightings if s[0] == "out" or s[3] % 10 == 0]).changes()


def test_a_dead_inside_receiver_gives_no_exit_until_it_works_again():
    sightings = heard((HALL, 10), (AT_THE_RECEIVER, 40))
    site = Site().play(sightings, until=8).play(sightings, until=40, dead=["in"])
    assert site.changes() == ["inside"]
    site.play(sightings)
    assert site.place == "outside"
    assert min(d.since for d in site.decisions if d.place == "outside") >= 40


def test_a_portal_with_no_inside_receiver_gives_no_exit():
    assert Site("out").play(heard(({"out": -50}, 60))).decisions == []


@pytest.mark.parametrize("fault", ["dead", "cut_off"])
def test_an_entry_is_found_without_the_outside_receiver_and_the_yard_is_not_taken_for_one(fault):
    sightings = heard((YARD, 10), ({"in": -89, "out": -60}, 20), (HALL, 5), noise_db=1)
    site = Site().play(sightings, until=8).play(sightings, until=30, **{fault: ["out"]})
    assert site.changes() == ["outside"]
    assert site.play(sightings, **{fault: ["out"]}).place == "inside"


@pytest.mark.parametrize("fault", ["dead", "cut_off"])
@pytest.mark.parametrize("receiver", ["in", "out"])
@pytest.mark.parametrize("inside_dbm", [-82, -80, -62])
def test_a_failed_receiver_moves_nobody_from_inside_to_the_door(inside_dbm, receiver, fault):
    sightings = heard((HALL, 10), ({"in": inside_dbm, "out": inside_dbm - 12}, 70), noise_db=1)
    site = Site("in", "out", calibration={"version": 2}).play(sightings, until=40)
    assert site.play(sightings, until=55, **{fault: [receiver]}).play(sightings).changes() == ["inside"]


@pytest.mark.parametrize("fault", ["dead", "cut_off"])
@pytest.mark.parametrize("other", ["rehab", "rear out"])
def test_a_failed_inside_receiver_does_not_let_another_post_call_its_tag_out(other, fault):
    sightings = heard((HALL, 10), ({"in": -55, other: -57}, 50), ({other: -45}, 10), noise_db=1)
    site = Site().play(sightings, until=30).play(sightings, until=60, **{fault: ["in"]})
    assert site.changes() == ["inside"]
    assert site.play(sightings, **{fault: ["in"]}).place == "outside"


@pytest.mark.parametrize("spot", [YARD, HALL, SILL, {"command": -50}])
def test_fresh_evidence_repeats_a_place_and_silence_does_not(spot):
    sightings = heard((spot, 20))
    decisions = Site().play(sightings, until=60).decisions
    assert len(decisions) >= 8
    assert all(2 <= b.at - a.at + 1e-9 < 3 for a, b in pairwise(decisions) if a.grade == b.grade)
    assert all(0 < d.at - d.since <= 4.001 and d.at in {s[3] for s in sightings} for d in decisions)


def test_a_slight_steady_lead_places_a_tag_that_never_went_in_and_no_other():
    slight = {"in": -87, "out": -80}
    first = Site().play(heard((slight, 60))).decisions[0]
    assert (first.place, first.at - first.since > 20) == ("outside", True)
    assert Site().play(heard((HALL, 5), (GONE, 20), (slight, 120))).sides() == ["inside"]
    assert Site(calibration=Calibration().to_json()).play(heard((slight, 60))).decisions == []


def test_a_calibration_that_knows_of_a_leak_doubts_a_tag_first_heard_there():
    sightings = heard((UPSTAIRS, 30), noise_db=1)
    assert Site().play(sightings).place == "outside"
    assert Site(calibration={"version": 2, "leak_dbm": -68}).play(sightings).decisions == []


@pytest.mark.parametrize("skew_s", [-0.3, 0.1, 0.45])
def test_two_nodes_need_not_stamp_an_advert_alike(skew_s):
    sightings = heard((YARD, 10), (HALL, 10), (SILL, 40), ({"out": -68}, 10), per_s=1, start=1)
    site = Site().play([(r, tag, rssi, at + skew_s * (r == "in")) for r, tag, rssi, at in sightings])
    assert site.sides() == ["outside", "inside", "outside"]
    assert not [d for d in site.decisions if d.place == "outside" and 14 < d.at < 61]


def test_going_in_unseen_and_being_heard_from_upstairs_is_no_fresh_evidence_of_being_out():
    site = Site().play(heard((YARD, 10), (GONE, 60), ({"in": -88, "out": -73}, 120)))
    assert site.decisions[-1].at < 12


@pytest.mark.parametrize("faint", [{"in": -93, "out": -97}, {"in": -97}, {"in": -73, "out": -64}])
def test_little_is_needed_to_stop_showing_outside(faint):
    assert Site().play(heard((YARD, 10), (GONE, 30), (faint, 6))).changes() == ["outside", "door"]


def test_a_faint_inside_receiver_does_not_doubt_a_tag_that_a_zone_hears_better():
    assert Site().play(heard((YARD, 10), ({"in": -94, "rehab": -80}, 60))).changes() == ["outside"]


@pytest.mark.parametrize(("louder_db", "is_exit"), [(0, False), (12, False), (12, True)])
def test_a_loud_tag_is_judged_by_how_loud_it_was_at_the_inside_receiver(louder_db, is_exit):
    stays = [({"in": -54, "out": -86}, 10), (GONE, 30), (AT_THE_RECEIVER if is_exit else UPSTAIRS, 30)]
    sightings = heard(*(({id: dbm + louder_db for id, dbm in levels.items()}, s) for levels, s in stays))
    assert (Site().play(sightings).place == "outside") is is_exit


def test_after_a_walk_a_passage_must_start_about_as_loud_as_the_walks_did():
    sightings = heard((HALL, 5), (GONE, 30), ({"in": -80, "out": -96}, 3), (YARD, 8), noise_db=1)
    assert Site().play(sightings).place == "outside"
    assert Site(calibration={"version": 2, "near_dbm": -72}).play(sightings).place == "inside"


def test_a_skew_that_the_walk_measured_is_taken_off_the_outsides_lead():
    sightings = heard(({"in": -88, "out": -66}, 20), noise_db=1)
    assert Site().play(sightings).place == "outside"
    assert Site(calibration={"version": 2, "skew_db": 8}).play(sightings).decisions == []


def test_a_tag_whose_owner_was_sent_in_needs_a_passage_or_a_strong_signal():
    site = Site()
    site.tracker.send_in(TAG, 0, sent=True)
    assert site.play(heard((YARD, 60))).decisions == []
    assert site.play(heard((AT_THE_RECEIVER, 5), start=site.now)).place == "outside"
    last = site.play(heard((GONE, 1), (YARD, 30), start=site.now)).decisions[-1]
    assert last.at < 70
    site.tracker.send_in(TAG, site.now, sent=False)
    assert site.play(heard((YARD, 5), start=site.now)).decisions[-1].at > 100
