"""What one company's taps may and may not do to its members, and to the company beside it."""

import pytest

from tests.support.ground import person


@pytest.fixture
def ordered_out(ground):
    ground.untagged("E1", "a", "b", division="Division 2")
    ground.wait(1)
    ground.do("order", kind="evacuation")
    return ground


@pytest.mark.parametrize("first", [{"do": "report", "count": 2}, {"do": "assign", "division": "Side A", "task": "Out"}])
@pytest.mark.parametrize("said", [{"status": "Still leaving"}, {"position": "on the roof"}, {"position": "Exposure B"}])
def test_a_crew_that_says_it_is_still_in_takes_back_the_tap_that_brought_it_out(ordered_out, first, said):
    ordered_out.give(first | {"unit": "E1"})
    ordered_out.do("report", unit="E1", count=2, **said)
    assert ordered_out.member("a")["place"] == "inside"
    ordered_out.refuses("Not accounted for", "complete")


def test_a_position_that_nobody_knows_confirms_only_those_who_are_known_to_be_out(ordered_out):
    ordered_out.untagged("M7", "m", division="Staging")
    ordered_out.do("assign", unit="E1", division="Side A", task="Out")
    for unit, count in (("E1", 2), ("M7", 1)):
        ordered_out.do("report", unit=unit, count=count, position="By the boiler")
    assert ordered_out.statuses() == {"a": "waiting", "b": "waiting", "m": "confirmed"}


@pytest.mark.parametrize(
    ("place", "state"), [("The oak", ("outside", "confirmed")), ("Exposure B", ("inside", "waiting"))]
)
def test_a_typed_muster_point_stays_clear_once_it_is_in_use_unless_it_is_in_the_hazard_zone(ordered_out, place, state):
    ordered_out.do("muster", place=place)
    ordered_out.untagged("M7", "m", division=place)
    ordered_out.do("report", unit="E1", count=2, position=place)
    assert ordered_out.state("a") == state


def test_a_late_arrival_that_is_sent_in_under_the_order_is_a_re_entry(ordered_out):
    ordered_out.untagged("M7", "m", division="Basement")
    assert ordered_out.alerts("reentry") == ["m"]


def test_a_company_that_has_only_not_been_called_yet_is_not_left_behind(ground):
    ground.untagged("E1", "a", "b", division="Division 2")
    ground.arrive("E2", "x", "y", division="Division 2")
    ground.enter("x")
    ground.do("order", kind="evacuation")
    ground.do("report", unit="E1", count=2)
    ground.wait(100)
    assert ground.alerts("left_behind") == []


def test_sending_the_company_elsewhere_does_not_hide_the_member_whom_it_left(working):
    g = working
    g.leave("a", "b")
    g.wait(30)
    g.do("assign", unit="E1", division="Roof", task="Ventilation")
    assert (g.alerts("left_behind"), g.member("c")["division"]) == (["c"], "Division 2")
    g.do("order", kind="withdrawal", divisions=["Division 2"])
    assert g.statuses() == {"a": None, "b": None, "c": "waiting"}
    g.do("confirm", member="c")
    assert g.alerts("left_behind") == []


def test_a_tag_that_came_out_with_its_owner_once_does_not_answer_for_the_next_time(working):
    g = working
    g.leave("a", then="post")
    g.do("assign", unit="E1", division="Division 1", task="Overhaul", members=["a"])
    g.wait(70)
    g.do("order", kind="evacuation")
    g.do("assign", unit="E1", division="Side A", task="Out", members=["a"])
    g.wait(10)
    assert g.member("a")["status"] == "waiting"


def test_a_withdrawn_crew_that_was_late_is_confirmed_where_it_has_since_been_sent(ground):
    ground.untagged("E1", "a", division="Division 2")
    ground.do("order", kind="withdrawal", divisions=["Division 2"])
    ground.wait(125)
    ground.do("assign", unit="E1", division="Division 1", task="Overhaul")
    assert (ground.state("a"), ground.member("a")["division"]) == (("inside", "unaccounted"), "Division 2")
    ground.do("confirm", member="a")
    assert (ground.state("a"), ground.member("a")["division"]) == (("inside", "confirmed"), "Division 1")


def test_a_released_member_who_rejoins_a_company_inside_is_inside_on_a_fresh_cylinder(ground):
    ground.untagged("E1", "a", "b", division="Division 1")
    ground.wait(700)
    ground.do("release", member="b", count=1)
    ground.wait(600)
    ground.untagged("E1", "b")
    assert (ground.member("b")["place"], ground.member("b")["air_alarm_at"]) == ("inside", 2200)


@pytest.mark.parametrize(("count", "wrong"), [(1, ["E1"]), (2, []), (3, [])])
def test_a_count_from_inside_may_leave_out_the_driver_and_never_puts_them_inside(ground, count, wrong):
    ground.do("arrive", unit="E1", members=[person("a", tags=[]), person("b", tags=[]), person("d", "driver", [])])
    ground.do("assign", unit="E1", division="Division 2", task="Search")
    ground.do("report", unit="E1", count=count, position="Division 2")
    assert (ground.alerts("count_mismatch"), ground.member("d")["place"]) == (wrong, "unknown")


def test_a_short_count_cannot_be_swapped_away(ground):
    ground.untagged("BC1", "chief")
    ground.do("report", unit="BC1", count=0)
    ground.refuses("cannot be replaced", "arrive", unit="BC1", members=[person("z")], replaces="chief")


def test_a_par_of_one_division_answers_neither_a_gap_nor_a_benchmark(ground):
    ground.untagged("E1", "a", division="Division 1")
    ground.untagged("L2", "l", division="Roof")
    ground.entries += ground.scene.gap("Restored.", ground.t, "Restore")
    ground.do("par", divisions=["Roof"])
    ground.do("benchmark", name="under_control")
    assert (ground.alerts("gap"), ground.alerts("par_due")) == ([None], [None])
    ground.do("par")
    assert ground.alerts("gap") == ground.alerts("par_due") == []


def test_whoever_joins_a_company_that_went_in_unsent_is_inside(ground):
    ground.arrive("E1", "a")
    ground.enter("a")
    ground.untagged("M7", "m")
    ground.do("move", member="m", unit="E1")
    assert ground.member("m")["place"] == "inside"


def test_a_member_who_arrives_while_the_company_is_ordered_out_is_called_and_not_sent_in(evacuating):
    evacuating.untagged("E1", "d")
    assert (evacuating.state("d"), evacuating.alerts("reentry")) == (("unknown", "waiting"), [])


@pytest.mark.parametrize(
    ("to", "place"), [({"division": "Kitchen"}, "outside"), ({"division": "Division 1", "building": "Barn"}, "inside")]
)
def test_the_door_is_on_the_way_to_another_building_but_not_to_another_room(working, to, place):
    working.do("assign", unit="E1", task="Search", **to)
    working.leave("a")
    assert working.member("a")["place"] == place


def test_a_crew_that_was_seen_all_through_a_routine_par_has_time_to_answer_once_it_is_sent_in(ground):
    g = ground
    g.arrive("E1", "a")
    g.do("par")
    g.walk(["a"], "post", "unheard")
    g.wait(300)
    g.do("assign", unit="E1", division="Division 1", task="Search")
    assert g.state("a") == ("inside", "waiting")
    g.wait(302)
    assert g.state("a") == ("inside", "unaccounted")
