"""Air, work and rest, two-out, benchmarks and the PAR's marks."""

import pytest

from accountability.core.errors import Malformed
from tests.support.ground import Ground, general_with, person


@pytest.fixture
def on_air(ground):
    """E1, of a and b, went in at 0, with a RIT outside."""
    ground.untagged("R1", "r", "s", division="Side A", rescue=True)
    ground.untagged("E1", "a", "b", division="Division 2")
    return ground


def alarm_at(ground):
    return ground.board["crews"][0]["air_alarm_at"]


def test_air_turns_amber_and_then_warns_before_the_alarm_would_sound(on_air):
    assert alarm_at(on_air) == 900
    for t, state, alerts in ((599, "ok", []), (600, "amber", []), (779, "amber", []), (780, "low", ["a", "b"])):
        on_air.wait(t - on_air.t)
        assert (on_air.board["crews"][0]["air"], on_air.alerts("air")) == (state, alerts)
    raised = [alert for alert in on_air.board["alerts"] if alert["kind"] == "air"]
    assert len({alert["group"] for alert in raised}) == 1 and "estimate" in raised[0]["text"]


def test_a_new_task_a_par_and_a_breather_reset_nothing_and_a_fresh_cylinder_does(on_air):
    g = on_air
    g.wait(300)
    g.do("assign", unit="E1", division="Division 1", task="Search")
    g.do("par")
    g.do("report", unit="E1", count=2)
    assert (alarm_at(g), g.board["crews"][0]["since"]) == (900, 0)
    g.do("assign", unit="E1", division="Side A", task="Standby")
    g.wait(100)
    g.do("assign", unit="E1", division="Division 1", task="Search")
    assert alarm_at(g) == 1000
    g.do("cylinder", member="a")
    g.wait(1)
    assert (g.member("a")["air_alarm_at"], g.member("a")["cylinders"], alarm_at(g)) == (1300, 2, 1000)


@pytest.mark.parametrize(
    ("reading", "at"),
    [({"pressure_psi": 3000}, 600), ({"pressure_bar": 206.85}, 600), ({"pressure_psi": 3900}, 1500),
     ({"pressure_psi": 4490}, 2094), ({"pressure_psi": 1400}, 290.3)],
    ids=str,
)  # fmt: skip
def test_a_gauge_corrects_the_estimate_and_the_rate_which_is_never_under_half_the_usual(on_air, reading, at):
    on_air.wait(300)
    on_air.do("air", unit="E1", **reading)
    assert alarm_at(on_air) == pytest.approx(at, abs=0.1)


@pytest.mark.parametrize(
    "fields", [{}, {"pressure_psi": 1, "pressure_bar": 1}, {"pressure_psi": -1}, {"pressure_bar": 3000}]
)
def test_a_gauge_reading_needs_one_possible_pressure(on_air, fields):
    with pytest.raises(Malformed, match="pressure"):
        on_air.do("air", member="a", **fields)


def test_a_crew_that_says_it_is_low_on_air_is_believed(on_air):
    on_air.do("report", unit="E1", count=2, status="Low on air")
    assert on_air.alerts("air") == ["a", "b"]


def test_work_with_no_breathing_apparatus_uses_no_air_and_needs_no_standby(ground):
    ground.untagged("E1", "a", division="Division 1", on_air=False)
    ground.wait(1000)
    assert (ground.board["alerts"], alarm_at(ground), ground.member("a")["cylinders"]) == ([], None, 0)


def test_a_pack_can_switch_off_every_clock():
    off = {"air": {"enabled": False}, "rest": {"enabled": False}, "par": {"routine_interval_s": None}}
    g = Ground(general_with(crews={"two_out": False, "alone": False, "span_of_control": None}, **off))
    g.untagged("E1", "a", division="Division 1")
    g.wait(2500)
    assert (g.board["alerts"], g.board["notes"], g.member("a")["rest"], alarm_at(g)) == ([], [], None, None)


def test_rehab_falls_due_after_a_cylinder_and_going_back_too_soon_asks_first(on_air):
    g, back_in = on_air, {"unit": "E1", "division": "Division 1", "task": "Overhaul", "ask": True}
    g.wait(700)
    g.do("assign", unit="E1", division="Side A", task="Standby")
    assert g.member("a")["rest"] == "due"
    g.refuses("Due for rehab: Name a, Name b", "assign", **back_in)
    g.do("assign", unit="E1", division="Rehab", task="Rehab")
    g.wait(9)
    assert (g.member("a")["rest"], g.member("a")["rest_since"]) == ("resting", 700)
    g.refuses("Only 00:09 of 10:00 in rehab", "assign", **back_in)
    g.wait(591)
    g.do("assign", unit="E1", division="Staging", task="Standby")
    assert g.member("a")["rest"] == "ready"
    g.do("assign", **back_in)
    g.wait(1)
    assert (alarm_at(g), g.member("a")["cylinders"], g.member("a")["rest"]) == (2200, 2, None)


