import pytest

from tests.support.radio import AT_THE_RECEIVER, GONE, HALL, RECEIVERS, TAG, YARD, Site, heard

REHAB = {"rehab": -55}
GRADES = ("middling", "passage")


def grades(site):
    return [decision.grade for decision in site.ordered if decision.place == "outside"]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("levels", "grade"),
    [
        ({"in": -90, "out": -58}, "loud"),
        ({"command": -50}, "loud"),
        ({"command": -62, "rehab": -62}, "loud"),
        ({"out": -72}, "middling"),
        ({"in": -95, "out": -71}, "middling"),
    ],
)
def test_the_ground_near_a_receiver_is_loud_and_a_roof_or_window_is_not(levels, grade, seed):
    found = grades(Site().play(heard((levels, 60), per_s=4, noise_db=3, seed=seed)))
    assert found[-1] == grade
    assert set(found) <= {grade, "middling"}


@pytest.mark.parametrize("inside_s", [0.6, 10])
def test_an_exit_is_a_passage_once_whether_or_not_the_tag_had_a_place(inside_s):
    site = Site().play(heard((HALL, inside_s), (AT_THE_RECEIVER, 30)))
    assert "passage" in grades(site)[:2]
    assert grades(site).count("passage") == 1
    assert grades(site)[-1] == "loud"


@pytest.mark.parametrize("unheard_s", [0, 3, 8, 15])
@pytest.mark.parametrize("above", [{"in": -95, "out": -71}, {"out": -72}])
def test_a_climb_from_the_hall_to_a_window_or_the_roof_is_only_middling(above, unheard_s):
    stays = [(AT_THE_RECEIVER, 5), (HALL, 10), *[(GONE, unheard_s)] * bool(unheard_s), (above, 40)]
    for seed in range(4):
        site = Site("in", "out").play(heard(*stays, per_s=4, noise_db=3, seed=seed), batch_s=2)
        assert {d.grade for d in site.decisions if d.at > 10} == {"middling"}


def test_a_faint_exit_becomes_a_passage_when_it_reaches_the_yards_level():
    site = Site().play(heard((HALL, 10), ({"out": -78}, 8), (AT_THE_RECEIVER, 6), noise_db=1))
    first, passage = (next(d for d in site.ordered if d.place == "outside" and d.grade == g) for g in GRADES)
    assert first.at < 14 < 18 < passage.at < 20


def test_coming_out_by_a_window_is_no_passage():
    site = Site().play(heard((HALL, 10), (GONE, 30), (AT_THE_RECEIVER, 10)))
    assert "passage" not in grades(site)
    assert grades(site)[-1] == "loud"


def test_an_rfid_exit_is_a_passage():
    reads = [("in" if n < 10 else "out", "epc:01", -50, n / 10) for n in range(30)]
    assert grades(Site().play(reads))[0] == "passage"


def test_a_silent_minute_is_told_until_the_tag_goes_inside():
    site = Site().play(heard((REHAB, 10), (GONE, 90), (REHAB, 20), (HALL, 10), (AT_THE_RECEIVER, 10)))
    before, span, after = site.changes("unheard")
    assert (before, after) == (None, None)
    assert span == pytest.approx((12, 100), abs=1)


def test_a_tag_first_heard_long_after_the_post_stood_was_unheard():
    site = Site().play(heard((REHAB, 10), start=100))
    assert site.changes("unheard") == [(0.5, 100)]


def test_a_shorter_silence_or_one_faint_reading_in_it_is_none():
    assert Site().play(heard((REHAB, 10), (GONE, 50), (REHAB, 10))).changes("unheard") == [None]
    sightings = [*heard((REHAB, 10), (GONE, 90), (REHAB, 10)), ("rear in", TAG, -99, 55)]
    assert Site().play(sightings).changes("unheard") == [None]


def test_a_receiver_that_was_dead_shows_no_silence():
    sightings = heard((REHAB, 130))
    assert Site().play(sightings, 10).play(sightings, 110, dead=["rehab"]).play(sightings).changes("unheard") == [None]


def test_a_receiver_newly_set_down_shows_no_silence():
    site = Site("in", "out").play([], 100)
    site.tracker.place_receiver("rehab", *RECEIVERS["rehab"])
    site.tracker.cover("rehab", 0, 100, ok=True)
    site.receivers += ("rehab",)
    assert site.play(heard((REHAB, 10), start=100)).changes("unheard") == [None]


def test_a_restart_invents_no_silence_from_a_backlog():
    site = Site()
    site.now = 200
    site.tracker.cover("rehab", 0, 200, ok=True)
    assert site.play(heard((REHAB, 10), start=200)).changes("unheard") == [None]


def test_late_sightings_give_the_same_silence_or_take_it_back():
    sightings = heard((REHAB, 10), (GONE, 90), (REHAB, 20))
    late = Site().play(sightings, 125, cut_off=["rehab", "command"])
    late.hand_over("rehab", sightings, 0, 125)
    assert late.advance()[-1].unheard == Site().play(sightings).ordered[-1].unheard is not None
    late.hand_over("command", [("command", TAG, -95, 55)], 0, 125)
    assert late.advance()[-1].unheard is None


@pytest.mark.parametrize(("unheard_s", "passages"), [(0, 1), (10, 0)])
def test_a_faint_exit_straight_from_the_sill_is_a_passage(unheard_s, passages):
    site = Site("in", "out")
    site.play(heard(({"in": -66, "out": -86}, 10), *[(GONE, unheard_s)] * bool(unheard_s), (YARD, 20), noise_db=1))
    assert grades(site).count("passage") == passages


def test_a_way_on_which_neither_receiver_heard_the_tag_led_upstairs():
    stays = [({"in": -66, "out": -86}, 10), ({"in": -99, "out": -100}, 4), ({"out": -68}, 20)]
    assert set(grades(Site("in", "out").play(heard(*stays, noise_db=0)))) == {"middling"}


def test_being_heard_again_from_the_floor_above_does_not_shorten_a_climb():
    site = Site("in", "out")
    site.play(heard((HALL, 10), (GONE, 5), ({"in": -78, "out": -90}, 3), ({"out": -70}, 20), noise_db=1))
    assert set(grades(site)) == {"middling"}
