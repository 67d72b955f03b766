"""The packs at a fire, against what their texts say."""

import re
from pathlib import Path

import pytest

from accountability.core.errors import Refused
from policies.loader import SHIPPED, find_packs
from policies.reader import parse_policy
from tests.support.ground import Ground

GENERAL = (SHIPPED / "general.toml").read_text(encoding="utf-8")
UNSPEAKABLE = re.compile(
    r"__|no tag|tag not|nearest apparatus|first PAR|[{}]|None|Incident at|Unassigned|[,:] ?[,.:]|  "
)


def fire(policy, name="Test", address="1 Test Street"):
    """E1 is upstairs with no tags, its driver is at the pump, and the chief is in the street."""
    g = Ground(policy)
    g.scene.incident.name, g.scene.incident.address = name, address
    roles = {"a": "officer", "b": "firefighter", "d": "driver"}
    g.do("arrive", unit="E1", members=[{"id": id, "name": f"Name {id}", "role": role} for id, role in roles.items()])
    g.do("arrive", unit="BC1", members=[{"id": "chief", "name": "The Chief", "role": "chief"}])
    g.do("assign", unit="E1", division="Division 2", task="Attack")
    g.do("assign", unit="BC1", division="Side A", task="Command")
    return g


def ours(*added, **changed):
    text = "\n".join([GENERAL, *added])
    for key, value in changed.items():
        text = re.sub(rf"(?m)^{key} = .*", f"{key} = {value}", text)
    return parse_policy(Path("ours.toml"), text)


def step(key, say, more=""):
    return f'[[{key}]]\nid = "ours"\nrole = "command"\ntext = "Ours."\nsay = "{say}"\n{more}'


def steps(g, kind=None):
    return [step for each in g.board["checklists"] if kind in (None, each["kind"]) for step in each["steps"]]


def said(g, kind=None):
    return [step["say"] for step in steps(g, kind) if step["say"]]


def all_report(g, **fields):
    g.do("report", unit="E1", count=3, **fields)
    g.do("report", unit="BC1", count=1, **fields)


def is_asked_and_recorded(g, why, command, **fields):
    with pytest.raises(Refused, match=why):
        g.do(command, ask=True, **fields)
    g.do(command, **fields)
    return any(re.search(why, " ".join(entry.despite)) for entry in g.entries)


def format_1_cresa():
    """As a department copied it from the first release, with the repeats among the shared steps."""
    text = (SHIPPED / "cresa-307.toml").read_text(encoding="utf-8").replace("format = 3", "format = 1")
    text = text.replace("[[orders.evacuation.missing]]", "[[missing.steps]]").replace('id = "mayday"', 'id = "m"', 1)
    return parse_policy(Path("old.toml"), text.replace("[missing]  # at any other time\nname_on_radio = true", "#"))


@pytest.mark.parametrize("policy", ["cresa-307", format_1_cresa()], ids=["shipped", "format 1"])
@pytest.mark.parametrize(
    ("command", "fields", "signals"),
    [
        ("par", {}, []),
        ("order", {"kind": "withdrawal", "divisions": ["Division 2"], "report_to": "Division 1"}, []),
        ("order", {"kind": "evacuation"}, ["alert-tone", "horn"]),
    ],
)
def test_cresa_repeats_the_abandon_signal_only_under_that_order(policy, command, fields, signals):
    g = fire(policy)
    g.do(command, **fields)
    g.wait(302)
    assert steps(g, "missing")
    assert [step["signal"] for step in steps(g, "missing") if step["signal"]] == signals


def test_cresa_stops_prompting_the_signal_once_crews_may_go_back():
    g = fire("cresa-307")
    g.do("order", kind="evacuation")
    g.do("close_par", reason="No answer")
    g.do("allow_reentry")
    assert {step["signal"] for step in steps(g, "missing")} == {None}


def test_scotts_valley_sends_no_ric_for_a_late_routine_answer():
    g = fire("scotts-valley-2604")
    g.do("par")
    g.wait(302)
    assert not any("RIC" in step["text"] for step in steps(g, "missing"))


