"""Rules 2, 10 and 13: taps and sightings that come late, and gaps."""

import pytest

from tests.support.ground import person, tag


def test_a_late_count_never_confirms_someone_who_has_gone_in_since(evacuating):
    g = evacuating
    g.leave("a", "b", "c")
    made_at = g.t
    g.enter("c")
    g.do("report", unit="E1", count=3, made_at=made_at)
    g.restart()
    assert g.statuses() == {"a": "confirmed", "b": "confirmed", "c": "unaccounted"}


def test_a_late_tap_never_answers_a_later_par_whatever_its_clock_says_and_a_short_count_is_not_lost(ground):
    ground.untagged("E1", "a", "b", division="Division 2")
    ground.do("par")
    ground.wait(10)
    ground.do("order", kind="evacuation")
    ground.wait(10)
    ground.do("report", unit="E1", count=2, if_par=1, made_at=15)
    assert ground.state("a") == ("inside", "waiting")
    ground.refuses("has opened since", "close_par", reason="Old", if_par=1, made_at=5)
    ground.do("report", unit="E1", count=2, if_par=2, made_at=1)
    assert ground.state("a") == ("inside", "waiting")
    ground.do("report", unit="E1", count=2, if_par=2, made_at=18)
    assert ground.state("a") == ("outside", "confirmed")
    ground.do("report", unit="E1", count=1, if_par=1, made_at=16)
    assert (ground.alerts("count_mismatch"), ground.state("a")) == (["E1"], ("inside", "waiting"))


def test_a_late_assignment_starts_the_air_clock_from_when_it_was_made(ground):
    ground.untagged("E1", "a")
    ground.wait(300)
    ground.do("assign", unit="E1", division="Division 1", task="Search", made_at=100)
    ground.do("missing", member="a", made_at=1e9)
    assert (ground.member("a")["air_alarm_at"], ground.entries[-1].at) == (1000, 300)


def test_a_late_mayday_stands_whatever_has_been_resolved_since_and_an_older_tap_cannot_end_it(working):
    g, made_at = working, working.t
    g.wait(5)
    g.do("mayday", member="a")
    g.do("resolve_mayday", member="a", outcome="Rescued")
    g.wait(5)
    g.do("mayday", member="a", made_at=made_at)
    assert g.member("a")["status"] == "unaccounted"
    g.refuses("declared after", "resolve_mayday", member="a", outcome="Rescued", made_at=made_at - 1)
    g.refuses("Since this was on screen: Mayday", "resolve_mayday", member="a", outcome="Rescued", made_at=made_at + 1)
    g.do("resolve_mayday", member="a", outcome="Rescued", made_at=g.t)
    assert g.member("a")["status"] is None


def test_a_release_is_void_if_late_sightings_show_that_the_member_had_gone_in(ground):
    ground.arrive("E1", "a", "b")
    ground.hold("a-in", "a-out")
    ground.enter("a")
    ground.do("release", unit="E1")
    ground.wait(5)
    ground.deliver()
    ground.restart()
    assert [(m["id"], m["unit"], m["place"]) for m in ground.board["members"]] == [("a", "E1", "inside")]


def test_a_late_entry_belongs_to_whoever_carried_the_tag_then(ground):
    ground.arrive("E1", "a")
    ground.untagged("E2", "b")
    ground.hold("a-in", "a-out")
    ground.enter("a")
    ground.do("tag_lost", member="a", tag=tag("a"))
    ground.do("issue_tag", member="b", tag=tag("a"))
    ground.deliver()
    assert (ground.member("a")["place"], ground.member("b")["place"]) == ("inside", "unknown")


def test_a_relief_who_goes_in_with_a_released_members_tag_takes_only_that_entry(ground):
    ground.arrive("E1", "a", division="Division 1")
    ground.wait(100)
    ground.do("release", unit="E1", count=1)
    ground.enter("a")
    ground.do("arrive", unit="E1", members=[person("z", tags=[tag("a")])])
    assert [(m["id"], m["place"], m["inside_since"] > 100) for m in ground.board["members"]] == [("z", "inside", True)]
    assert [(m.id, len(m.now.stints)) for m in ground.scene.incident.gone] == [("a", 1)]


def test_an_undone_release_answers_to_the_order_that_was_given_meanwhile(ground):
    ground.untagged("E1", "a")
    slip = ground.do("release", unit="E1")
    ground.do("order", kind="evacuation")
    ground.wait(130)
    ground.do("undo", entry=slip)
    ground.wait(1)
    assert ground.member("a")["status"] == "unaccounted"


def test_undoing_an_assignment_takes_the_crew_out_of_the_withdrawal_that_it_brought_them_under(working):
    working.untagged("L2", "l", division="Staging")
    working.do("order", kind="withdrawal", divisions=["Division 2"])
    working.do("undo", entry=working.do("assign", unit="L2", division="Division 2", task="Search"))
    assert working.state("l") == ("outside", None)


