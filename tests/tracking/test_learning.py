"""A portal that has had no walk test learns from the entries made through it."""

import pytest

from accountability.tracking.yardstick import Entry
from tests.support.radio import AT_THE_RECEIVER, GONE, HALL, RECEIVERS, TAG, Site, heard

OTHER = "mac:c0:00:00:00:00:02"
# As in the recorded house: neither receiver ever hears anyone loudly.
DIM_HALL, DIM_YARD = {"in": -73, "out": -92}, {"out": -68}
WINDOW = {"in": -97, "out": -65}


def changed(levels, inside_db, outside_db):
    return {id: dbm + (inside_db if id == "in" else outside_db) for id, dbm in levels.items()}


def entry(inside_db=0, outside_db=0, yard=DIM_YARD, hall=DIM_HALL, **options):
    stays = [(yard, 10), (hall, 10), (GONE, 5)]
    return heard(*((changed(levels, inside_db, outside_db), s) for levels, s in stays), noise_db=1, **options)


def leaving(inside_db=0, outside_db=0, to=DIM_YARD, hall=DIM_HALL, start=100):
    stays = [(hall, 6), (to, 15)]
    return heard(*((changed(levels, inside_db, outside_db), s) for levels, s in stays), noise_db=1, start=start)


def climb(start=100):
    """From the hall to the window above it, heard all the way."""
    return heard((HALL, 6), ({"in": -86, "out": -88}, 10), (WINDOW, 30), noise_db=1, start=start)


def ends_a_stint(site, since=100):
    return any(d.grade in ("passage", "loud") for d in site.decisions if d.tag == TAG and d.at > since)


def portal(sightings, **options):
    return Site("in", "out", **options).play(sightings, batch_s=2)


def test_an_entry_is_measured_at_both_receivers_and_told_once():
    site = portal(entry())
    ((post, tag, levels),) = site.tracker.take_lessons()
    assert (post, tag) == ("Side A", TAG)
    assert levels == pytest.approx((-73, -68, 34), abs=1)
    assert site.play(leaving()).tracker.take_lessons() == []


@pytest.mark.parametrize("calibration", [None, {"version": 2, "near_dbm": -78, "leak_dbm": -72}])
def test_a_faint_tag_is_seen_out_once_it_has_been_heard_going_in(calibration):
    assert not ends_a_stint(portal(leaving(-10, -10), calibration=calibration))
    assert ends_a_stint(portal(entry(-10, -10) + leaving(-10, -10), calibration=calibration))


def test_another_crews_entry_serves_a_tag_whose_own_was_not_heard():
    assert ends_a_stint(portal(entry(-10, -10, tag=OTHER) + leaving(-10, -10)))


def test_nothing_is_learnt_below_the_bounds():
    assert not ends_a_stint(portal(entry(-18, -18) + leaving(-18, -18)))


@pytest.mark.parametrize("tag", [TAG, OTHER])
def test_a_window_that_would_pass_for_a_yard_does_not_where_an_entry_showed_a_louder_one(tag):
    assert ends_a_stint(portal(climb()))
    loud_entry = entry(yard=AT_THE_RECEIVER, hall=HALL, tag=tag)
    assert not ends_a_stint(portal(loud_entry + climb()))
    assert ends_a_stint(portal(loud_entry + leaving(to=AT_THE_RECEIVER, hall=HALL)))


def test_faint_tags_do_not_lower_what_a_loud_one_must_reach():
    others = [one for n in range(2, 6) for one in entry(-10, -10, tag=f"mac:c0:00:00:00:00:0{n}", start=30)]
    assert not ends_a_stint(portal(entry(yard=AT_THE_RECEIVER, hall=HALL) + others + climb()))


def test_an_entry_shows_that_the_outside_receiver_hears_better():
    upstairs = leaving(-5, 5, to={"in": -88, "out": -73}, hall={"in": -68})
    assert portal(upstairs).place == "outside"
    assert portal(entry(-5, 5) + upstairs).place != "outside"
    assert ends_a_stint(portal(entry(-5, 5) + leaving(-5, 5)))


def test_someone_who_came_along_the_wall_does_not_teach_that_the_yard_is_faint():
    faint_window = heard((HALL, 6), ({"in": -86, "out": -88}, 10), ({"out": -73}, 30), noise_db=1, start=100)
    assert not ends_a_stint(portal(entry(yard={"out": -80}, hall=HALL) + faint_window))


def test_someone_who_passed_far_from_both_receivers_teaches_nothing():
    assert portal(entry(yard={"out": -86}, hall={"in": -85})).tracker.take_lessons() == []


@pytest.mark.parametrize("tag", [TAG, OTHER])
def test_a_tag_that_was_taken_for_faint_is_not_once_it_is_loud_in_the_hall(tag):
    faint_window = heard((HALL, 6), ({"in": -86, "out": -88}, 10), ({"out": -72}, 30), noise_db=1, start=100)
    assert not ends_a_stint(portal(entry(-10, -10, tag=tag) + faint_window))


def test_coming_down_from_a_window_is_no_entry():
    sightings = heard((HALL, 5), (GONE, 30), ({"out": -74}, 20), (HALL, 10), noise_db=1)
    assert portal(sightings).tracker.take_lessons() == []


def test_a_later_fainter_entry_lowers_nothing():
    site = portal(entry() + leaving(start=30) + entry(-8, -8, start=60))
    assert [lesson.entry.yard_dbm for lesson in site.tracker.take_lessons()][-1] >= -68


@pytest.mark.parametrize("receiver", ["in", "out"])
def test_an_entry_that_one_receiver_partly_missed_teaches_nothing(receiver):
    site = Site("in", "out").play(entry(), until=9).play(entry(), until=13, dead=[receiver]).play(entry())
    assert site.tracker.take_lessons() == []


def test_an_entry_that_is_handed_over_late_is_learnt_all_the_same():
    site = Site("in", "out").play(entry(), until=30, cut_off=["in"])
    site.hand_over("in", entry(), 0, 30)
    assert site.play([], until=32).tracker.take_lessons() == portal(entry()).tracker.take_lessons()


@pytest.mark.parametrize("tag", [TAG, OTHER])
def test_moving_a_receiver_forgets_what_was_learnt_and_placing_it_again_does_not(tag):
    stays, moves = (portal(entry(-10, -10, tag=tag)) for _ in range(2))
    moves.tracker.place_receiver("out", "outside", "Side C")
    for site in (stays, moves):
        site.tracker.place_receiver("out", *RECEIVERS["out"])
        site.play(leaving(-10, -10), batch_s=2)
    assert (ends_a_stint(stays), ends_a_stint(moves)) == (True, False)


def test_a_lesson_that_is_restored_counts_and_is_not_told_again():
    site = Site("in", "out")
    site.tracker.restore_lesson("Side A", TAG, Entry(-83, -78, 24), at=20)
    site.play(entry(-10, -10) + leaving(-10, -10), batch_s=2)
    assert ends_a_stint(site)
    assert site.tracker.take_lessons() == []
