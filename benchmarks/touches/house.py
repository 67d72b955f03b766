"""A house fire. The chief is alone, and arrives six minutes after the first engine."""

from benchmarks.touches.officer import AWAY, HAZARD, OUTSIDE, PUMP, Officer

TARGET_S = 190
COMPANIES = {"E1": 4, "E2": 4, "E3": 4, "T1": 4, "E4": 3, "E5": 3, "R1": 3, "M1": 2, "BC1": 1, "BC2": 1}
VOLUNTEERS: list[tuple[str, str]] = []
MUTUAL_AID: list[tuple[str, str]] = []


def enter(o: Officer) -> None:
    take_command(o)
    build_up(o)
    relieve_crews(o)
    evacuate(o)
    go_defensive(o)


def take_command(o: Officer) -> None:
    with o.message("a04", "06:00"):
        o.open_incident()
        o.press("6 min ago", "Offensive")
        o.pick("BC1")
        o.press("Command")
        for unit, division, went_in in (("E1", "Division 2", "6 min ago"), ("E2", "Division 1", "4 min ago")):
            o.pick(unit)
            o.press("Pumping")
            o.lane(division, HAZARD)
            o.press(went_in, *["Fire attack"] * (unit == "E1"))
            o.stands(unit, (3, division, HAZARD), PUMP)
        o.pick("T1")
        o.press("Only 2")
        o.lane("Division 2", HAZARD)
        o.press("4 min ago")
        o.pick("T1", at="Tray")
        o.lane("Side B", OUTSIDE)
        o.stands("T1", (2, "Division 2", HAZARD), (2, "Side B", OUTSIDE))
        o.stands("BC1", (1, "Command post", OUTSIDE))
        assert (o.board["strategy"], o.board["posts"]["command"]) == ("Offensive", "BC1-1")
        assert -360 <= o.board["started_at"] < -330
        # The keys are two minutes apart, and the officer takes the longer time.
        for unit, truly_used_s in (("E1", 270), ("E2", 180), ("T1", 150)):
            assert 0 <= o.air_used_s(unit) - truly_used_s < 150
        assert any(o.values("T1", "by_number"))


def build_up(o: Officer) -> None:
    with o.message("a05", "06:30"):
        o.pick("E3")
        o.lane("On deck", OUTSIDE)
        o.stands("E3", (4, "On deck", OUTSIDE))
    with o.message("a06", "06:50"):
        o.pick("E1", at="Division 2")
        o.press("Conditions, needs…")
        o.tick("Heavy heat", "Pull ceiling", "Water on the fire")
        o.press("Enter it")
        assert (o.needs(), o.reached("water_on_fire")) == (["Pull ceiling"], {"Division 2"})
        o.sees("[data-crew=E1]", "heard 0 min")
    with o.message("a07", "07:10"):
        o.pick("M1")
        o.lane("Rehab", OUTSIDE)
        o.press("Medical")
        o.stands("M1", (2, "Rehab", OUTSIDE))
        assert o.values("M1", "resting") == {False}
    with o.message("a08", "07:30"):
        o.pick("R1")
        o.lane("Side A", OUTSIDE)
        o.press("RIT")
        o.stands("R1", (3, "Side A", OUTSIDE))
        assert o.values("R1", "task") == {"RIT"}
    with o.message("a09", "07:50"):
        o.lane("Division 1", HAZARD)
        o.press("Primary search done")
        assert o.reached("primary_search") == {"Division 1"}
    with o.message("a10", "08:10"):
        o.pick("BC2")
        o.lane("Side A", OUTSIDE)
        o.press("Supervises…")
        o.tick("All who are in the hazard zone now", "E3 · On deck")
        o.press("Save")
        o.stands("BC2", (1, "Side A", OUTSIDE))
        assert all("BC2-1" in o.values(unit, "supervisor") for unit in ("E1", "E2", "T1", "E3"))
        o.sees('[data-lane="Division 1"]', "BC2")
    with o.message("a11", "08:40"):
        o.pick("E2", at="Division 1")
        o.lane("Division 2", HAZARD)
        o.stands("E2", (3, "Division 2", HAZARD), PUMP)
        assert o.air_used_s("E2") > 240
    with o.message("a12", "09:00"):
        o.beside("Utilities secured")
        assert o.reached("utilities") == {None}
    for name, time, unit in (("a13", "09:15", "E4"), ("a14", "09:25", "E5")):
        with o.message(name, time):
            o.pick(unit)
            o.lane("Staging", OUTSIDE)
            o.stands(unit, (3, "Staging", OUTSIDE))
    assert o.queue("Staging") == ["E4", "E5"]
    with o.message("a15", "09:45"):
        o.pick("T1", at="Side B")
        o.lane("Roof", HAZARD)
        o.stands("T1", (2, "Division 2", HAZARD), (2, "Roof", HAZARD))
        assert len(o.values("T1", "air_alarm_at")) == 2
    with o.message("a16", "10:00"):
        assert round(o.board["par_due_at"] - o.board["started_at"]) == 1200


