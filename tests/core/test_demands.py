"""What a procedure wants besides an answer for everyone: the board asks, the record shows, and a pack may refuse."""

import pytest

from accountability.core.errors import Malformed
from policies.loader import load_policy
from tests.support.ground import Ground, general_with, person


def chief_and_crew(policy):
    g = Ground(policy)
    g.do("arrive", unit="BC1", members=[person("chief", "chief", [])])
    g.untagged("E1", "a", division="Division 2")
    return g


def test_a_radio_count_does_not_confirm_a_chief_who_must_come_in_person():
    g = chief_and_crew("go-06-33")
    g.do("order", kind="evacuation")
    for unit in ("BC1", "E1"):
        g.do("report", unit=unit, count=1)
    g.wait(130)
    assert (g.member("chief")["status"], g.member("chief")["owes_post"]) == ("waiting", True)
    g.refuses("Answered by radio, and not at the command post: Name chief", "complete", ask=True)
    g.do("complete")
    assert g.entries[-1].despite and "did not come in person" in g.entries[-1].event.results[0].evidence


def test_a_pack_may_refuse_to_complete_until_the_chief_has_come():
    policy = load_policy("go-06-33")
    strict = policy.orders["evacuation"].model_copy(update={"in_person": "refuse"})
    g = chief_and_crew(policy.model_copy(update={"orders": {"evacuation": strict}}))
    g.do("order", kind="evacuation")
    for unit in ("BC1", "E1"):
        g.do("report", unit=unit, count=1)
    assert "Answered by radio" in g.board["par"]["blocked"]
    g.refuses("Answered by radio", "complete")
    g.do("check_in", member="chief")
    g.do("complete", ask=True)


def test_a_retreat_calls_the_chiefs_and_asks_for_a_place():
    g = chief_and_crew("go-06-33")
    g.refuses("names no place", "order", kind="withdrawal", divisions=["Division 2"], ask=True)
    g.do("order", kind="withdrawal", divisions=["Division 2"])
    assert (g.statuses(), g.member("chief")["owes_post"]) == ({"chief": "waiting", "a": "waiting"}, True)


@pytest.mark.parametrize(
    ("policy", "fields", "doubt"),
    [("go-06-33", {}, "No revised plan"), ("carroll-4-1-4", {"mode": "Whatever"}, "'Whatever' is not a mode")],
)
def test_re_entry_asks_for_what_the_procedure_wants_and_is_still_taken_without_it(policy, fields, doubt):
    g = Ground(policy)
    g.do("order", kind="evacuation")
    g.do("complete")
    g.refuses(doubt, "allow_reentry", ask=True, **fields)
    g.do("allow_reentry", **fields)
    assert doubt in g.board["log"][0]["text"]


def test_completing_with_no_position_or_status_asks_and_is_recorded():
    g = Ground("carroll-4-1-4")
    g.untagged("E1", "a")
    g.do("order", kind="evacuation")
    g.do("report", unit="E1", count=1, position="Side A")
    g.refuses("^No status was given by E1.$", "complete", ask=True)
    g.do("complete")
    assert g.entries[-1].despite == ("No status was given by E1.",)


def test_a_reply_with_no_count_answers_where_the_pack_allows_but_never_answers_a_short_count(ground):
    with pytest.raises(Malformed, match="count"):
        ground.do("report", unit="E1")
    g = Ground(general_with(par={"count": "optional"}))
    g.untagged("E1", "a", "b")
    g.do("par")
    g.do("report", unit="E1")
    assert (g.member("a")["status"], g.board["log"][0]["text"]) == ("confirmed", "E1 has PAR")
    g.do("report", unit="E1", count=1)
    g.do("report", unit="E1")
    g.refuses("head count of E1", "complete")


def test_the_muster_point_moves_without_voiding_the_par(ground):
    ground.untagged("E1", "a", division="Division 1")
    ground.untagged("E2", "b", division="Division 1")
    ground.refuses("No order", "muster", place="The school")
    ground.do("order", kind="evacuation", report_to="Side A")
    ground.do("report", unit="E1", count=1)
    ground.do("muster", place="The school")
    ground.do("report", unit="E2", count=1, position="the school")
    assert (ground.board["order"]["report_to"], ground.board["par"]["state"]) == ("The school", "filled")


def test_exterior_attack_waits_for_the_par_where_the_order_holds_it():
    policy = load_policy("general")
    holding = policy.orders["evacuation"].model_copy(update={"holds_exterior": True})
    g = Ground(policy.model_copy(update={"orders": {"evacuation": holding}}))
    g.untagged("L2", "l")
    g.do("order", kind="evacuation")
    attack = {"unit": "L2", "division": "Side B", "task": "Master stream", "ask": True}
    g.refuses("Exterior attack is held", "assign", **attack)
    g.do("confirm", member="l")
    g.do("complete")
    g.do("assign", **attack)
