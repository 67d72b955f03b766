"""A fire on the fourteenth floor of a block of flats, which goes to a second alarm."""

from benchmarks.touches.officer import AWAY, HAZARD, INDOORS, OUTSIDE, Officer

TARGET_S = 190
COMPANIES = {
    **dict.fromkeys([*(f"E{n}" for n in range(1, 9)), "T1", "T2", "T3", "R1"], 4),
    "M1": 2,
    **dict.fromkeys(["BC1", "BC2", "BC3", "DC1"], 1),
}
VOLUNTEERS: list[tuple[str, str]] = []
MUTUAL_AID: list[tuple[str, str]] = []


def enter(o: Officer) -> None:
    first_alarm(o)
    second_alarm(o)
    call_par_and_withdraw(o)


def first_alarm(o: Officer) -> None:
    with o.message("c01", "00:00"):
        o.open_incident()
        o.pick("BC1")
        o.press("Command")
        o.pick("BC2", "E1", "E2", "E3", "E4", "M1", "R1", "T1", "T2")
        o.lane("En route", AWAY)
        o.stands("E1, E2, E3, E4, T1, T2, R1", (4, "En route", AWAY))
        o.stands("M1", (2, "En route", AWAY))
        o.stands("BC2", (1, "En route", AWAY))
        o.stands("BC1", (1, "Command post", OUTSIDE))
    with o.message("c02", "01:00"):
        o.pick("E1", "E2", "T1")
        o.new_lane(INDOORS, "Division 14", "Fire attack")
        o.stands("E1, E2, T1", (4, "Division 14", INDOORS))
        assert o.values("E1", "air_alarm_at") == {None}
    for name, time, unit, keys, division in (
        ("c03", "02:00", "E3", ["Lobby"], "Lobby"),
        ("c04", "03:00", "E4", ["Staging", "Staging 12"], "Staging 12"),
        ("c05", "04:00", "T2", ["Division 15", "Search"], "Division 15"),
        ("c06", "04:30", "R1", ["Division 13", "RIT"], "Division 13"),
    ):
        with o.message(name, time):
            o.pick(unit)
            o.new_lane(INDOORS, *keys)
            o.stands(unit, (4, division, INDOORS))
            assert o.values(unit, "air_alarm_at") == {None}
    with o.message("c07", "05:00"):
        o.pick("BC2")
        o.lane("Division 14", INDOORS)
        o.press("Supervises…", "Save")
        o.stands("BC2", (1, "Division 14", INDOORS))
        assert o.values("T1", "supervisor") == {"BC2-1"}
    with o.message("c08", "07:00"):
        o.lane("Division 14", INDOORS)
        o.press("All on air", "More", "Note")
        o.type("For the record", "Stair A attack, B evac")
        o.press("Save the note")
        o.stands("E1, E2, T1", (4, "Division 14", HAZARD))
        o.stands("BC2", (1, "Division 14", HAZARD))
        assert all(o.air_used_s(unit) < 60 for unit in ("E1", "E2", "T1"))


def second_alarm(o: Officer) -> None:
    with o.message("c09", "07:30"):
        o.beside("Request…")
        o.tick("Next alarm")
        o.press("List as needed")
        assert o.needs() == ["Next alarm"]
    with o.message("c10", "11:00"):
        o.pick("E5", "E6", "E7", "E8", "T3")
        o.new_lane(OUTSIDE, "Base")
        o.stands("E5, E6, E7, E8, T3", (4, "Base", OUTSIDE))
    with o.message("c11", "11:40"):
        o.pick("E5", "E6", "E7")
        o.lane("Staging 12", INDOORS)
        o.pick("E8")
        o.new_lane(INDOORS, "Stair A")
        o.stands("E5, E6, E7", (4, "Staging 12", INDOORS))
        o.stands("E8", (4, "Stair A", INDOORS))
    with o.message("c12", "13:00"):
        for unit, post in (("DC1", "Command"), ("BC1", "Operations"), ("BC3", "Safety")):
            o.pick(unit)
            o.press(post)
            o.sees("#head", f"{post}: {o.crew(unit)[0]['name']}")
        o.stands("DC1", (1, "Command post", OUTSIDE))
        o.stands("BC3", (1, None, None))
    with o.message("c13", "14:00"):
        o.pick("BC2")
        o.press("Conditions, needs…")
        o.tick("Wind-driven", "Heavy heat", "Relief crew")
        o.press("Enter it")
        o.sees(".needs", "Relief crew")
    with o.message("c14", "15:30"):
        o.pick("E5", "E6")
        o.lane("Division 14", HAZARD)
        o.stands("E5, E6", (4, "Division 14", HAZARD))
        assert o.values("E5", "on_air") == {True}
    with o.message("c15", "17:00"):
        o.pick("E1", "E2")
        o.new_lane(INDOORS, "Rehab", "Rehab 11")
        o.stands("E1, E2", (4, "Rehab 11", INDOORS))
        assert (o.values("E1", "place"), o.values("E1", "rest")) == ({"inside"}, {"resting"})
    with o.message("c16", "18:00"):
        o.lane("Division 15", INDOORS)
        o.press("Primary search done")
        o.pick("T2")
        o.new_lane(HAZARD, "Division 16")
        o.stands("T2", (4, "Division 16", HAZARD))
        assert o.reached("primary_search") == {"Division 15"}


def call_par_and_withdraw(o: Officer) -> None:
    with o.message("c17", "20:00"):
        o.press("Call PAR", "Start the PAR")
    with o.message("c18", "20:20"):
        o.press("BC2 has PAR on")
        assert not {"E5", "E6", "T1", "BC2"} & set(o.owed())
        assert {"E1", "E2"} <= set(o.owed())
    with o.message("c19", "20:35"):
        o.press(*(f"Confirm {unit}, 4" for unit in ("E4", "E7", "E1", "E2")))
    with o.message("c20", "20:50"):
        o.press(*(f"Confirm {unit}, 4" for unit in ("T2", "R1", "E8", "E3")))
        assert set(o.owed()) == {"T3", "BC1", "BC3"}  # who are not in the building
    with o.message("c21", "23:00"):
        o.press("Evacuation", "Withdrawal")
        o.touch(o.page.get_by_label("Division 14 ·"))
        o.sees(".sheet footer", "T2 (Division 16)")
        o.tick("Indoors", "Stair A")
        o.press("Order Withdrawal")
        order = o.board["order"]
        assert (order["divisions"], order["report_to"], order["leave"]) == (["Division 14"], "Stair A", False)
        assert {"E5", "E6", "T1", "BC2"} <= set(o.owed())
        o.sees('[data-lane="Division 14"]', "Withdrawn")
        o.sees("[data-crew=T2]", "air")
    with o.message("c22", "25:00"):
        o.sees("#head", "45 in the building")
        for unit in ("E4", "E7"):
            o.sees('[aria-label="Staging 12"] .chip', unit)
