"""Rules 6, 7 and 8: orders, the PAR's end, and going back in."""

import pytest

from tests.support.ground import Ground, general_with, person


@pytest.fixture
def completed(evacuating):
    evacuating.leave("a", "b", "c")
    evacuating.do("report", unit="E1", count=3)
    evacuating.do("complete")
    return evacuating


def test_going_back_in_flags_the_member_and_leaves_the_par_ended(completed):
    g = completed
    g.enter("b")
    assert (g.board["par"]["state"], g.state("b"), g.alerts("reentry")) == (
        "complete",
        ("inside", "unaccounted"),
        ["b"],
    )
    g.do("report", unit="E1", count=3)
    assert g.member("b")["status"] == "unaccounted"
    g.leave("b")
    assert (g.state("b"), g.alerts("reentry")) == (("outside", "seen"), [])


def test_placing_a_confirmed_member_inside_by_hand_is_an_entry(completed):
    completed.do("place", member="a", place="inside")
    assert (completed.state("a"), completed.alerts("reentry")) == (("inside", "unaccounted"), ["a"])


def test_being_first_heard_on_the_way_out_is_no_entry(ground):
    ground.arrive("E1", "a")
    ground.do("order", kind="evacuation")
    ground.stand("hall", "a")
    assert (ground.state("a"), ground.alerts("reentry")) == (("inside", "waiting"), [])


def test_a_crew_checked_in_after_the_par_ended_is_flagged_only_if_inside(completed):
    g = completed
    g.stand("kitchen", "x")
    g.arrive("E9", "x", "y")
    g.wait(150)
    assert (g.member("x")["status"], g.member("y")["status"]) == ("unaccounted", None)


def test_after_reentry_is_allowed_going_in_is_normal(completed):
    completed.do("allow_reentry", mode="Offensive", plan="Overhaul")
    completed.enter("a")
    board = completed.board
    assert (board["order"], board["strategy"], board["plan"]) == (None, "Offensive", "Overhaul")
    assert completed.alerts("reentry") == completed.alerts("unaccounted") == completed.alerts("conflict") == []


def test_a_rescue_crew_goes_in_without_alarm_and_reports_where_it_is(evacuating):
    g = evacuating
    g.arrive("R1", "r", division="Side A", rescue=True)
    g.do("report", unit="R1", count=1)
    g.wait(130)
    g.enter("r", then="hall")
    assert (g.state("r"), g.alerts("reentry")) == (("inside", "waiting"), [])
    g.do("close_par", reason="Rescue under way")
    assert g.member("r")["status"] == "waiting"
    g.do("report", unit="R1", count=1)
    g.wait(5)
    assert (g.state("r"), g.alerts("conflict")) == (("inside", "confirmed"), [])


def test_a_late_arrival_has_the_whole_time_to_answer(evacuating):
    evacuating.wait(100)
    evacuating.arrive("M7", "m")
    evacuating.wait(119)
    assert evacuating.member("m")["status"] == "waiting"
    evacuating.wait(1)
    assert evacuating.member("m")["status"] == "unaccounted"


def test_closing_a_par_incomplete_flags_whoever_has_not_answered(evacuating):
    g = evacuating
    g.leave("a", "b")
    g.refuses("still open", "allow_reentry")
    g.do("close_par", reason="Search under way")
    g.do("allow_reentry")
    assert g.statuses() == {"a": "seen", "b": "seen", "c": "unaccounted"}
    g.do("par", divisions=["Roof"])
    assert g.statuses() == {"a": None, "b": None, "c": "unaccounted"}


def test_while_an_evacuation_stands_every_par_covers_everyone_and_no_withdrawal_replaces_it(completed):
    g = completed
    g.refuses("cannot replace it", "order", kind="withdrawal")
    g.do("par", divisions=["Roof"])
    assert set(g.statuses().values()) == {"waiting"}
    g.wait(120)
    assert set(g.statuses().values()) == {"unaccounted"}


def test_an_evacuation_covers_everyone_whatever_divisions_it_names(working):
    working.do("order", kind="evacuation", divisions=["Roof"])
    assert set(working.statuses().values()) == {"waiting"}


def test_repeating_an_order_buys_no_time_and_records_the_par_that_it_cut_short(evacuating):
    evacuating.wait(100)
    evacuating.do("order", kind="evacuation")
    assert [result.status for result in evacuating.entries[-1].event.replaced] == ["waiting"] * 3
    evacuating.wait(20)
    assert set(evacuating.statuses().values()) == {"unaccounted"}


def test_a_withdrawal_takes_in_its_divisions_and_anyone_inside_unassigned(working):
    g = working
    g.arrive("L2", "l", division="Division 1")
    g.arrive("E3", "in", "later", "out")
    g.enter("l", "in")
    g.do("order", kind="withdrawal", divisions=["Division 2"], report_to="Side A")
    assert {id for id, status in g.statuses().items() if status} == {"a", "b", "c", "in"}
    g.enter("later")
    assert g.member("later")["status"] == "waiting"
    g.do("assign", unit="E1", division="Side A", task="Stand by")
    assert g.member("a")["status"] == "waiting"


def test_a_second_withdrawal_keeps_the_first_crews_under_their_order_to_leave(working):
    g = working
    g.arrive("L2", "l", division="Division 3")
    g.enter("l")
    g.do("order", kind="withdrawal", divisions=["Division 2"], report_to="Side A")
    g.do("order", kind="withdrawal", divisions=["Division 3"], report_to="Division 1")
    g.do("report", unit="E1", count=3)
    g.do("report", unit="L2", count=1)
    assert (sorted(g.alerts("conflict")), g.state("l")) == (["a", "b", "c"], ("inside", "confirmed"))