@pytest.mark.parametrize("answer", [{"do": "par"}, {"do": "acknowledge", "notice": "gap"}], ids=str)
def test_after_a_gap_everyone_must_answer_again_in_a_fresh_time(evacuating, answer):
    g = evacuating
    g.leave("a", "b", "c")
    g.do("confirm", member="a")
    g.wait(200)
    g.entries += g.scene.gap("Restored from a backup.", g.t, "Restore")
    g.restart()
    assert (set(g.statuses().values()), g.alerts("gap")) == ({"waiting"}, [None])
    g.refuses("Not accounted for", "complete")
    g.give(answer)
    assert g.alerts("gap") == []
    g.wait(120)
    assert set(g.statuses().values()) == {"unaccounted"}


@pytest.mark.parametrize(
    "command",
    [{"do": "remove_receiver", "id": "a-in"}, {"do": "receiver", "id": "a-out", "role": "zone", "post": "Rehab"}],
    ids=str,
)
def test_taking_a_portal_away_raises_the_gap_and_calls_again_everyone_whom_it_watched(evacuating, command):
    g = evacuating
    g.leave("a", "b")
    g.untagged("M7", "m")
    for id in "am":
        g.do("confirm", member=id)
    g.do("receiver", id="a-in", role="inside", post="side a")
    assert g.alerts("gap") == []
    g.give(command)
    assert (g.alerts("gap"), [g.member(id)["status"] for id in "abm"]) == ([None], ["waiting", "waiting", "confirmed"])


@pytest.mark.parametrize(
    "slip",
    [
        {"do": "report", "unit": "E1", "count": 2},
        {"do": "assign", "unit": "E1", "division": "Rehab", "task": "Rest", "count": 2},
    ],
    ids=lambda command: command["do"],
)
def test_undoing_the_tap_that_a_release_rested_on_brings_the_company_back(ground, slip):
    g = ground
    g.untagged("E1", "a", "b", division="Division 2")
    g.do("order", kind="evacuation")
    harmless = g.do("cylinder", unit="E1")
    entry = g.give(slip)
    g.do("release", unit="E1")
    g.do("undo", entry=harmless)
    assert g.board["members"] == []
    g.do("undo", entry=entry)
    g.restart()
    assert [g.state(id) for id in "ab"] == [("inside", "waiting")] * 2


def test_undoing_a_lost_tag_brings_back_a_released_member_whom_it_followed_in(ground):
    g = ground
    g.arrive("E1", "a")
    slip = g.do("tag_lost", member="a", tag=tag("a"))
    g.enter("a")
    g.do("release", unit="E1")
    g.do("undo", entry=slip)
    assert g.member("a")["place"] == "inside"


def test_a_move_cannot_be_undone_once_their_own_company_has_been_sent_in_without_them(ground):
    g = ground
    g.untagged("E1", "a", "b")
    g.do("par")
    slip = g.do("move", member="b", unit="M7")
    g.do("assign", unit="E1", division="Division 2", task="Search")
    g.refuses("rests on it: E1 assigned to Division 2", "undo", entry=slip)


def test_a_backlog_that_shows_a_released_member_in_and_out_again_leaves_them_released(ground):
    g = ground
    g.arrive("E1", "a")
    g.hold("a-in", "a-out")
    g.enter("a")
    g.leave("a")
    g.wait(10)
    g.do("release", unit="E1")
    g.deliver()
    g.wait(5)
    assert g.board["members"] == []


def test_a_member_who_was_placed_outside_and_released_is_back_if_the_tag_is_heard_still_inside(working):
    g = working
    g.do("place", member="c", place="outside")
    g.do("release", member="c")
    g.stand("hall", "c")
    assert (g.member("c")["place"], g.alerts("conflict")) == ("inside", ["c"])


@pytest.mark.parametrize("then", [[], [{"do": "release", "unit": "M7"}]], ids=["to rehab", "released"])
def test_a_move_is_undone_after_what_the_wrong_company_was_told(ground, then):
    g = ground
    g.untagged("E1", "a", "b", division="Division 2")
    slip = g.do("move", member="b", unit="M7")
    told = g.do("assign", unit="M7", division="Rehab", task="Rest")
    for command in then:
        g.give(command)
    g.refuses(f"entry {told} rests on it.*Undo that first", "undo", entry=slip)
    g.do("undo", entry=told)
    g.do("undo", entry=slip)
    assert [g.member("b")[key] for key in ("unit", "place", "division")] == ["E1", "inside", "Division 2"]


def test_undoing_a_mistaken_rescue_after_the_release_brings_back_the_member_and_the_mayday(ground):
    g = ground
    g.untagged("E1", "a", division="Division 2")
    g.do("mayday", member="a")
    slip = g.do("resolve_mayday", member="a", outcome="Rescued")
    g.do("release", unit="E1")
    g.do("undo", entry=slip)
    assert (g.state("a"), [mayday["member"] for mayday in g.board["maydays"]]) == (("inside", "unaccounted"), ["a"])


@pytest.mark.parametrize("apart_s", [2, 50])
def test_two_stray_packets_at_the_inside_receiver_do_not_put_a_member_back_in_the_doorway(evacuating, apart_s):
    g = evacuating
    g.leave("a")
    for wait_s in (20, apart_s):
        g.wait(wait_s)
        g.scene.hear("a-in", tag("a"), -99, g.t + 0.1)
    g.wait(5)
    assert g.state("a") == ("outside", "seen")
