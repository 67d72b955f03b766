"""A journal of an earlier release opens whole under today's rules, even where they would have refused it."""

import pytest

from accountability.core.entry import Entry
from accountability.scene import Scene
from policies.loader import load_policy

BADGE = "badge:012  345"
CREW = [{"id": id, "name": f"Name {id}", "role": "firefighter", "tags": []} for id in "ab"]
RESULT = {
    "id": "a",
    "name": "Name a",
    "unit": "E1",
    "status": "confirmed",
    "place": "outside",
    "evidence": "x",
    "at": 3,
}
EVENTS = [
    {"event": "arrived", "unit": "E1", "members": CREW},
    {"event": "assigned", "unit": "E1", "members": ["a", "b"], "division": "Roof", "task": "Vent", "rescue": False},
    {"event": "order_given", "kind": "evacuation", "name": "Evacuation", "par": 1, "divisions": None, "at_risk": [],
     "report_to": None, "leave": True, "given_by": "command"},
    {"event": "reported", "subject": "E1", "of": "unit", "members": ["a", "b"], "count": 2, "expected": 2,
     "position": "Roof", "status": "Still leaving"},
    {"event": "par_ended", "par": 1, "state": "complete", "reason": None, "results": [RESULT]},
    {"event": "released", "unit": None, "members": ["b"]},
    {"event": "stray_found", "person": {"id": BADGE, "name": "Unknown tag", "tags": [BADGE]}, "department_tag": False},
]  # fmt: skip


@pytest.fixture
def scene():
    policy = load_policy("general").model_dump(mode="json", include={"name", "title", "signals", "orders"})
    opened = {"event": "opened", "name": "Old", "address": "", "policy": policy, "format": 1}
    scene = Scene()
    for seq, fields in enumerate([opened, *EVENTS], 1):
        scene.load(Entry.from_json({"seq": seq, "t": seq, "by": "Officer", **fields}))
    return scene


def test_what_was_recorded_stands_and_the_board_is_drawn_under_todays_rules_and_says_so(scene):
    board = scene.board(10)
    shown = {member["id"]: (member["place"], member["status"]) for member in board["members"]}
    assert (board["earlier_rules"], board["par"]["state"]) == (True, "complete")
    assert shown == {"a": ("inside", "unaccounted"), BADGE: ("unknown", None)}
    assert scene.incident.par.ended.results[0].status == "confirmed"
    assert [member.now.stint for member in scene.incident.gone] == [None]


def test_a_badge_that_was_stored_with_two_spaces_can_be_named_and_the_incident_closed(scene):
    for command in ({"do": "dismiss", "member": BADGE}, {"do": "confirm", "member": "a"}, {"do": "close"}):
        scene.command(command, 10, "Officer")
    assert scene.closed


def of_release_0_2_0(*stored):
    policy = load_policy("general").model_dump(mode="json")
    opened = {"event": "opened", "name": "Old", "address": "", "policy": policy, "format": 2}
    scene = Scene()
    for seq, fields in enumerate([opened, *stored], 1):
        scene.load(Entry.from_json({"seq": seq, "t": seq, "by": "Officer", **fields}))
    return {member["id"]: (member["place"], member["status"]) for member in scene.board(20)["members"]}


def test_a_journal_of_0_2_0_is_read_without_the_corrections():
    unknown_status = EVENTS[3] | {"position": None, "status": "Tired"}
    assert of_release_0_2_0(*EVENTS[:3], unknown_status)["a"] == ("outside", "confirmed")


def test_an_undo_of_0_2_0_still_voids_the_release_that_rested_on_it():
    to_rehab = EVENTS[1] | {"division": "Rehab"}
    undone = {"event": "undone", "entry": 4, "what": "E1 assigned to Rehab"}
    assert of_release_0_2_0(*EVENTS[:2], to_rehab, EVENTS[5], undone)["b"] == ("inside", None)


def test_an_undone_move_of_0_2_0_still_takes_back_what_the_wrong_company_was_told():
    moved = {"event": "moved", "member": "b", "unit": "M7"}
    to_rehab = EVENTS[1] | {"unit": "M7", "members": ["b"], "division": "Rehab"}
    undone = {"event": "undone", "entry": 4, "what": "b moved to M7"}
    assert of_release_0_2_0(*EVENTS[:2], moved, to_rehab, undone)["b"] == ("inside", None)
