"""Maydays' outcomes, and rule 7's licence for a rescue crew."""

import pytest

from tests.support.ground import person, tag


@pytest.fixture
def searching(ground):
    """Under an evacuation, `a` of E1 is out and `b` has a mayday. The RIT is `r`. Nobody has a tag."""
    ground.untagged("E1", "a", "b", division="Division 2")
    ground.untagged("R1", "r", division="Side A", rescue=True)
    ground.do("order", kind="evacuation")
    ground.do("confirm", member="a")
    ground.do("report", unit="R1", count=1)
    ground.do("mayday", member="b")
    return ground


@pytest.fixture
def deployed(searching):
    searching.do("deploy_rit", mayday="b", unit="R1", ask=True)
    return searching


def test_a_rit_that_is_sent_must_answer_again_by_a_clock_that_outlives_the_par(deployed):
    g = deployed
    assert (g.state("r"), g.member("r")["division"], g.alerts("reentry")) == (("inside", "waiting"), "Division 2", [])
    g.do("close_par", reason="Rescue under way")
    g.wait(299)
    assert g.member("r")["status"] == "waiting"
    g.wait(1)
    assert g.member("r")["status"] == "unaccounted"
    g.do("report", unit="R1", count=1)
    assert g.state("r") == ("inside", "confirmed")


def test_when_the_search_ends_the_rit_must_come_out_like_anyone(deployed):
    g = deployed
    g.do("report", unit="R1", count=1)
    slip = g.do("resolve_mayday", member="b", outcome="Rescued")
    assert g.state("r") == ("inside", "waiting")
    g.refuses("Not accounted for: Name r", "complete")
    g.do("undo", entry=slip)
    assert g.state("r") == ("inside", "confirmed")
    g.do("resolve_mayday", member="b", outcome="Rescued")
    g.do("report", unit="R1", count=1)
    g.do("complete")


@pytest.mark.parametrize("tag_inside", [False, True])
def test_sending_the_rit_somewhere_clear_ends_its_licence_and_its_answer_from_inside(deployed, tag_inside):
    g = deployed
    if tag_inside:
        g.do("issue_tag", member="r", tag=tag("r"))
        g.enter("r")
    g.do("report", unit="R1", count=1)
    g.do("assign", unit="R1", division="Rehab", task="Rehab")
    g.do("resolve_mayday", member="b", outcome="Rescued")
    g.refuses("Not accounted for: Name r", "complete")
    g.do("report", unit="R1", count=1)
    assert g.alerts("conflict") == ["r"] * tag_inside


def test_a_rit_member_who_is_counted_in_the_doorway_is_a_conflict_once_the_search_is_over(searching):
    g = searching
    g.do("issue_tag", member="r", tag=tag("r"))
    g.walk(["r"], "lawn")
    g.stand("sill", "r")
    g.stand("unheard", "r")
    assert g.alerts("conflict") == []
    g.do("resolve_mayday", member="b", outcome="Rescued")
    assert g.alerts("conflict") == ["r"]


def test_a_mayday_stands_until_every_call_of_it_is_undone(working):
    first, second = working.do("mayday", member="a"), working.do("mayday", member="a")
    working.do("undo", entry=first)
    assert (len(working.board["maydays"]), working.member("a")["status"]) == (1, "unaccounted")
    working.do("undo", entry=second)
    assert (working.board["maydays"], working.member("a")["status"]) == ([], None)


def test_a_false_alarm_draws_nobody_into_a_par_of_another_division(working):
    working.do("par", divisions=["Roof"])
    working.do("mayday", member="a")
    working.do("resolve_mayday", member="a", outcome="False alarm")
    assert working.member("a")["status"] is None


def test_a_later_evacuation_ends_the_licence_until_the_rit_is_sent_again(deployed):
    g = deployed
    g.do("order", kind="evacuation")
    g.do("report", unit="R1", count=1, position="Division 2")
    assert g.state("r") == ("inside", "waiting")
    g.do("deploy_rit", mayday="b", unit="R1")
    g.do("report", unit="R1", count=1)
    assert g.state("r") == ("inside", "confirmed")


