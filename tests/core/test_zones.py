"""Rules 11 and 14: the officer states the zone, and no word is read."""

import pytest

from accountability.core.errors import Asked, Malformed
from tests.support.ground import person, tag


def send(g, unit, *ids, division="Division 2", zone="hazard", **more):
    g.untagged(unit, *ids)
    return g.do("assign", unit=unit, division=division, zone=zone, **more)


def shown(g, id, *keys):
    return tuple(g.member(id)[key] for key in keys)


@pytest.mark.parametrize("name", ["Alpha Division", "Staging 12", "Rehab", "Basement", "外"])
@pytest.mark.parametrize(
    ("zone", "place", "on_air"),
    [
        ("hazard", "inside", True),
        ("indoors", "inside", False),
        ("outside", "outside", False),
        ("away", "outside", False),
    ],
)
def test_the_zone_decides_the_place_and_the_air_clock_whatever_the_name(ground, name, zone, place, on_air):
    send(ground, "E1", "a", division=name, zone=zone)
    assert shown(ground, "a", "zone", "place", "division") == (zone, place, name)
    assert (ground.member("a")["air_alarm_at"] is not None) == on_air
    assert (ground.board["in_hazard_zone"], ground.board["in_building"]) == (on_air, place == "inside")


def test_a_crew_indoors_stands_by_for_two_out_and_one_that_is_away_does_not(ground):
    send(ground, "E1", "a", "b")
    send(ground, "T7", "t", "u", division="Fill site", zone="away")
    ground.wait(60)
    assert ground.alerts("no_standby") == [None]
    send(ground, "R1", "r", "s", division="Floor 1", zone="indoors")
    assert ground.alerts("no_standby") == []


def test_rest_indoors_makes_a_crew_ready_and_going_on_air_starts_its_clock(ground):
    send(ground, "E1", "a")
    ground.wait(700)
    ground.do("assign", unit="E1", division="Floor 11", zone="indoors", rest=True, count=1)
    assert shown(ground, "a", "place", "rest", "air_alarm_at") == ("inside", "resting", None)
    ground.wait(600)
    assert ground.member("a")["rest"] == "ready"
    ground.do("assign", unit="E1", division="Floor 14", zone="hazard")
    assert ground.member("a")["air_alarm_at"] == ground.t + 900


def test_a_late_start_moves_the_clocks_back_once_however_often_it_is_given(ground):
    send(ground, "E1", "a")
    ground.wait(10)
    for _ in range(2):
        ground.do("assign", unit="E1", division="Division 2", zone="hazard", task="Attack", since_s=240)
    assert shown(ground, "a", "air_alarm_at", "inside_since", "since", "task") == (670, 0, -230, "Attack")
    ground.do("first_arrival", ago_s=370)
    assert (ground.board["started_at"], ground.board["par_due_at"]) == (-360, 840)


def test_a_crew_that_is_told_to_come_out_is_shown_coming_out_until_it_is_counted(ground):
    send(ground, "E1", "a", "b")
    ground.do("assign", unit="E1", division="Recycle", zone="outside")
    assert shown(ground, "a", "zone", "division", "coming_out") == ("hazard", "Division 2", True)
    ground.wait(40)
    ground.do("report", unit="E1", count=2, zone="outside")
    assert shown(ground, "a", "zone", "division", "coming_out", "since") == ("outside", "Recycle", False, 40)


@pytest.mark.parametrize("zone", ["hazard", "indoors"])
def test_a_report_from_inside_puts_a_crew_that_was_thought_outside_there(ground, zone):
    send(ground, "E1", "a", "b", division="On deck", zone="outside")
    ground.do("order", kind="evacuation")
    ground.do("report", unit="E1", count=1, zone=zone, position="Stair B")
    assert shown(ground, "b", "zone", "division", "status") == (zone, "Stair B", "unaccounted")


