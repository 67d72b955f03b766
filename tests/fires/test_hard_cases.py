"""The shortest form of each fault that the simulated fires and the properties have found."""

import pytest

from tests.fires.properties import late_is_safer, undo_differs
from tests.fires.scripts import Player, Step

EVACUATE = {"do": "order", "kind": "evacuation"}


def assign(unit, division, zone="hazard", **more):
    return {"do": "assign", "unit": unit, "division": division, "zone": zone, **more}


def report(unit, count, zone, **more):
    return {"do": "report", "unit": unit, "count": count, "zone": zone, **more}


def walk(way, id):
    return {"walk": way, "member": id}


def steps(*commands):
    return [command if isinstance(command, Step) else Step(1, command) for command in commands]


def play(*commands, player=None):
    player = player or Player()
    for step in steps(*commands):
        assert player.play(step), player.refusal
    return player


def row(player, id, *fields):
    (found,) = (member for member in player.board["members"] if member["id"] == id)
    return tuple(found[field] for field in fields)


@pytest.mark.parametrize("start", [({"do": "declare_rescue"}, EVACUATE), (EVACUATE, {"do": "declare_rescue"})])
def test_a_declared_rescue_does_not_let_an_evacuations_par_complete_over_the_rit(start):
    player = play(
        *start,
        report("E1", 3, "outside"),
        report("L2", 2, "outside"),
        {"do": "mayday", "member": "c"},
        {"do": "deploy_rit", "mayday": "c", "unit": "R3"},
        report("R3", 2, "hazard"),
        {"do": "resolve_mayday", "member": "c", "outcome": "Rescued", "out": True},
    )
    assert row(player, "f", "place", "status") == ("inside", "waiting")
    assert not player.tap({"do": "complete"})


@pytest.mark.parametrize("declared_first", [True, False])
def test_only_a_rescue_declared_since_the_evacuation_lets_a_crew_go_back_in(declared_first):
    start = [{"do": "declare_rescue"}, EVACUATE]
    counts = report("E1", 3, "outside"), report("L2", 2, "outside"), report("R3", 2, "outside")
    player = play(*(start if declared_first else start[::-1]), *counts, {"do": "complete"})
    play(assign("R3", "Division 1", rescue=True), player=player)
    assert row(player, "f", "status") == ("unaccounted" if declared_first else "waiting",)


@pytest.mark.parametrize("alarm", ["mayday", "missing"])
def test_a_report_from_inside_puts_a_member_there_who_is_being_searched_for(alarm):
    player = play(
        assign("E1", "Rehab", "outside"), {"do": alarm, "member": "c"}, report("E1", 3, "hazard", position="Roof")
    )
    assert row(player, "c", "place", "division", "status") == ("inside", "Roof", "unaccounted")


def test_a_short_count_of_a_company_is_not_taken_for_a_recount_of_part_of_it():
    """The two who are counted are b and c. It is a who is trapped."""
    player = play(
        assign("E1", "Division 2", members=["a", "b"]),
        report("E1", 1, "hazard", members=["a", "b"]),
        EVACUATE,
        report("E1", 2, "outside"),
    )
    assert row(player, "a", "place", "status", "flags") == ("inside", "waiting", ["miscount"])


@pytest.mark.parametrize(
    "move",
    [
        pytest.param([assign("E1", "Roof"), assign("E1", "Roof")], id="tapped twice"),
        pytest.param([{"do": "par"}, assign("E1", "Roof"), report("E1", 3, "hazard")], id="during a PAR"),
    ],
)
def test_a_crew_that_comes_out_to_reach_the_roof_is_not_shown_outside(move):
    player = play(assign("E1", "Division 1"), walk("in", "a"), *move, walk("out", "a"))
    assert row(player, "a", "place", "division") == ("inside", "Roof")
    play(walk("in", "a"), walk("out", "a"), player=player)
    assert row(player, "a", "place") == ("outside",)


@pytest.mark.parametrize(
    "script",
    [
        pytest.param(
            [{"do": "arrive", "unit": "R3", "members": [{"id": "h", "name": "Member h"}]}, report("R3", 3, "hazard")],
            id="a rider who was counted inside",
        ),
        pytest.param(
            [report("E1", 2, "outside"), {"do": "transport", "member": "b"}],
            id="a short count of someone who has since gone to hospital",
        ),
    ],
)
def test_a_late_tap_leaves_nobody_safer(script):
    assert late_is_safer(steps(EVACUATE, *script), held=1) is None


def test_a_report_from_inside_that_has_missed_news_still_puts_a_missing_member_there():
    script = steps({"do": "missing", "member": "f"}, report("R3", 2, "hazard"), assign("R3", "Roof", members=["g"]))
    assert late_is_safer(script, held=1) is None


def test_an_undo_brings_back_a_deadline_that_later_news_has_replaced():
    script = steps(
        {"do": "missing", "member": "g"},
        assign("E1", "Side A", "outside", count=3),
        assign("E1", "Division 2", rescue=True),
        {"do": "par"},
        Step(130, report("E1", 3, "hazard")),
        Step(130, {"do": "order", "kind": "withdrawal", "divisions": ["Rehab"], "report_to": "Roof", "leave": False}),
        Step(45, walk("in", "a")),
    )
    assert undo_differs(script, slip=4) is None


def test_a_tag_that_came_in_faintly_is_not_outside_at_the_window_over_the_door():
    """It crosses the yard wide of the portal, comes in by another door, and passes near the inside receiver."""
    player = play(assign("E1", "Division 2"))
    for levels_dbm, seconds in (({"out": -86}, 8), ({}, 20), ({"in": -83}, 8), ({}, 10), ({"out": -72}, 20)):
        player.hear("a", levels_dbm, seconds)
    assert row(player, "a", "place") == ("inside",)


def test_a_late_count_that_ends_a_search_does_not_hang_the_server():
    """Four counts are made on a tablet that is offline. The last arrives after a tap that was made later."""
    player, unsent = play({"do": "par"}), []
    for count in (2, 3, 2, 3):
        player.wait(1)
        unsent.append(player.stamped(report("E1", count, "outside"), "Aide"))
    player.wait(10)
    for tap in unsent[:-1]:
        assert player.tap(tap, "Aide")
    play({"do": "note", "text": "A later tap"}, player=player)
    assert player.tap(unsent[-1], "Aide")
    assert row(player, "a", "status", "flags") == ("confirmed", [])