def test_a_recalled_rit_is_not_out_until_it_says_so(deployed):
    g = deployed
    g.do("report", unit="R1", count=1)
    g.do("recall_rit", unit="R1")
    assert (g.state("r"), g.board["maydays"][0]["rit"]) == (("inside", "waiting"), [])
    g.do("report", unit="R1", count=1)
    assert g.state("r") == ("outside", "confirmed")
    g.refuses("has not been sent", "recall_rit", unit="R1")


@pytest.mark.parametrize("waited_s", [10, 130], ids=["waiting", "unaccounted"])
def test_a_company_sent_to_the_rescue_never_answers_for_its_own_lost_member(ground, waited_s):
    ground.untagged("E1", "a", "b", division="Division 2")
    ground.do("order", kind="evacuation")
    ground.do("confirm", member="a")
    ground.wait(waited_s)
    ground.do("mayday")
    ground.do("deploy_rit", mayday="mayday-1", unit="E1")
    ground.do("report", unit="E1", count=2)
    assert ground.state("a") == ("inside", "confirmed")
    assert (ground.member("b")["status"] != "confirmed", ground.member("b")["division"]) == (True, "Division 2")


@pytest.mark.parametrize(("count", "status"), [({"count": 1}, "waiting"), ({}, "unaccounted")], ids=str)
def test_a_rit_that_stood_by_uncalled_is_licensed_and_keeps_its_flag_until_it_is_counted(ground, count, status):
    ground.untagged("E1", "a", division="Division 2")
    ground.untagged("R1", "r", division="Side A", rescue=True)
    ground.do("order", kind="evacuation")
    ground.wait(130)
    ground.do("mayday", member="a")
    ground.do("deploy_rit", mayday="a", unit="R1", **count)
    assert (ground.state("r"), ground.alerts("reentry")) == (("inside", status), [])
    ground.do("report", unit="R1", count=1)
    assert ground.state("r") == ("inside", "confirmed")


def test_a_count_from_a_company_sent_to_the_rescue_from_inside_brings_nobody_out(searching):
    searching.untagged("L2", "l", division="Division 1")
    searching.do("deploy_rit", mayday="b", unit="L2")
    searching.do("report", unit="L2", count=1)
    assert searching.state("l") == ("inside", "unaccounted")


def test_a_rit_that_goes_in_with_nobody_to_rescue_does_not_license_itself(ground):
    ground.arrive("R1", "r", "s", division="Side A", rescue=True)
    ground.do("order", kind="evacuation")
    ground.do("report", unit="R1", count=2)
    ground.do("complete")
    ground.walk(["r", "s"], "lawn")
    ground.stand("sill", "r", "s", seconds=5)
    for name in "rs":
        ground.walk([name], "hall")
    assert (ground.alerts("reentry"), ground.alerts("conflict")) == (["r", "s"], [])


@pytest.mark.parametrize(
    ("ending", "state"),
    [
        ({"outcome": "Rescued"}, ("outside", "confirmed")),
        ({"outcome": "Found on side A, unhurt"}, ("outside", "confirmed")),
        ({"outcome": "Found safe"}, ("inside", "waiting")),
        ({"outcome": "Found, still inside with E2"}, ("inside", "waiting")),
        ({"outcome": "False alarm"}, ("inside", "waiting")),
        ({"outcome": "Repeat of another call"}, ("inside", "waiting")),
        ({"outcome": "PASS went off by accident"}, ("inside", "waiting")),
        ({"outcome": "Not a false alarm; walked out"}, ("outside", "confirmed")),
        ({"outcome": "Not found"}, ("inside", "waiting")),
        ({"outcome": "No mayday"}, ("inside", "waiting")),
        ({"outcome": "Found inside and brought out through a window"}, ("outside", "confirmed")),
        ({"outcome": "Freed", "out": False}, ("inside", "waiting")),
        ({"outcome": "Found safe", "out": True}, ("outside", "confirmed")),
    ],
    ids=str,
)
def test_only_an_outcome_that_says_so_brings_the_member_out(searching, ending, state):
    searching.do("resolve_mayday", member="b", **ending)
    assert searching.state("b") == state


