"""Rule 5: positions, statuses and outcomes as officers say them."""

import pytest


@pytest.fixture
def called(ground):
    """An untagged crew of two on Division 2, under an evacuation."""
    ground.untagged("E1", "a", "b", division="Division 2")
    ground.do("order", kind="evacuation")
    return ground


@pytest.mark.parametrize(
    "status",
    [
        "Making our way down",
        "Almost out",
        "Bailing out",
        "On the ladder",
        "At the window",
        "Out of air",
        "Victim removed, working on Division 2",
        "Fire is out, overhauling",
        "Off the roof, in the stairwell",
        "Three are out, one is inside",
    ],
)
def test_a_crew_that_is_not_yet_out_is_not_counted_out(called, status):
    called.do("report", unit="E1", count=2, status=status)
    assert called.state("a") == ("inside", "waiting")


@pytest.mark.parametrize(
    "status", ["Division 2 all clear", "Everyone out of Division 2", "Off the roof", "Nobody inside", "Nobody missing"]
)
def test_naming_the_place_that_was_left_keeps_nobody_in(called, status):
    called.do("division_report", division="Division 2", count=2, status=status)
    assert called.state("a") == ("outside", "confirmed")


@pytest.mark.parametrize("order", [{"do": "par"}, {"do": "order", "kind": "evacuation"}], ids=str)
@pytest.mark.parametrize(
    "status", ["One missing", "Can't get out", "Cut off", "Negative PAR", "No air and trapped", "All out but one"]
)
def test_a_word_of_trouble_takes_back_a_full_count_and_raises_an_alert(ground, order, status):
    ground.untagged("E1", "a", "b", division="Division 2")
    ground.give(order)
    ground.do("report", unit="E1", count=2, position="Side A")
    said = ground.do("report", unit="E1", count=2, position="Side A", status=status)
    assert (ground.state("a"), ground.alerts("count_mismatch")) == (("inside", "waiting"), ["E1"])
    assert ground.board["alerts"][0]["text"] == f"E1 reports: {status}"
    ground.do("undo", entry=said)
    assert (ground.state("a"), ground.alerts("count_mismatch")) == (("outside", "confirmed"), [])


@pytest.mark.parametrize(
    "status",
    [
        "Victim not found",
        "Utilities cut off",
        "Almost out of air",
        "On our way to rehab",
        "Lost a radio",
        "Was trapped but got out",
    ],
)
def test_another_kind_of_trouble_holds_up_no_count_from_outside(called, status):
    called.do("report", unit="E1", count=2, position="Side A", status=status)
    assert (called.state("a"), called.alerts("count_mismatch")) == (("outside", "confirmed"), [])


def test_a_crew_in_trouble_is_where_it_says_and_cannot_be_released_until_it_is_counted_again(ground):
    g = ground
    g.untagged("E1", "a", "b", division="Staging")
    g.do("report", unit="E1", count=2, position="Basement", status="Trapped")
    assert (g.member("a")["place"], "Basement" in g.member("a")["last_known"]) == ("inside", True)
    for id in "ab":
        g.do("place", member=id, place="outside")
    g.refuses("head count", "release", unit="E1")
    g.do("release", unit="E1", count=2)


@pytest.mark.parametrize("position", ["Garage", "On the ladder", "Side C balcony", "Apartment 2B", "Collapse zone"])
def test_a_count_from_the_hazard_zone_corrects_one_from_outside(called, position):
    called.do("report", unit="E1", count=2)
    called.do("report", unit="E1", count=2, position=position)
    assert called.state("a") == ("inside", "unaccounted")


@pytest.mark.parametrize("position", ["Outside the collapse zone", "Level 1 staging", "Safety zone"])
def test_a_clear_place_may_be_named_for_what_it_is_clear_of(called, position):
    called.do("report", unit="E1", count=2, position=position, status="Leaving for rehab")
    assert called.state("a") == ("outside", "confirmed")


@pytest.mark.parametrize(
    ("outcome", "place"),
    [
        *((said, "inside") for said in ("Found in the basement", "Found, being extricated", "Search suspended")),
        *((said, "inside") for said in ("False alarm, radio was off", "Debris removed, still trapped")),
        *((said, "outside") for said in ("Missing member located at the rig", "Out, being treated")),
        *((said, "outside") for said in ("Pulled out of a second floor window", "Rescued, was trapped")),
        ("Found, OK", "inside"),
    ],
)
def test_an_outcome_in_free_text_brings_the_member_out_unless_it_says_otherwise(called, outcome, place):
    called.do("mayday", member="a")
    called.do("resolve_mayday", member="a", outcome=outcome)
    assert called.member("a")["place"] == place


@pytest.mark.parametrize(
    ("status", "conflicts"), [("All outside", ["a", "b", "c"]), ("All out", []), ("Everyone has left", [])]
)
def test_only_outside_means_outside_when_a_crew_may_have_left_for_another_floor(working, status, conflicts):
    working.do("order", kind="withdrawal", divisions=["Division 2"], report_to="Division 1")
    working.do("report", unit="E1", count=3, status=status)
    assert (working.alerts("conflict"), working.member("a")["place"]) == (conflicts, "inside")


@pytest.mark.parametrize(
    "moved",
    [
        {"do": "order", "kind": "withdrawal", "divisions": ["Division 2"], "report_to": "Division 1"},
        {"do": "report", "unit": "E1", "count": 3, "position": "1st floor"},
        {"do": "assign", "unit": "E1", "division": "Div 1", "task": "Search"},
    ],
    ids=lambda command: command["do"],
)
def test_a_withdrawal_covers_a_crew_that_has_moved_to_its_place(working, moved):
    g = working
    g.give(moved)
    g.do("report", unit="E1", count=3)
    g.do("order", kind="withdrawal", divisions=["Division 1"], report_to="Side A")
    g.do("report", unit="E1", count=3)
    assert (g.state("a"), g.alerts("conflict")) == (("inside", "waiting"), ["a", "b", "c"])


@pytest.mark.parametrize(
    "doubt", [{"do": "missing", "member": "a"}, {"do": "report", "unit": "E1", "count": 1}], ids=str
)
def test_a_sign_that_someone_is_missing_takes_back_the_tap_to_rehab(called, doubt):
    called.do("assign", unit="E1", division="Rehab", task="Rest")
    assert called.member("a")["place"] == "outside"
    called.give(doubt)
    assert (called.member("a")["place"], called.member("a")["division"]) == ("inside", "Division 2")


@pytest.mark.parametrize("status", ["Ceiling came down on us, need help", "Low on air", "Wir sitzen fest"])
def test_a_status_that_is_not_known_brings_nobody_out_unless_a_clear_position_does(called, status):
    called.do("report", unit="E1", count=2, status=status)
    assert called.state("a") == ("inside", "waiting")
    called.do("report", unit="E1", count=2, status=status, position="Front yard")
    assert called.state("a") == ("outside", "confirmed")


def test_a_side_does_not_overrule_a_status_that_names_the_hazard_zone(called):
    called.do("report", unit="E1", count=2, position="Side C", status="In the basement")
    assert called.state("a") == ("inside", "waiting")


def test_a_stored_verdict_stands_whatever_the_reader_of_words_would_now_say(called, monkeypatch):
    called.do("report", unit="E1", count=2, status="All well")
    before = called.board
    monkeypatch.setattr("accountability.core.old_form.words.of_report", lambda *_: "trouble")
    called.restart()
    assert (called.board, called.state("a")) == (before, ("outside", "confirmed"))