def relieve_crews(o: Officer) -> None:
    with o.message("a17", "10:25"):
        o.pick("T1", at="Division 2")
        o.press("Conditions, needs…")
        o.tick("1")
        o.press("Enter it")
        assert o.board["victims"] == 1
    with o.message("a18", "11:10"):
        o.pick("T1", at="Division 2")
        o.lane("Side A", OUTSIDE)
        o.press("All 2")
        o.stands("T1", (2, "Side A", OUTSIDE), (2, "Roof", HAZARD))
    with o.message("a19", "11:25"):
        o.pick("E3")
        o.lane("Division 2", HAZARD)
        o.press("Search")
        o.stands("E3", (4, "Division 2", HAZARD))
        assert (o.values("E3", "task"), o.values("E3", "on_air")) == ({"Search"}, {True})
    with o.message("a20", "11:40"):
        o.pick("E4")
        o.lane("On deck", OUTSIDE)
        o.stands("E4", (3, "On deck", OUTSIDE))
    with o.message("a21", "12:15"):
        o.pick("E1", at="Division 2")
        o.press("Gauge…", "2250 psi")
        assert o.air_used_s("E1") > 600
    with o.message("a22", "12:30"):
        o.pick("E4")
        o.lane("Division 2", HAZARD)
        o.press("Fire attack")
        o.stands("E4", (3, "Division 2", HAZARD))
    with o.message("a23", "12:45"):
        o.pick("E5")
        o.lane("On deck", OUTSIDE)
        o.stands("E5", (3, "On deck", OUTSIDE))
    with o.message("a24", "13:10"):
        o.pick("E1", at="Division 2")
        o.lane("Recycle", OUTSIDE)
        o.press("All 3")
        o.stands("E1", (3, "Recycle", OUTSIDE), PUMP)
    with o.message("a25", "13:40"):
        o.pick("E2", at="Division 2")
        o.press("Conditions, needs…")
        o.tick("Fire extending", "Another line")
        o.press("Enter it")
        assert "Another line" in o.needs()
    with o.message("a26", "14:05"):
        o.lane("Division 2", HAZARD)
        o.press("Primary search done")
        assert o.reached("primary_search") == {"Division 1", "Division 2"}
    with o.message("a27", "14:30"):
        o.beside("Hazard…", "Roof unsafe")
        o.sees("#urgent", "Roof unsafe")
    with o.message("a28", "14:50"):
        o.pick("E1", at="Recycle")
        o.lane("On deck", OUTSIDE)
        o.press("Fresh cylinders")
        o.stands("E1", (3, "On deck", OUTSIDE), PUMP)
        assert o.queue("On deck") == ["E5", "E1"]


def evacuate(o: Officer) -> None:
    with o.message("a29", "15:00"):
        o.press("Evacuation", "Evacuation, and go defensive")
        assert (o.board["defensive"], o.board["par"]["state"]) == (True, "open")
        assert "BC1" not in o.owed()
    with o.message("a30", "15:25"):
        o.touch(o.page.locator(".tile", has_text="Roof").locator(".confirm"))
        o.stands("T1", (2, "Side A", OUTSIDE), (2, "Outside", OUTSIDE))
        assert o.owed()["T1"] == 2
    for name, time, unit, count in (("a31", "15:40", "E3", 4), ("a32", "15:50", "E4", 3)):
        with o.message(name, time):
            o.press(f"Confirm {unit}, {count}")
            o.stands(unit, (count, "Outside", OUTSIDE))
    with o.message("a33", "16:05"):
        o.press("Confirm E1, 3", "Confirm E5, 3", "Confirm R1, 3", "Confirm T1, 2", "Confirm BC2, 1")
        assert o.owed() == {"E2": 4, "E1": 1, "M1": 2}  # the drivers and the medics were never in
    with o.message("a34", "16:30"):
        o.touch(o.page.locator(".tile[aria-label=E2] .crew").first)
        o.press("3 at Side C")
        o.stands("E2", (3, "Side C", OUTSIDE), PUMP)
    with o.message("a35", "16:45"):
        o.press("Confirm E1, 1", "Confirm E2, 1", "Confirm M1, 2", "Complete PAR")
        o.pick("M1")
        o.new_lane(AWAY, "Hospital")
        o.stands("M1", (2, "Hospital", AWAY))
        assert (o.board["par"]["state"], o.board["order"]["kind"]) == ("complete", "evacuation")


def go_defensive(o: Officer) -> None:
    with o.message("a36", "17:20"):
        o.pick("E3", "E4")
        o.lane("Side B", OUTSIDE)
        o.stands("E3", (4, "Side B", OUTSIDE))
        o.stands("E4", (3, "Side B", OUTSIDE))
        o.sees("#head", "Defensive")
    with o.message("a37", "17:45"):
        o.pick("E1", at="On deck")
        o.pick("E2", at="Side C")
        o.lane("Rehab", OUTSIDE)
        o.stands("E1, E2", (3, "Rehab", OUTSIDE), PUMP)
        assert o.values("E1", "rest") == o.values("E2", "rest") == {"resting"}
    with o.message("a38", "18:10"):
        o.pick("T1", at="Outside")
        o.lane("Side A", OUTSIDE)
        o.stands("T1", (4, "Side A", OUTSIDE))
        assert o.queue("Side A").count("T1") == 1
    with o.message("a39", "19:00"):
        o.beside("Request…")
        o.tick("Ambulance", "Power company", "Investigator")
        o.press("List as needed")
        assert {"Ambulance", "Power company", "Investigator"} <= set(o.needs())
    with o.message("a40", "20:00"):
        o.sees(".cell.timer", "Next PAR")
