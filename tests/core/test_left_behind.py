"""Rule 12: nothing that is done with the rest of a crew hides the member whom it has left."""

import pytest

from tests.support.ground import person


@pytest.fixture
def left(working):
    """a and b have just come out, and c has not."""
    working.leave("a", "b")
    return working


def division(ground, id):
    return ground.member(id)["division"]


@pytest.mark.parametrize("waited_s", [0, 40])
@pytest.mark.parametrize(
    "commands",
    [
        [{"do": "assign", "unit": "E1", "division": "Roof", "task": "Vent"}],
        [{"do": "assign", "unit": "E1", "division": "Roof", "task": "Vent", "members": ["a", "b"]}],
        [{"do": "release", "member": "a"}, {"do": "release", "member": "b"}],
        [{"do": "move", "members": ["a", "b"], "unit": "L2"}],
        [{"do": "mayday"}, {"do": "deploy_rit", "mayday": "mayday-1", "unit": "E1"}],
    ],
    ids=["company sent", "the rest sent", "released", "moved", "deployed"],
)
def test_the_warning_and_the_division_outlive_the_crew(left, commands, waited_s):
    left.untagged("L2", "k", "l", division="Division 1")
    left.wait(waited_s)
    for command in commands:
        left.give(command)
    assert left.alerts("left_behind") == (["c"] if waited_s else [])
    left.wait(40)
    assert (left.alerts("left_behind"), division(left, "c")) == (["c"], "Division 2")


def test_one_who_was_only_slow_catches_the_company_up(left):
    left.do("assign", unit="E1", division="Roof", task="Vent")
    left.leave("c")
    left.wait(40)
    assert (left.alerts("left_behind"), left.member("c")["place"], division(left, "c")) == ([], "inside", "Roof")


def test_sending_a_withdrawn_company_elsewhere_does_not_lift_the_order_from_its_lost_member(working):
    g = working
    g.do("order", kind="withdrawal", divisions=["Division 2"], report_to="Side A")
    g.leave("a", "b")
    for task in ("Search", "Overhaul"):
        g.do("assign", unit="E1", division="Division 1", task=task)
        g.do("report", unit="E1", count=3, position="Division 1")
    g.wait(120)
    assert g.statuses() == {"a": "confirmed", "b": "confirmed", "c": "unaccounted"}
    g.refuses("Name c", "complete")


def test_an_early_count_does_not_make_a_rescuer_of_one_who_then_never_came_out(evacuating):
    g = evacuating
    g.do("report", unit="E1", count=3, status="Still leaving")
    g.leave("a", "b")
    g.do("mayday")
    g.do("deploy_rit", mayday="mayday-1", unit="E1")
    g.do("report", unit="E1", count=3)
    assert (g.member("c")["status"], division(g, "c")) == ("waiting", "Division 2")


def test_a_count_from_a_company_in_rehab_does_not_cover_the_tag_that_it_left_inside(left):
    left.wait(30)
    left.do("assign", unit="E1", division="Rehab", task="Rest")
    left.do("par")
    left.do("report", unit="E1", count=3)
    assert (left.member("c")["status"], left.alerts("conflict")) == ("waiting", ["c"])


@pytest.mark.parametrize(
    "command",
    [
        {"do": "cylinder", "unit": "E1"},
        {"do": "air", "unit": "E1", "pressure_psi": 4500},
        {"do": "assign", "unit": "E1", "division": "Division 1", "task": "Search", "fresh_air": True},
    ],
    ids=lambda command: command["do"],
)
def test_the_companys_fresh_air_does_not_reach_them(left, command):
    left.do("assign", unit="E1", division="Rehab", task="Rest")
    left.wait(500)
    left.give(command)
    left.wait(250)
    assert left.alerts("air") == ["c"]


def test_a_crew_is_one_however_its_work_is_spelt_and_whoever_else_works_there_untagged(ground):
    g = ground
    g.arrive("E1", "a", "b", division="Division 2")
    g.untagged("L2", "k", "l", division="Division 2")
    g.arrive("M9", "m")
    g.do("assign", unit="M9", division="2nd floor", task="WORK")
    g.enter("a", "b", "m")
    g.leave("a", "b")
    g.wait(30)
    assert g.alerts("left_behind") == ["m"]


@pytest.mark.parametrize("role", ["firefighter", "driver"])
def test_a_late_joiner_and_a_driver_who_went_in_are_of_the_crew(ground, role):
    g = ground
    g.do("arrive", unit="E1", members=[person("a"), person("b"), *[person("d", role)] * (role == "driver")])
    g.do("assign", unit="E1", division="Division 2", task="Search")
    g.enter("a", "b")
    g.wait(200)
    g.do("arrive", unit="E1", members=[person("d", role)])
    g.enter("d")
    g.leave("a", "b")
    g.wait(30)
    assert g.alerts("left_behind") == ["d"]


def test_two_who_are_left_stay_under_the_withdrawal_when_the_company_moves_on(working):
    g = working
    g.do("order", kind="withdrawal", divisions=["Division 2"], report_to="Side A")
    g.leave("a")
    assert g.alerts("left_behind") == []
    g.do("assign", unit="E1", division="Division 1", task="Search")
    g.do("report", unit="E1", count=3)
    g.wait(120)
    assert (g.statuses(), g.alerts("left_behind")) == (
        {"a": "confirmed", "b": "unaccounted", "c": "unaccounted"},
        ["b", "c"],
    )


def test_a_count_from_the_companys_new_floor_does_not_bring_out_its_untagged_lost_member(ground):
    g = ground
    g.untagged("E1", "a", "b", "c", division="Division 2")
    g.do("order", kind="withdrawal", divisions=["Division 2"], report_to="Side A")
    g.do("report", unit="E1", count=2, members=["a", "b"])
    g.wait(125)
    g.do("assign", unit="E1", division="Division 1", task="Search")
    g.do("report", unit="E1", count=3)
    assert (g.state("c"), division(g, "c")) == (("inside", "unaccounted"), "Division 2")


@pytest.mark.parametrize("unit", ["E1", "L2"])
def test_a_crew_that_steps_out_and_goes_back_has_left_nobody(working, unit):
    g = working
    g.untagged("L2", "k", "l", division="Division 2")
    g.leave("a", "b")
    g.do("assign", unit=unit, division="Division 2" if unit == "E1" else "Roof", task="Overhaul")
    g.enter("a", "b")
    g.wait(60)
    assert g.alerts("left_behind") == []


def test_the_last_of_an_untagged_crew_is_brought_out_by_their_own_tap_to_rehab(ground):
    g = ground
    g.untagged("E1", "a", "b", division="Division 2")
    g.untagged("M9", "m", division="Division 2")
    g.do("assign", unit="E1", division="Rehab", task="Rest")
    g.do("release", unit="E1")
    g.do("assign", unit="M9", division="Rehab", task="Rest")
    g.do("release", unit="M9")
    assert g.board["members"] == []