def test_a_short_count_leaves_the_crew_where_the_missing_member_was_last_known(ground):
    send(ground, "E1", "a", "b")
    ground.do("report", unit="E1", count=1, zone="hazard", position="Division 1")
    assert ground.member("b")["division"] == "Division 2"
    ground.do("report", unit="E1", zone="hazard", position="Basement", trouble=True)
    assert (ground.member("b")["division"], ground.alerts("count_mismatch")) == ("Basement", ["E1"])


def test_a_driver_at_the_pump_stays_there_until_the_rig_stops_pumping(ground):
    ground.do("arrive", unit="E1", members=[person("a", tags=[]), person("d", "driver", tags=[])])
    ground.do("pump", unit="E1")
    ground.do("assign", unit="E1", division="Division 2", zone="hazard")
    ground.do("par")
    ground.do("report", unit="E1", count=1, zone="hazard")
    assert [ground.state(id) for id in "ad"] == [("inside", "confirmed"), ("outside", "waiting")]
    ground.do("pump", unit="E1", on=False)
    ground.do("assign", unit="E1", division="Division 2", zone="hazard")
    assert ground.member("d")["place"] == "inside"


def test_someone_who_is_away_is_called_once_they_are_back_and_proposed_when_their_tag_is(ground):
    ground.do("arrive", unit="T7", members=[person("t"), person("u")], zone="away")
    ground.do("order", kind="evacuation")
    ground.stand("post", "t")
    assert (shown(ground, "t", "status", "proposal"), ground.board["units"][0]["arrived_at"]) == (
        (None, "arrived"),
        None,
    )
    ground.enter("u")
    assert shown(ground, "u", "zone", "status") == ("hazard", "unaccounted")
    ground.do("arrive", unit="T7", members=[person("t"), person("u")])
    assert (shown(ground, "t", "zone", "status"), len(ground.board["members"])) == (("outside", "seen"), 2)


def test_the_commander_is_not_called_unless_they_have_been_inside(ground):
    ground.untagged("B1", "chief")
    ground.do("transfer_command", to="Battalion 1", member="chief")
    ground.do("order", kind="evacuation")
    assert (ground.member("chief")["status"], ground.board["posts"]) == (None, {"command": "chief"})
    ground.do("place", member="chief", place="inside")
    ground.do("place", member="chief", place="outside")
    ground.refuses("Not accounted for", "complete")


def test_a_supervisor_answers_for_their_crews_wherever_they_are_and_moves_none_of_them_in(ground):
    send(ground, "B2", "sup", division="Alpha", zone="outside")
    send(ground, "E1", "a")
    send(ground, "E2", "b", division="Division 1")
    ground.do("supervise", member="sup", division="Alpha", members=["a"])
    ground.do("par")
    ground.do("division_report", division="Alpha", count=2, zone="hazard")
    assert [ground.state(id) for id in ("sup", "a", "b")] == [
        ("outside", "confirmed"),
        ("inside", "confirmed"),
        ("inside", "waiting"),
    ]


def test_a_crew_that_is_sent_back_to_a_withdrawn_floor_is_flagged_until_it_reports_from_elsewhere(ground):
    send(ground, "E1", "a")
    ground.do("order", kind="withdrawal", divisions=["Division 2"], report_to="Division 1", leave=False)
    ground.do("assign", unit="E1", division="Division 2", zone="hazard", task="Attack", ask=True)
    ground.do("report", unit="E1", count=1, zone="hazard", position="Division 1")
    assert (ground.member("a")["division"], ground.alerts("reentry")) == ("Division 1", [])
    with pytest.raises(Asked, match="withdrawn from Division 2"):
        ground.do("assign", unit="E1", division="Division 2", zone="hazard", ask=True)
    ground.do("assign", unit="E1", division="Division 2", zone="hazard")
    assert (ground.member("a")["division"], ground.alerts("reentry")) == ("Division 2", ["a"])
    ground.do("report", unit="E1", count=1, zone="hazard", position="Division 1")
    assert ground.alerts("reentry") == []