def test_free_text_yields_to_a_tag_inside_and_a_false_alarm_leaves_an_earlier_answer(evacuating):
    g = evacuating
    g.do("confirm", member="a")
    for id, outcome in (("a", "False alarm"), ("b", "Found by L2")):
        g.do("mayday", member=id)
        g.do("resolve_mayday", member=id, outcome=outcome)
    assert (g.state("a"), g.state("b")) == (("outside", "confirmed"), ("inside", "waiting"))


def test_a_member_taken_to_hospital_leaves_the_count_and_stays_in_view(searching):
    g = searching
    slip = g.do("transport", member="b", to="County General")
    assert (g.board["maydays"], [(row["name"], row["to"]) for row in g.board["away"]]) == (
        [], [("Name b", "County General")],
    )  # fmt: skip
    g.do("undo", entry=slip)
    assert (g.state("b"), len(g.board["maydays"]), g.board["away"]) == (("inside", "unaccounted"), 1, [])
    g.do("transport", member="b")
    g.do("par")
    g.do("report", unit="E1", count=1)
    assert (g.alerts("count_mismatch"), g.member("a")["status"]) == ([], "confirmed")


def test_a_coat_that_was_cut_off_inside_does_not_bring_its_owner_back_from_hospital(working):
    working.do("transport", member="c")
    working.stand("hall", "c")
    assert working.member("c") is None


def test_an_unidentified_mayday_makes_a_par_due_and_holds_everyone_until_they_are_counted(ground):
    ground.untagged("M7", "m", division="Staging")
    ground.wait(1)
    ground.do("mayday")
    assert ground.alerts("par_due") == [None]
    ground.refuses("unidentified mayday", "release", unit="M7")
    ground.do("par")
    assert ground.alerts("par_due") == []
    ground.do("release", unit="M7", count=1)


@pytest.mark.parametrize(
    ("status", "raised"),
    [("Injury", True), ("one burned hand", True), ("No injuries", False), ("All well, nobody hurt", False),
     ("No fire, but one hurt", True)],
)  # fmt: skip
def test_a_reported_injury_raises_an_alert_that_an_order_does_not_clear(working, status, raised):
    working.do("report", unit="E1", count=3, status=status)
    working.do("order", kind="evacuation")
    assert bool(working.alerts("injury")) == raised


def test_checking_in_someone_who_is_missing_asks_first_and_a_badge_reader_cannot_answer(ground):
    ground.do("arrive", unit="E1", members=[person("a", tags=["badge:7"])])
    ground.do("missing", member="a")
    ground.refuses("is being searched for", "check_in", member="a", ask=True)
    ground.wait(1)
    ground.tap("post", "badge:7")
    assert ground.state("a") == ("outside", "unaccounted")
    ground.do("check_in", member="a")
    assert ground.alerts("unaccounted") == []


def test_a_rit_that_is_heard_crossing_the_yard_is_not_seen_for_good(evacuating):
    g = evacuating
    g.arrive("R1", "r")
    g.do("mayday", member="c")
    g.do("deploy_rit", mayday="c", unit="R1")
    g.wait(70)
    g.walk(["r"], "back lawn", "unheard")
    g.wait(15)
    assert g.state("r") == ("inside", "waiting")


def test_a_company_that_goes_back_for_its_own_member_counts_itself_without_them(ground):
    g = ground
    g.untagged("E1", "a", "b", "c", division="Division 2")
    g.do("order", kind="evacuation")
    g.do("report", unit="E1", count=2, members=["a", "b"])
    g.do("mayday", member="c")
    g.do("deploy_rit", mayday="c", unit="E1")
    g.do("report", unit="E1", count=2)
    assert (g.statuses(), g.alerts("count_mismatch")) == ({"a": "confirmed", "b": "confirmed", "c": "unaccounted"}, [])


def test_a_later_evacuation_ends_the_licence_of_a_rit_that_went_in_from_standing_by(evacuating):
    g = evacuating
    g.arrive("R1", "r", division="Side A", rescue=True)
    g.enter("r")
    g.wait(45)
    assert (g.alerts("reentry"), g.alerts("no_standby")) == ([], [])
    g.do("order", kind="evacuation")
    g.leave("r")
    g.enter("r")
    assert g.alerts("reentry") == ["r"]
