"""A journal of release 0.1.0 opens whole under today's rules, even where they would have refused it."""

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