def test_a_false_alarm_puts_the_caller_back_where_they_were(ground):
    send(ground, "E1", "a", division="Rehab", zone="outside")
    ground.do("mayday", alias="x7")
    ground.do("update_mayday", mayday="x7", division="Basement", progress="found")
    ground.do("update_mayday", mayday="x7", member="a")
    assert shown(ground, "a", "place", "division", "status") == ("inside", "Basement", "unaccounted")
    ground.do("resolve_mayday", member="x7", outcome="Trapped", false_alarm=True)
    assert shown(ground, "a", "place", "division", "status") == ("outside", "Rehab", None)


def test_a_mayday_that_ends_with_the_member_not_out_confirms_nobody_whatever_the_tag_or_the_words_say(evacuating):
    g = evacuating
    g.leave("a")
    g.do("confirm", member="a")
    g.do("mayday", member="a")
    g.do("resolve_mayday", member="a", outcome="Rescued", out=False)
    assert g.member("a")["status"] != "confirmed"


@pytest.mark.parametrize(("early_s", "status"), [(1, "confirmed"), (25, "seen")])
def test_a_count_that_comes_just_before_the_tags_leave_stands_once_they_do(evacuating, early_s, status):
    g = evacuating
    g.stand("hall", "a", "b", "c")
    g.do("report", unit="E1", count=3, zone="outside")
    g.wait(early_s)
    g.walk("ab", "sill", "lawn")
    assert (g.state("a"), g.state("c"), g.alerts("conflict")) == (("outside", status), ("inside", "waiting"), ["c"])


def test_tags_propose_the_taps_that_were_missed(ground):
    ground.arrive("E1", "a")
    ground.do("assign", unit="E1", division="On deck", zone="outside")
    ground.enter("a")
    assert ground.member("a")["proposal"] == "went_in"
    ground.do("assign", unit="E1", division="Division 1", zone="hazard")
    ground.wait(130)
    assert ground.member("a")["proposal"] is None
    ground.leave("a")
    assert ground.member("a")["proposal"] == "came_out"
    ground.do("assign", unit="E1", division="Recycle", zone="outside", count=1)
    assert ground.member("a")["proposal"] is None


def test_a_message_with_no_count_confirms_nobody_and_its_needs_stay_until_met(ground):
    send(ground, "E1", "a")
    ground.do("par")
    ground.do("heard_from", unit="E1", conditions=["Heavy heat"], needs=["Line", "Saw"], victims=1)
    ground.do("meet_need", need=ground.board["needs"][0]["id"])
    assert shown(ground, "a", "status", "conditions") == ("waiting", ["Heavy heat"])
    assert ([need["what"] for need in ground.board["needs"]], ground.board["victims"]) == (["Saw"], 1)


def test_an_all_clear_belongs_to_its_floor(ground):
    ground.do("benchmark", name="primary_search", division="division 1")
    reached = {lane["division"]: [each["name"] for each in lane["benchmarks"]] for lane in ground.board["lanes"]}
    assert (reached["Division 1"], reached["Division 2"]) == (["primary_search"], [])
    assert not any(benchmark["at"] is not None for benchmark in ground.board["benchmarks"])


@pytest.mark.parametrize("first", ["ours", "theirs"])
def test_a_neighbours_company_of_the_same_name_is_another_company(ground, first):
    arrivals = [{"count": 2}, {"count": 3, "agency": "Oakvale"}]
    for fields in arrivals if first == "ours" else reversed(arrivals):
        ground.do("arrive", unit="E1", **fields)
    ground.do("assign", unit="E1", agency="oakvale", division="Roof", zone="hazard")
    assert {unit["unit"]: len(unit["members"]) for unit in ground.board["units"]} == {"E1": 2, "Oakvale E1": 3}
    assert {m["unit"] for m in ground.board["members"] if m["place"] == "inside"} == {"Oakvale E1"}


def test_two_officers_who_each_form_crew_1_get_two_crews(ground):
    for id in "ab":
        form = [
            {"do": "arrive", "unit": "Crew 1", "new": True, "members": [person(id)]},
            {"do": "assign", "unit": "*", "division": f"Floor {id}", "zone": "hazard"},
        ]
        ground.do("together", commands=form)
    assert [shown(ground, id, "unit", "division") for id in "ab"] == [("Crew 1", "Floor a"), ("Crew 2", "Floor b")]