@pytest.mark.parametrize(
    ("fields", "leave"),
    [({}, True), ({"report_to": "Side A"}, True), ({"report_to": "Division 1"}, False),
     ({"report_to": "The east landing", "leave": False}, False)],
)  # fmt: skip
def test_a_withdrawal_is_an_order_to_leave_unless_it_names_an_interior_place(working, fields, leave):
    working.do("order", kind="withdrawal", **fields)
    working.do("report", unit="E1", count=3)
    assert working.board["order"]["leave"] == bool(working.alerts("conflict")) == leave


def test_a_misspelt_division_is_refused_rather_than_calling_nobody(working):
    working.refuses("Did you mean 'Division 2'", "order", kind="withdrawal", divisions=["Divison 2"])


def test_a_split_crew_may_be_counted_by_the_part_that_is_called_or_whole(working):
    g = working
    g.do("assign", unit="E1", division="Roof", task="Vent", members=["c"])
    for count, confirmed in ((1, False), (2, True), (3, True)):
        g.do("par", divisions=["Division 2"])
        g.do("report", unit="E1", count=count)
        assert g.statuses() == dict.fromkeys("ab", "confirmed" if confirmed else "waiting") | {"c": None}


def test_units_are_called_most_at_risk_first_and_the_order_holds_while_they_come_out(ground):
    ground.arrive("M7", "m")
    ground.arrive("E1", "a", division="Division 1")
    ground.arrive("L2", "l", division="Roof")
    ground.enter("a")
    ground.do("order", kind="evacuation", at_risk=["roof"])
    assert ground.board["members"][0]["id"] == "a"
    ground.leave("a")
    assert ground.board["par"]["units"] == ["L2", "E1", "M7"]


def test_a_routine_par_falls_due_has_its_own_time_and_takes_no_tag_inside_for_an_answer(working):
    g = working
    g.wait(1199 - g.t)
    assert g.alerts("par_due") == []
    g.wait(1)
    assert g.alerts("par_due") == [None]
    g.do("par")
    g.walk(["a"], "hall", "unheard")
    g.wait(280)
    assert (set(g.statuses().values()), g.alerts("par_due")) == ({"waiting"}, [])
    g.wait(10)
    assert set(g.statuses().values()) == {"unaccounted"}
    g.do("report", unit="E1", count=3)
    g.do("complete")
    assert (g.state("a"), g.board["par_due_at"]) == (("inside", "confirmed"), 2400)


def test_a_par_of_one_division_does_not_put_off_everyone_elses(working):
    working.arrive("L2", "l", division="Roof")
    working.do("par", divisions=["Roof"])
    working.do("report", unit="L2", count=1)
    working.do("complete")
    assert working.board["par_due_at"] == 1200


def test_a_policy_may_accept_tags_drop_the_timer_and_call_for_a_par_after_an_event():
    g = Ground(general_with(par={"evidence": "tag", "routine_interval_s": None, "after": ("strategy_change",)}))
    g.arrive("E1", "a")
    g.wait(1300)
    g.do("transfer_command", to="BC1")
    g.do("strategy", mode="Offensive")
    assert (g.board["commander"], g.alerts("par_due")) == ("BC1", [])
    g.do("strategy", mode="Defensive")
    assert g.alerts("par_due") == [None]
    g.do("par")
    g.stand("lawn", "a")
    g.do("complete")
    assert g.entries[-1].event.results[0].evidence == "tag outside at Side A"


def test_an_elapsed_time_notice_stands_until_acknowledged_and_comes_again():
    g = Ground(general_with(par={"elapsed_notice_s": 600}))
    g.wait(601)
    g.do("acknowledge", notice=g.alerts("elapsed")[0])
    assert g.alerts("elapsed") == []
    g.wait(600)
    assert g.alerts("elapsed") == ["elapsed-2"]


def test_a_policy_says_who_may_give_an_order():
    Ground("carroll-4-1-4").do("order", kind="withdrawal", given_by="officer")
    Ground("go-06-33").refuses("Report the hazard", "order", kind="withdrawal", given_by="officer")


def test_a_tap_meant_for_one_par_is_never_applied_to_the_next(evacuating):
    evacuating.refuses("has opened since", "order", kind="evacuation", if_par=0)
    evacuating.do("par")
    evacuating.refuses("has opened since", "confirm", member="a", if_par=1)


def test_nobody_inside_or_unanswered_is_released_or_closed_away(evacuating):
    g = evacuating
    g.do("arrive", unit="M7", members=[person("m", tags=[])])
    g.refuses("Still inside", "release", unit="E1")
    g.refuses("Not accounted for: Name m", "release", unit="M7")
    g.refuses("Still inside", "close")
    g.leave("a", "b", "c")
    g.do("confirm", member="m")
    g.do("close")
    assert (g.board["closed"], g.board["par"]["state"]) == (True, "incomplete")
    g.refuses("closed", "par")


@pytest.mark.parametrize(("mode", "due"), [("offensive", []), ("Defensive", [None])])
def test_the_first_strategy_calls_for_a_par_only_if_it_pulls_out_crews_at_work(working, mode, due):
    working.do("strategy", mode=mode)
    assert working.alerts("par_due") == due