def test_the_steps_start_again_for_each_newly_missing_member():
    g = fire("cresa-307")
    g.do("order", kind="evacuation")
    for member in ("a", "b", "d"):
        g.wait(5)
        g.do("missing", member=member)
        assert {step["done_at"] for step in steps(g, "missing")} == {None}
        for each in steps(g, "missing"):
            g.do("tick", step=each["step"])
        g.wait(5)
        assert {step["done_at"] for step in steps(g, "missing")} == {g.t - 5}


def test_go_06_33_wants_the_chief_in_person():
    g = fire("go-06-33")
    g.do("order", kind="evacuation")
    all_report(g)
    assert g.member("chief")["status"] == "waiting"
    assert is_asked_and_recorded(g, "The Chief", "complete")


def test_go_06_33_calls_the_chief_to_a_retreat_and_asks_where_to():
    g = fire("go-06-33")
    assert is_asked_and_recorded(g, "place", "order", kind="withdrawal", divisions=["Division 2"])
    assert (g.member("chief")["status"], g.member("chief")["owes_post"]) == ("waiting", True)


@pytest.mark.parametrize("kind", ["evacuation", "withdrawal"])
def test_go_06_33_asks_for_the_plan_at_reentry(kind):
    g = fire("go-06-33")
    g.do("order", kind=kind, report_to="Side A")
    g.do("close_par", reason="Drill")
    assert is_asked_and_recorded(g, "plan", "allow_reentry")


@pytest.mark.parametrize(("given", "lacks"), [({"position": "Side A"}, "status"), ({"status": "OK"}, "position")])
def test_carroll_asks_for_each_units_position_and_status(given, lacks):
    g = fire("carroll-4-1-4")
    g.do("order", kind="evacuation")
    all_report(g, **given)
    assert is_asked_and_recorded(g, lacks, "complete")


def test_carroll_asks_for_a_real_mode_and_a_place_to_withdraw_to():
    g = fire("carroll-4-1-4")
    assert is_asked_and_recorded(g, "place", "order", kind="withdrawal")
    g.do("order", kind="evacuation")
    g.do("close_par", reason="Drill")
    assert is_asked_and_recorded(g, "asdf", "allow_reentry", mode="asdf", plan="Stay off the stairs")


def test_a_pack_can_refuse_what_the_shipped_ones_ask():
    g = fire(ours(place='"refuse"'))
    g.refuses("place", "order", kind="withdrawal")


@pytest.mark.parametrize("policy", find_packs())
def test_no_wording_reads_as_a_blank_however_little_is_known(policy):
    g = fire(policy, name="Incident at 03:07", address="")
    g.do("arrive", members=[{"id": "v", "name": "A Volunteer"}])
    commands = [("missing", {"member": "v"}), ("mayday", {}), ("par", {}), ("mayday", {"member": "b"})]
    orders = [("order", {"kind": kind}) for kind in reversed(g.scene.incident.policy.orders)]
    for command, fields in [*commands, *orders, ("close_par", {"reason": "Drill"})]:
        g.do(command, **fields)
        assert [words for each in steps(g) for words in (each["text"], each["say"]) if UNSPEAKABLE.search(words)] == []


def test_scotts_valley_names_an_apparatus_that_has_someone_at_it():
    g = fire("scotts-valley-2604")
    g.do("order", kind="evacuation")
    assert "Command to E1, sound the evacuation signal." in said(g)
    g.do("place", member="d", place="inside")
    assert "Command to any pump operator, sound the evacuation signal." in said(g)
    g.do("choose_horn", unit="BC1")
    assert "Command to BC1, sound the evacuation signal." in said(g)
    assert g.board["order"]["signal_s"] == 50
    assert len(g.board["policy"]["signals"]["horn"]["sequence"]) == 5


def test_cresa_gives_a_meeting_place_only_once_there_is_one_and_follows_it():
    g = fire("cresa-307")
    g.do("order", kind="evacuation")
    assert not any("meet" in words for words in said(g))
    g.do("muster", place="Side C")
    assert "Emergency traffic. All units at 1 Test Street, abandon the building, meet at Side C." in said(g)
    assert g.board["par"]["number"] == 1