def test_forty_minutes_of_work_call_for_rehab_whatever_the_air(ground):
    ground.untagged("E1", "a", division="Division 1", on_air=False)
    ground.wait(2399)
    assert ground.alerts("rehab_due") == []
    ground.wait(1)
    assert ground.alerts("rehab_due") == ["a"]


def test_two_must_be_outside_unless_a_rescue_is_declared(ground):
    ground.do("arrive", unit="E1", members=[person("a", tags=[]), person("b", tags=[]), person("d", "driver", [])])
    ground.do("arrive", members=[person("j", tags=[]) | {"qualification": "junior"}])
    ground.do("assign", unit="E1", division="Division 1", task="Search")
    ground.wait(44)
    assert ground.alerts("no_standby") == []
    ground.wait(1)
    assert ground.alerts("no_standby") == [None]
    ground.do("declare_rescue")
    assert ground.alerts("no_standby") == []
    ground.do("declare_rescue", on=False)
    assert ground.alerts("no_standby") == [None]
    ground.untagged("BC1", "chief")
    assert ground.alerts("no_standby") == []


def test_someone_inside_alone_is_warned_of_and_a_chief_among_crews_is_not(on_air):
    on_air.untagged("BC1", "chief", division="Division 2")
    on_air.untagged("L2", "l", division="Roof")
    on_air.wait(45)
    assert on_air.alerts("alone") == ["l"]


def test_span_of_control_is_a_note_and_supervisors_relieve_it(ground):
    for n in range(8):
        ground.untagged(f"E{n}", str(n), division=f"Division {1 + n % 2}")
    assert ground.board["notes"] == ["Command has 8 reporting directly; 7 is the most advised"]
    ground.do("supervise", division="Division 1", member="0")
    assert ground.board["notes"] == []


def test_sending_in_someone_who_is_not_qualified_asks_first(ground):
    ground.do("arrive", unit="E1", members=[person("a"), person("x") | {"qualification": "exterior"}])
    ground.do("assign", unit="E1", division="Side B", task="Fire attack", ask=True)
    ground.refuses(
        "Not qualified for interior work: Name x", "assign", unit="E1", division="Roof", task="Vent", ask=True
    )


def test_a_benchmark_is_timed_may_make_a_par_due_and_can_be_undone(ground):
    ground.wait(30)
    ground.do("benchmark", name="water_on_fire")
    assert ground.alerts("par_due") == []
    slip = ground.do("benchmark", name="under_control")
    assert ([row["at"] for row in ground.board["benchmarks"]], ground.alerts("par_due")) == (
        [30, None, None, None, 30],
        [None],
    )
    ground.do("undo", entry=slip)
    assert ([row["at"] for row in ground.board["benchmarks"]], ground.alerts("par_due")) == (
        [30, None, None, None, None],
        [],
    )
    ground.refuses("No benchmark is named", "benchmark", name="lunch")


@pytest.mark.parametrize(
    ("origin", "due"), [("last_par", (1200, 2550)), ("arrival", (1250, 2450)), ("call", (900, 2100))]
)
def test_par_marks_do_not_drift_and_may_run_from_the_time_of_the_call(origin, due):
    g = Ground(general_with(par={"routine_from": origin}))
    g.wait(50)
    g.untagged("E1", "a")
    g.do("time_of_call", ago_s=350)
    first = g.board["par_due_at"]
    g.wait(1300)
    g.do("par")
    g.do("report", unit="E1", count=1)
    g.do("complete")
    assert (first, g.board["par_due_at"]) == due


def test_a_run_of_close_readings_corrects_the_rate(ground):
    g = ground
    g.untagged("E1", "a", division="Division 1")
    for psi in (4100, 3700, 3300, 2900):  # 8 psi a second, over twice the usual
        g.wait(50)
        g.do("air", member="a", pressure_psi=psi)
    g.wait(60)
    assert g.alerts("air") == ["a"]


def test_a_mistyped_gauge_that_is_corrected_leaves_no_false_rate(ground):
    g = ground
    g.untagged("E1", "a", division="Division 1")
    g.wait(240)
    g.do("air", member="a", pressure_psi=360)
    g.do("air", member="a", pressure_psi=3600)
    g.wait(240)
    assert g.alerts("air") == []
