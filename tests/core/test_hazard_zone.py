"""Rule 11: being sent in counts, and being told to come out does not."""

import pytest

from accountability.core.errors import Asked
from tests.support.ground import person, tag


def test_being_sent_in_is_being_inside_and_the_board_says_what_that_rests_on(ground):
    ground.arrive("E1", "a", "b")
    ground.stand("lawn", "a", "b")
    ground.do("assign", unit="E1", division="Division 2", task="Search")
    ground.enter("a")
    assert [(ground.member(id)["place"], ground.member(id)["rests_on"]) for id in "ab"] == [
        ("inside", "tag"), ("inside", "assignment"),
    ]  # fmt: skip


@pytest.mark.parametrize("division", ["Roof", "Exposure B", "The old bakery", "Basement"])
def test_the_roof_an_exposure_and_any_unknown_name_are_in_the_hazard_zone(ground, division):
    ground.untagged("E1", "a", division=division)
    assert ground.member("a")["place"] == "inside"
    ground.refuses("Still inside", "close")


def test_the_officer_may_call_a_typed_place_clear_and_the_board_remembers_until_that_is_undone(ground):
    ground.untagged("E1", "a")
    ground.untagged("E2", "b")
    slip = ground.do("assign", unit="E1", division="The oak", task="Standby", clear=True)
    relying = ground.do("assign", unit="E2", division="the oak", task="Standby")
    assert (ground.member("a")["place"], ground.member("b")["place"]) == ("outside", "outside")
    ground.do("undo", entry=relying)
    ground.do("undo", entry=slip)
    ground.do("assign", unit="E1", division="The oak", task="Standby")
    assert ground.member("a")["place"] == "inside"


def test_a_tag_that_lies_outside_answers_for_nobody_even_once_the_company_is_tapped_to_rehab(ground):
    ground.arrive("E1", "a")
    ground.stand("post", "a")
    ground.do("assign", unit="E1", division="Division 2", task="Search")
    ground.wait(90)
    ground.do("order", kind="evacuation")
    ground.wait(10)
    assert ground.state("a") == ("inside", "waiting")
    ground.do("assign", unit="E1", division="Rehab", task="Rehab")
    ground.wait(115)
    assert ground.member("a")["status"] == "unaccounted"
    assert "Division 2" in ground.member("a")["last_known"]


def test_the_walk_to_the_door_ends_no_stint(ground):
    ground.arrive("E1", "a", division="Basement")
    ground.wait(30)
    ground.walk(["a"], "lawn", "sill", "lawn", "unheard")
    assert ground.member("a")["place"] == "inside"


def test_a_loud_tag_after_a_minutes_silence_ends_a_stint_and_that_lapses_while_the_assignment_stands(ground):
    ground.arrive("E1", "a", division="Basement")
    ground.wait(70)
    ground.stand("post", "a", seconds=30)
    assert ground.member("a")["place"] == "outside"
    ground.stand("unheard", "a", seconds=15)
    assert (ground.member("a")["place"], ground.member("a")["inside_since"]) == ("inside", 0)
    ground.restart()
    assert ground.member("a")["place"] == "inside"


@pytest.mark.parametrize("command", [{"do": "order", "kind": "evacuation"}, {"do": "assign", "division": "Rehab"}])
def test_it_does_not_lapse_under_an_order_to_leave_or_once_the_crew_is_sent_somewhere_clear(ground, command):
    ground.arrive("E1", "a", division="Basement")
    ground.wait(70)
    ground.stand("post", "a")
    ground.give(command if command["do"] == "order" else command | {"unit": "E1", "task": "Rehab"})
    ground.wait(10)
    ground.stand("unheard", "a", seconds=60)
    assert ground.member("a")["place"] == "outside"


def test_it_lapses_at_once_when_a_portal_is_taken_away(ground):
    ground.arrive("E1", "a", division="Basement")
    ground.wait(70)
    ground.stand("lawn", "a")
    assert ground.member("a")["place"] == "outside"
    ground.do("remove_receiver", id="a-in")
    assert ground.member("a")["place"] == "inside"


def test_a_receiver_that_was_deaf_has_shown_no_silence(ground):
    ground.arrive("E1", "a")
    ground.stand("post", "a")
    ground.do("assign", unit="E1", division="Division 2", task="Search")
    ground.deaf.add("post")
    ground.wait(90)
    ground.deaf.clear()
    ground.wait(10)
    assert ground.member("a")["place"] == "inside"


@pytest.mark.parametrize("meanwhile", [{"do": "par"}, {"do": "order", "kind": "evacuation"}], ids=str)
def test_a_crew_that_comes_out_by_the_door_on_its_way_to_the_roof_is_still_in(working, meanwhile):
    working.do("assign", unit="E1", division="Roof", task="Ventilation")
    working.give(meanwhile)
    working.leave("a", "b", "c")
    assert (working.member("a")["place"], working.member("a")["division"]) == ("inside", "Roof")