def test_a_badge_of_someone_missing_tells_command_and_confirms_nobody(ground):
    ground.untagged("E1", "a")
    ground.do("issue_tag", member="a", tag="badge:7")
    ground.do("missing", member="a")
    for _ in range(2):
        ground.tap("post", "badge:7")
    assert (ground.member("a")["status"], len(ground.alerts("badge_of_missing"))) == ("unaccounted", 1)


@pytest.mark.parametrize(
    ("command", "why"),
    [
        ({"do": "assign", "unit": "E1", "division": "Roof", "zone": "hazard", "rest": True}, "nobody rests"),
        ({"do": "assign", "unit": "E1", "division": "Roof", "task": "Vent", "since_s": 60}, "zone: it must be given"),
        ({"do": "assign", "division": "Roof", "zone": "hazard"}, "unit: Field required"),
        ({"do": "resolve_mayday", "member": "a", "outcome": "x", "out": True, "false_alarm": True}, "either out or"),
        ({"do": "together", "commands": [{"do": "undo", "entry": 2}]}, "cannot hold"),
        ({"do": "together", "commands": [{"do": "par", "seen": 2}]}, "belongs to the whole"),
    ],
)
def test_a_command_that_contradicts_itself_is_refused_with_the_cause(ground, command, why):
    with pytest.raises(Malformed, match=why):
        ground.give(command)


def test_a_gauge_that_no_cylinder_could_give_is_refused(ground):
    send(ground, "E1", "a")
    ground.refuses("No cylinder holds 9,000 psi", "air", unit="E1", pressure_psi=9000)


def test_a_released_member_whose_tag_lies_in_a_doorway_under_an_evacuation_is_on_the_board(ground):
    ground.arrive("E1", "a")
    ground.do("release", unit="E1")
    ground.stand("sill", "a")
    assert ground.board["members"] == []
    ground.do("order", kind="evacuation")
    ground.wait(130)
    assert (ground.state("a"), ground.scene.incident.carrier(tag("a")).id) == (("door", "unaccounted"), "a")


def test_a_count_from_the_zone_that_a_crew_was_sent_to_puts_it_at_that_place(ground):
    send(ground, "E1", "a")
    ground.do("par")
    ground.do("assign", unit="E1", division="Rehab 5", zone="indoors", rest=True)
    assert shown(ground, "a", "zone", "division") == ("hazard", "Division 2")
    ground.do("report", unit="E1", count=1, zone="indoors")
    assert shown(ground, "a", "zone", "division", "resting") == ("indoors", "Rehab 5", True)


def test_the_rider_who_really_came_has_been_in_and_out_with_the_crew(ground):
    send(ground, "E1", "a", "b")
    ground.wait(60)
    ground.do("report", unit="E1", count=2, zone="outside", position="Rehab")
    ground.do("arrive", unit="E1", members=[person("z", tags=[])], replaces="b")
    assert shown(ground, "z", "place", "division", "cylinders") == ("outside", "Rehab", 1)


def test_a_crew_that_was_inside_unknown_to_the_board_is_not_out_on_its_way_to_the_roof(ground):
    ground.arrive("L2", "a")
    ground.do("assign", unit="L2", division="Roof", zone="hazard")
    ground.leave("a")
    assert shown(ground, "a", "place", "division") == ("inside", "Roof")


def test_a_tag_as_faint_as_on_the_roof_fills_no_par_though_the_board_was_never_told_of_the_roof(ground):
    ground.arrive("L2", "a", "b")
    ground.do("assign", unit="L2", division="Rehab", zone="outside")
    ground.do("order", kind="evacuation")
    ground.stand("lawn", "b", seconds=1)
    ground.stand("roof", "a", seconds=125)
    assert ground.statuses() == {"a": "unaccounted", "b": "seen"}