def test_an_unidentified_mayday_reads_well_and_takes_what_is_heard():
    g = fire("mabas-5")
    g.do("mayday")
    call = "Mayday, mayday, mayday."
    assert said(g, "mayday") == [f"{call} Location not reported: an unidentified firefighter, unit not reported."]
    assert {field["value"] for field in g.board["maydays"][0]["fields"]} == {""}
    g.do("update_mayday", mayday="mayday-1", details={"Location": "cellar stairs", "Unit": "L9"})
    assert said(g, "mayday") == [f"{call} Cellar stairs: an unidentified firefighter, L9."]


@pytest.mark.parametrize("policy", find_packs())
def test_a_mayday_leads_with_where_the_caller_is(policy):
    g = fire(policy)
    g.do("mayday", member="b")
    assert said(g, "mayday")[0].startswith("Mayday, mayday, mayday. Division 2: Name b, E1.")
    g.do("update_mayday", mayday="b", details={"location": "Fell to the basement"})
    assert "mayday. Fell to the basement, assigned to Division 2: Name b, E1." in said(g, "mayday")[0]
    assert g.board["maydays"][0]["fields"][0] == {"label": "Location", "value": "Fell to the basement"}


def test_a_card_in_another_order_leads_with_the_location_once_it_is_given():
    card = 'mayday.fields = [{ label = "Who", fill = "{name}, {unit}" }, { label = "Where" }]'
    g = fire(parse_policy(Path("ours.toml"), f'title = "T"\norders.evacuation.name = "Out"\n{card}'))
    g.do("mayday", member="b")
    g.do("update_mayday", mayday="b", details={"Where": "Attic"})
    assert [field["value"] for field in g.board["maydays"][0]["fields"]] == ["Attic", "Name b, E1"]


def test_the_card_the_hazard_and_their_authors_can_be_spoken():
    say = "{hazard} from {reporter}. Needs {card.Resources needed}, by {declared_by}. {card}."
    g = fire(ours(step("mayday.steps", say), name_on_radio="false"))
    g.do("hazard", text="roof is sagging", reporter="L2")
    g.do("mayday", member="b")
    g.do("update_mayday", mayday="b", details={"Resources needed": "air", "Location": "Attic"})
    card = "Location: Attic. Unit: E1. Assignment and air: Attack. Resources needed: air."
    assert said(g, "mayday")[-1] == f"Roof is sagging from L2. Needs air, by Officer. {card}"


def test_a_routine_par_has_its_steps_and_takes_a_reply_with_no_count():
    g = fire(ours(step("par.closing", "PAR at {elapsed}.", "if_complete = true"), count='"optional"'))
    g.wait(125)
    g.do("par", divisions=["Division 2"])
    assert said(g) == ["Command to Division 2, stand by for a PAR."]
    g.do("report", unit="E1")
    g.do("complete")
    assert said(g) == ["PAR at 2 minutes."]
    g.do("tick", step=steps(g)[0]["step"])
    assert steps(g) == []


def test_the_radio_is_given_back_only_when_the_last_mayday_ends():
    g = fire(ours(step("mayday.closing", "Resume normal traffic.")))
    for member in "ab":
        g.do("mayday", member=member)
    g.do("resolve_mayday", member="b", outcome="Rescued")
    assert said(g, "closing") == []
    g.do("resolve_mayday", member="a", outcome="Rescued")
    assert said(g, "closing") == ["Resume normal traffic."]


def test_a_pack_can_hold_exterior_attack_until_the_par_ends():
    g = fire(ours(holds_exterior="true"))
    g.do("order", kind="evacuation")
    assert is_asked_and_recorded(g, "(?i)exterior", "assign", unit="BC1", division="Side C", task="Master stream")


def test_each_building_has_its_own_orders_steps():
    g = fire("general")
    g.do("assign", unit="BC1", division="Division 1", task="Search", building="Barn")
    g.do("order", kind="evacuation", building="Barn")
    g.do("order", kind="withdrawal", building="Main building", divisions=["Division 2"], report_to="Side A")
    assert [each["title"] for each in g.board["checklists"]] == ["Evacuation: Barn", "Withdrawal: Main building"]
    g.do("order", kind="evacuation")
    assert [each["title"] for each in g.board["checklists"]] == ["Evacuation"]
