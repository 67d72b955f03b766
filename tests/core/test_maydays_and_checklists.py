from policies.loader import load_policy
from tests.support.ground import Ground


def steps(ground, kind):
    return [
        step for checklist in ground.board["checklists"] if checklist["kind"] == kind for step in checklist["steps"]
    ]


def test_a_mayday_is_filled_from_what_is_known_and_shows_where_the_crew_came_out(working):
    g = working
    g.walk(["a", "b"], "kitchen", "back lawn", "post", "unheard")
    g.do("mayday", member="c")
    (mayday,) = g.board["maydays"]
    said = " ".join(field["value"] for field in mayday["fields"])
    assert all(word in said for word in ("Name c", "E1", "Division 2", "Side A", "Work"))
    assert [mate["last_known"].endswith("came out by Side C") for mate in mayday["crewmates"]] == [True, True]
    assert g.member("c")["status"] == "unaccounted"


def test_neither_a_tag_nor_a_confirmation_ends_a_mayday(evacuating):
    g = evacuating
    g.do("mayday", member="c")
    g.leave("a", "b", "c")
    g.do("report", unit="E1", count=3)
    g.do("confirm", member="c")
    assert g.state("c") == ("outside", "unaccounted")
    g.refuses("mayday stands", "complete")
    g.do("resolve_mayday", member="c", outcome="Walked out")
    g.do("complete")


def test_two_officers_calling_the_same_mayday_make_one(working):
    working.do("mayday", member="c")
    working.do("mayday", member="c")
    working.do("mayday", member="b")
    assert [mayday["member"] for mayday in working.board["maydays"]] == ["c", "b"]


def test_a_garbled_mayday_is_identified_later_and_can_be_corrected(working):
    g = working
    g.do("mayday")
    g.refuses("mayday stands", "close")
    g.do("update_mayday", mayday="mayday-1", member="a")
    label = g.board["maydays"][0]["fields"][-1]["label"]
    g.do("update_mayday", mayday="mayday-1", member="b", details={label: "Air"})
    assert g.statuses() == {"a": None, "b": "unaccounted", "c": None}
    assert g.board["maydays"][0]["fields"][-1]["value"] == "Air"


def test_a_deployed_rit_is_a_rescue_crew_in_the_members_division(evacuating):
    g = evacuating
    g.arrive("R1", "r")
    g.do("mayday", member="c")
    g.do("deploy_rit", mayday="c", unit="R1")
    g.enter("r")
    assert (g.board["maydays"][0]["rit"], g.member("r")["division"], g.alerts("reentry")) == (["R1"], "Division 2", [])


def test_a_step_keeps_its_first_tick_and_a_new_order_starts_a_new_list(evacuating):
    g = evacuating
    name, ticked_at = steps(g, "order")[0]["step"], g.t
    g.do("tick", step=name)
    g.wait(5)
    g.do("tick", step=name)
    assert (steps(g, "order")[0]["done_at"], steps(g, "order")[0]["done_by"]) == (ticked_at, "Officer")
    g.do("order", kind="evacuation")
    assert steps(g, "order")[0]["done_at"] is None
    g.refuses("No checklist", "tick", step=name)


def test_the_closing_steps_outlive_the_order_until_the_optional_one_is_ticked_too():
    g = Ground("carroll-4-1-4")
    g.do("order", kind="evacuation")
    g.do("complete")
    g.do("allow_reentry", mode="Defensive")
    closing = steps(g, "closing")
    assert [step["optional"] for step in closing] == [False, False, True]
    for step in closing:
        g.do("tick", step=step["step"])
    assert steps(g, "closing") == []


def test_radio_wording_is_filled_from_the_incident():
    g = Ground("go-06-33")
    g.arrive("E1", "a", division="Division 2")
    g.do("order", kind="withdrawal", divisions=["Division 2"], report_to="Side {address}")
    said = " ".join(step["say"] for step in steps(g, "order"))
    assert all(words in said for words in ("1 Test Street", "Division 2", "Side {address}"))


def test_a_policy_can_keep_a_missing_members_name_off_the_radio():
    policy = load_policy("mabas-5")
    for name_on_radio in (True, False):
        g = Ground(
            policy.model_copy(update={"missing": policy.missing.model_copy(update={"name_on_radio": name_on_radio})})
        )
        g.arrive("E1", "a")
        g.do("missing", member="a")
        g.do("mayday", member="a")
        said = " ".join(step["say"] for step in steps(g, "missing") + steps(g, "mayday"))
        assert ("Name a" in said, "E1" in said) == (name_on_radio, True)


def test_nobody_is_prompted_to_announce_a_complete_par_while_someone_is_missing():
    g = Ground("scotts-valley-2604")
    g.arrive("E1", "a")
    g.do("order", kind="evacuation")
    g.do("report", unit="E1", count=1)
    g.do("complete")
    assert any("complete" in step["say"] for step in steps(g, "closing"))
    g.enter("a")
    assert not any("complete" in step["say"] for step in steps(g, "closing"))


def test_a_hazard_stands_until_it_is_acknowledged_or_an_order_answers_it(working):
    g = working
    g.do("hazard", text="Roof is sagging", reporter="L2")
    g.do("hazard", text="Wires down")
    g.do("acknowledge", notice=g.alerts("hazard")[1])
    assert [alert["text"] for alert in g.board["alerts"]] == ["L2: Roof is sagging"]
    g.do("order", kind="evacuation")
    assert g.alerts("hazard") == []


def test_the_horn_and_its_timer_are_shared_by_every_board(evacuating):
    g = evacuating
    horn = g.board["policy"]["orders"][0]["horn"]
    g.do("choose_horn", unit="e1")
    g.do("signal", signal=horn)
    assert (g.board["horn_unit"], g.board["sounding"]) == ("E1", {"signal": horn, "started_at": g.t})
    g.do("signal", signal=None)
    assert g.board["sounding"] is None


def test_the_words_for_the_missing_name_those_in_the_hazard_zone_first(ground):
    ground.untagged("E1", "a", division="Staging")
    ground.untagged("L2", "k", division="Roof")
    ground.do("order", kind="evacuation")
    ground.wait(125)
    said = " ".join(step["say"] for step in steps(ground, "missing"))
    assert said.index("Name k") < said.index("Name a")