def test_a_driver_stays_at_the_pump_unless_named_and_is_in_the_crew_once_their_tag_goes_in(ground):
    ground.do("arrive", unit="E1", members=[person("a"), person("d", "driver")])
    ground.do("assign", unit="E1", division="Division 1", task="Search")
    assert (ground.member("d")["at_pump"], ground.member("d")["place"]) == (True, "unknown")
    assert "Name d (E1) stays at the pump" in ground.board["log"][0]["text"]
    ground.do("assign", unit="E1", division="Division 1", task="Search", members=["a", "d"])
    assert (ground.member("d")["at_pump"], ground.member("d")["place"]) == (False, "inside")


def test_whoever_joins_a_crew_that_is_inside_is_inside_and_a_volunteer_joins_none(ground):
    ground.untagged("E1", "a", division="Division 2")
    for id in "vw":
        ground.do("arrive", members=[person(id, tags=[])])
    assert (ground.member("v")["unit"], ground.member("v")["place"]) == (None, "unknown")
    slip = ground.do("move", members=["v", "w"], unit="E1")
    assert [(ground.member(id)["place"], ground.member(id)["division"]) for id in "vw"] == [
        ("inside", "Division 2")
    ] * 2
    ground.do("undo", entry=slip)
    assert [(ground.member(id)["place"], ground.member(id)["unit"]) for id in "vw"] == [("unknown", None)] * 2


def test_the_rehab_tap_brings_out_nobody_who_is_flagged_and_keeps_their_division(ground):
    ground.untagged("E1", "a", "b", division="Division 2")
    ground.do("missing", member="b")
    ground.do("assign", unit="E1", division="Rehab", task="Rehab")
    lost = ground.member("b")
    assert (ground.member("a")["place"], lost["place"], lost["division"], lost["bound_for"]) == (
        "outside", "inside", "Division 2", "Rehab",
    )  # fmt: skip
    ground.do("assign", unit="E1", division="Division 1", task="Overhaul")
    assert ground.member("b")["last_known"].startswith("Division 2; sent in")


@pytest.mark.parametrize(
    "command", [{"do": "assign", "division": "Rehab", "task": "Rehab"}, {"do": "release"}], ids=lambda c: c["do"]
)
def test_a_count_comes_in_the_same_step_and_a_short_one_is_kept_and_brings_nobody_out(ground, command):
    ground.untagged("E1", "a", "b", division="Division 2")
    ground.give(command | {"unit": "E1", "count": 1})
    assert (ground.alerts("count_mismatch"), ground.member("a")["place"]) == (["E1"], "inside")
    assert ground.board["units"][0]["miscount"] == {"count": 1, "expected": 2, "members": ["a", "b"]}
    ground.give(command | {"unit": "E1", "count": 2})
    assert ground.board["alerts"] == []
    ground.do("close")


def test_a_count_at_release_does_not_cover_a_tag_inside(working):
    working.leave("a", "b")
    working.refuses("Still inside or at a door: Name c", "release", unit="E1", count=3)


@pytest.mark.parametrize(
    "said",
    [{"position": "Division 2"}, {"position": "Roof"}, {"position": "By the boiler"}, {"status": "Still leaving"},
     {"position": "Side A", "status": "on our way out"}, {"position": "Side A", "clear": False},
     {"status": "On the roof"}, {"status": "Retreating"}, {"status": "We are all coming out"},
     {"status": "Trapped, we are out of air"}, {"status": "On the roof, now out of water"}],
    ids=str,
)  # fmt: skip
def test_a_count_that_is_not_given_from_a_clear_place_brings_nobody_out(ground, said):
    ground.untagged("E1", "a", division="Division 2")
    ground.do("order", kind="evacuation")
    ground.do("report", unit="E1", count=1, **said)
    assert ground.state("a") == ("inside", "waiting")
    ground.do("close_par", reason="Late")
    ground.do("allow_reentry")
    assert ground.state("a") == ("inside", "unaccounted")


@pytest.mark.parametrize(
    "said",
    [
        {},
        {"position": "Side A", "status": "Working"},
        {"position": "By the oak", "clear": True},
        {"status": "All out of the basement"},
    ],
    ids=str,
)
def test_any_other_count_under_an_order_to_leave_does(ground, said):
    ground.untagged("E1", "a", division="Division 2")
    ground.do("order", kind="evacuation")
    ground.do("report", unit="E1", count=1, **said)
    assert ground.state("a") == ("outside", "confirmed")


def test_a_withdrawal_to_the_roof_is_no_order_to_leave(ground):
    ground.untagged("E1", "a", division="Division 2")
    ground.do("order", kind="withdrawal", report_to="Roof")
    ground.do("report", unit="E1", count=1)
    assert (ground.board["order"]["leave"], ground.state("a")) == (False, ("inside", "confirmed"))


