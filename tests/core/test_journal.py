"""Rule 10, and what the core makes of bad input."""

import pytest

from accountability.core.entry import Entry, UnreadableEntry
from accountability.core.errors import Malformed
from accountability.core.events import JOURNAL_FORMAT
from accountability.scene import Scene
from tests.support.ground import person, tag


def without_log(board):
    return {key: value for key, value in board.items() if key not in ("seq", "history", "log")}


@pytest.mark.parametrize(
    "command",
    [
        {"do": "confirm", "member": "c"},
        {"do": "check_in", "member": "c"},
        {"do": "report", "unit": "E1", "count": 3},
        {"do": "report", "unit": "E1", "count": 2},
        {"do": "unit_outside", "unit": "E1"},
        {"do": "missing", "member": "a"},
        {"do": "place", "member": "c", "place": "outside"},
        {"do": "assign", "unit": "E1", "division": "Roof", "task": "Vent", "rescue": True},
        {"do": "tag_lost", "member": "a", "tag": tag("a")},
        {"do": "mayday", "member": "a"},
        {"do": "mayday"},
        {"do": "resolve_mayday", "member": "b", "outcome": "Found"},
        {"do": "deploy_rit", "mayday": "b", "unit": "E1"},
        {"do": "move", "member": "a", "unit": "L2"},
        {"do": "arrive", "unit": "R1", "members": [person("r")]},
        {"do": "arrive", "unit": "E1", "count": 2},
        {"do": "identify", "member": "a", "name": "Someone Else", "role": "chief", "unit": "L2"},
        {"do": "release", "member": "l"},
        {"do": "release", "unit": "L2", "count": 1},
        {"do": "assign", "unit": "E1", "division": "Rehab", "task": "Rehab", "count": 3, "fresh_air": True},
        {"do": "strategy", "mode": "Defensive"},
        {"do": "declare_rescue"},
        {"do": "transport", "member": "b"},
        {"do": "air", "member": "c", "pressure_psi": 1000},
        {"do": "benchmark", "name": "under_control"},
        {"do": "report", "unit": "E1", "count": 3, "status": "Injury"},
    ],
    ids=lambda command: command["do"],
)
def test_undoing_a_tap_restores_the_board_and_only_adds_to_the_journal(evacuating, command):
    g = evacuating
    g.arrive("L2", "k", "l")
    g.leave("a", "l")
    g.wait(10)
    g.do("mayday", member="b")
    before, entries = without_log(g.board), list(g.entries)
    entry = g.give(command)
    assert without_log(g.board) != before
    assert g.board["log"][0]["undoable"]
    g.do("undo", entry=entry)
    assert without_log(g.board) == before
    assert g.entries[:-2] == entries
    g.restart()
    assert without_log(g.board) == before
    g.refuses("cannot be undone", "undo", entry=entry)


def test_a_confirmation_that_completed_the_par_stands_and_the_officer_is_told_what_to_do(evacuating):
    g = evacuating
    g.leave("a", "b")
    g.do("report", unit="E1", count=3)
    slip = g.do("confirm", member="c")
    completed = g.do("complete")
    g.refuses(f"entry {completed} rests on it: PAR 1 complete.*someone is missing", "undo", entry=slip)
    g.do("missing", member="c")
    assert (g.board["par"]["state"], g.member("c")["status"]) == ("complete", "unaccounted")


def test_a_company_that_never_came_is_taken_back_when_it_fails_to_answer(ground):
    g = ground
    slip = g.do("arrive", unit="E9", count=2, agency="Northfield")
    g.do("order", kind="evacuation")
    g.wait(130)
    assert g.alerts("unaccounted") == ["E9-1", "E9-2"]
    g.do("undo", entry=slip)
    assert (g.board["members"], g.board["units"], g.board["alerts"]) == ([], [], [])
    g.do("arrive", unit="E9", count=1)
    assert [(unit["members"], unit["agency"], unit["arrived_at"]) for unit in g.board["units"]] == [
        (["E9-1"], None, 130)
    ]