def test_a_short_count_takes_back_the_right_one_before_it_and_outlives_the_order(ground):
    ground.untagged("E1", "a", "b", division="Division 2")
    ground.do("order", kind="evacuation")
    ground.do("report", unit="E1", count=2)
    ground.wait(5)
    ground.do("report", unit="E1", count=1)
    assert ground.state("a") == ground.state("b") == ("inside", "waiting")
    ground.do("close_par", reason="One short")
    ground.do("allow_reentry")
    ground.do("report", unit="E1", count=1, members=["a"], position="Side A")
    ground.do("place", member="b", place="outside")
    assert ground.alerts("count_mismatch") == ["E1"]
    ground.refuses("head count of E1", "close")


def test_sending_a_crew_in_under_the_order_asks_once_is_recorded_and_flags_them(ground):
    ground.untagged("E1", "a")
    ground.do("order", kind="evacuation")
    ground.do("report", unit="E1", count=1)
    send = {"unit": "E1", "division": "Division 1", "task": "Search"}
    with pytest.raises(Asked, match="Evacuation stands, and Division 1 is in the hazard zone"):
        ground.do("assign", ask=True, **send)
    assert ground.state("a") == ("outside", "confirmed")
    ground.do("assign", **send)
    ground.restart()
    assert "despite: Evacuation stands" in ground.board["log"][0]["text"]
    assert (ground.state("a"), ground.alerts("reentry")) == (("inside", "unaccounted"), ["a"])
    ground.do("report", unit="E1", count=1, position="Side A")
    ground.do("complete")


def test_while_defensive_a_crew_that_is_sent_is_asked_about_and_one_that_is_not_raises_the_alarm(ground):
    ground.arrive("E1", "a", division="Side A")
    ground.arrive("E2", "b")
    ground.do("strategy", mode="Defensive")
    ground.refuses("The strategy is Defensive", "assign", unit="E2", division="Division 1", task="Search", ask=True)
    ground.do("assign", unit="E2", division="Division 1", task="Search")
    ground.enter("a", "b")
    assert ground.alerts("reentry") == ["a"]


def test_each_building_has_its_own_evacuation(ground):
    ground.untagged("E1", "a", division="Division 1")
    ground.untagged("E2", "b", division="Division 1", building="The barn")
    ground.untagged("M7", "m", division="Staging")
    assert ground.board["buildings"] == ["Main building", "The barn"]
    ground.do("order", kind="evacuation", building="the barn")
    assert ground.statuses() == {"a": None, "b": "waiting", "m": None}
    ground.do("order", kind="evacuation", building="Main building")
    for unit in ("E1", "E2", "M7"):
        ground.do("report", unit=unit, count=1)
    ground.do("complete")
    ground.do("allow_reentry", building="The barn")
    assert [order["building"] for order in ground.board["orders"]] == ["Main building"]
    ground.do("assign", unit="E1", division="Division 1", task="Overhaul", building="The barn", ask=True)
    ground.do("assign", unit="E2", division="Division 1", task="Overhaul")
    assert ground.alerts("reentry") == ["b"]


def test_a_beacon_joins_a_head_count_member_without_doubling_the_crew(ground):
    ground.do("arrive", unit="M7", count=2)
    ground.enter("x")
    ground.do("assign", unit="M7", division="Division 1", task="Search")
    ground.refuses("adds one more to M7", "identify", member=tag("x"), name="Kim", unit="M7", ask=True)
    ground.do("issue_tag", member="M7-1", tag=tag("x"))
    ground.leave("x")
    assert {id: ground.member(id)["place"] for id in ground.statuses()} == {"M7-1": "outside", "M7-2": "inside"}


def test_a_member_with_no_tag_is_left_behind_only_once_the_officer_has_had_time_to_count(ground):
    ground.do("arrive", unit="E1", members=[person("a"), person("b"), person("u", tags=[])])
    ground.do("assign", unit="E1", division="Division 2", task="Search")
    ground.enter("a", "b")
    ground.leave("a")
    ground.wait(40)
    assert ground.alerts("left_behind") == ["b"], "a crewmate who cannot be told of hides nobody"
    ground.leave("b")
    ground.wait(60)
    assert ground.alerts("left_behind") == []
    ground.wait(60)
    assert ground.alerts("left_behind") == ["u"]


def test_a_member_whose_tag_is_lost_or_lies_outside_is_missed_as_soon_as_any(ground):
    ground.arrive("E1", "a", "lost", division="Division 2")
    ground.arrive("E2", "b", "coat")
    ground.stand("post", "coat")
    ground.do("assign", unit="E2", division="Division 1", task="Search")
    ground.enter("a", "b", "lost")
    ground.do("tag_lost", member="lost", tag=tag("lost"))
    ground.leave("a", "b")
    ground.wait(30)
    assert ground.alerts("left_behind") == ["lost"]
    ground.do("order", kind="evacuation")
    assert ground.alerts("left_behind") == ["lost", "coat"]


def test_a_company_that_relieves_another_at_the_same_work_is_its_own_crew(working):
    working.wait(200)
    working.arrive("E2", "x", "y", division="Division 2")
    working.enter("x", "y")
    working.leave("a", "b")
    working.wait(35)
    assert ([crew["members"] for crew in working.board["crews"]], working.alerts("left_behind")) == (
        [["c"], ["x", "y"]], ["c"],
    )  # fmt: skip