@pytest.mark.parametrize(
    "since",
    [
        lambda g: g.enter("a"),
        lambda g: g.do("move", member="a", unit="L2"),
        lambda g: g.do("assign", unit="E1", division="Roof", task="Vent"),
        lambda g: g.do("missing", member="a"),
        lambda g: g.do("report", unit="E1", count=1),
    ],
)
def test_an_arrival_cannot_be_undone_once_anything_says_that_they_came(ground, since):
    arrival = ground.do("arrive", unit="E1", members=[person("a"), person("b")])
    since(ground)
    ground.refuses("cannot be undone", "undo", entry=arrival)


def test_a_tag_issued_in_error_answers_for_nobody_once_undone_and_stays_once_it_has_gone_in(ground):
    g = ground
    g.untagged("E1", "a", "b")
    g.do("order", kind="evacuation")
    slip = g.do("issue_tag", member="a", tag=tag("x"))
    g.stand("lawn", "x")
    assert g.state("a") == ("outside", "seen")
    g.do("undo", entry=slip)
    assert g.state("a") == ("unknown", "waiting")
    issued = g.do("issue_tag", member="b", tag=tag("x"))
    g.enter("x")
    g.refuses("cannot be undone", "undo", entry=issued)


def test_an_order_cannot_be_undone(working):
    working.refuses("cannot be undone", "undo", entry=working.do("order", kind="evacuation"))


def test_a_deadline_that_passed_while_the_server_was_down_fires_once_at_its_own_time(evacuating):
    g, due_at = evacuating, evacuating.t + 120
    g.restart()
    fired = [entry.event for entry in g.scene.advance(g.t + 500) + g.scene.advance(g.t + 501)]
    assert [(event.at, event.unaccounted) for event in fired] == [(due_at, ("a", "b", "c"))]


def test_a_members_timeline_tells_the_story_with_its_evidence(evacuating):
    g = evacuating
    g.leave("a")
    g.do("confirm", member="a")
    detail = g.scene.member("a", g.t)
    story = [(line["place"], line["status"]) for line in detail["timeline"] if line["place"] != "door"]
    assert list(dict.fromkeys(story)) == [
        ("inside", None),
        ("inside", "waiting"),
        ("outside", "seen"),
        ("outside", "confirmed"),
    ]
    assert detail["evidence"] == "confirmed by name"
    assert detail["inside_s"] == g.member("a")["placed_at"], "from the assignment, at 0, to the way out"
    assert "dBm" in detail["tags"][0]["evidence"]


@pytest.mark.parametrize(
    ("payload", "named"),
    [
        ([], "JSON object"),
        ({"do": "confrim"}, "Did you mean 'confirm'"),
        ({"do": "confirm"}, "member: Field required"),
        ({"do": "close_par", "reason": " "}, "reason: must not be blank"),
        ({"do": "report", "unit": "E1", "count": True}, "count"),
        ({"do": "report", "unit": "E1", "count": -1}, "count"),
        ({"do": "par", "division": "Roof"}, "division: is not a field"),
        ({"do": "par", "divisions": "Roof"}, "divisions"),
        ({"do": "place", "member": "a", "place": "roof"}, "place"),
        ({"do": "note", "text": "a\x00b"}, "text: must not hold control"),
        ({"do": "note", "text": "a\ud800"}, "text"),
        ({"do": "arrive", "unit": "E2", "members": [{"id": "1", "name": "A", "tags": ["mac:1"]}]}, "members.0.tags.0"),
        ({"do": "receiver", "id": "r", "role": "inside", "post": "A", "calibration": {"x": 1}}, "calibration"),
    ],
)
def test_a_malformed_command_names_its_field_and_changes_nothing(working, payload, named):
    before = working.board
    with pytest.raises(Malformed, match=named):
        working.scene.command(payload, working.t, "Officer")
    assert working.board == before


def test_an_entry_from_a_newer_release_or_a_gap_is_refused_rather_than_skipped(working):
    with pytest.raises(UnreadableEntry, match="newer Parboard"):
        Entry.from_json({"seq": 2, "t": 0, "by": "x", "event": "teleported"})
    with pytest.raises(UnreadableEntry, match="newer Parboard"):
        Entry.from_json(working.entries[0].to_json() | {"format": JOURNAL_FORMAT + 1})
    scene = Scene()
    scene.load(working.entries[0])
    with pytest.raises(UnreadableEntry, match="Entry 2 is missing"):
        scene.load(working.entries[2])
