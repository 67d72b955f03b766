"""A farmhouse at night: volunteers who come one by one, mutual aid, a water shuttle and a mayday."""

from benchmarks.touches.officer import AWAY, HAZARD, OUTSIDE, PUMP, Officer

TARGET_S = 230
COMPANIES = {"E71": 0, "Tanker 7": 0}
NAMES = (
    "Marsh Dunn Pruitt Haas Ortega Bell Yoder Kemp Tate Sipe Novak Abbott Crane Ellis Frey Gould Ives Lowe Quill Ward"
)
QUALIFICATIONS = {"Kemp": "exterior", "Tate": "junior"}
VOLUNTEERS = [(name, QUALIFICATIONS.get(name, "interior")) for name in NAMES.split()]
# The department has saved its neighbours' companies, as it would after the first fire with each.
MUTUAL_AID = [("Millbrook", "E32"), ("Cedar Gap", "Tanker 44"), ("Cedar Gap", "R4"), ("Oak Hollow", "E1")]
NOT_PLACED = (1, None, None)
TANKER, NEIGHBOURS_TANKER = "TANKER7", "TANKER44"


def enter(o: Officer) -> None:
    gather(o)
    mutual_aid(o)
    mayday(o)


def gather(o: Officer) -> None:
    with o.message("b01", "00:00"):
        o.open_incident()
        o.press("Add", "Marsh", "Add 1", "Command")
        o.stands("Marsh", (1, "Command post", OUTSIDE))
        o.beside("Request…")
        o.tick("Tankers")
        o.press("List as needed")
        assert o.board["commander"] == "Marsh"
    with o.message("b02", "01:30"):
        o.press("Add", "Dunn", "Pruitt", "Add 2")
        o.stands("Dunn, Pruitt", NOT_PLACED)
    with o.message("b03", "03:00"):
        o.pick("E71")
        o.press("Haas", "Ortega", "Bell", "Add 3", "Haas", "Pumping")
        o.stands("E71", (2, None, None), PUMP)
        assert o.person("Haas")["at_pump"]
    with o.message("b04", "03:30"):
        o.pick("E71", "Dunn", at="Tray")
        o.lane("Division 1", HAZARD)
        o.stands("Dunn")
        o.stands("E71", (3, "Division 1", HAZARD), PUMP)
    with o.message("b05", "04:10"):
        o.press("Add", "Yoder", "Kemp", "Tate", "Add 3")
        o.stands("Yoder, Kemp, Tate", NOT_PLACED)
        o.sees("[data-crew=Tate]", "junior")
    with o.message("b06", "04:50"):
        o.pick(TANKER)
        o.press("Sipe", "Add 1")
        o.new_lane(OUTSIDE, "Dump site")
        o.stands(TANKER, (1, "Dump site", OUTSIDE))
    with o.message("b07", "05:30"):
        o.pick("Pruitt", "Yoder")
        o.lane("Side A", OUTSIDE)
        o.pick("Kemp", "Tate")
        o.lane("Dump site", OUTSIDE)
        o.stands("Pruitt, Yoder, Kemp, Tate")
        o.stands("Crew 1", (2, "Side A", OUTSIDE))
        o.stands("Crew 2", (2, "Dump site", OUTSIDE))


def mutual_aid(o: Officer) -> None:
    with o.message("b08", "07:00"):
        o.pick("E32")
        o.press("5 by head count", "Only 4")
        o.lane("Division 2", HAZARD)
        o.press("Search")
        o.pick("E32", at="Tray")
        o.lane("Side A", OUTSIDE)
        o.stands("E32", (4, "Division 2", HAZARD), (1, "Side A", OUTSIDE))
    with o.message("b09", "08:00"):
        o.pick(TANKER)
        o.new_lane(AWAY, "Fill site")
        o.stands(TANKER, (1, "Fill site", AWAY))
    for name, time, unit, count, division, zone in (
        ("b10", "08:40", NEIGHBOURS_TANKER, 2, "Dump site", OUTSIDE),
        ("b11", "09:30", "E1", 3, "Fill site", AWAY),
        ("b12", "10:30", "R4", 4, "Side A", OUTSIDE),
    ):
        with o.message(name, time):
            o.pick(unit)
            o.press(f"{count} by head count")
            o.lane(division, zone)
            o.press(*["RIT"] * (unit == "R4"))
            o.stands(unit, (count, division, zone))
    with o.message("b13", "11:00"):
        o.pick("Crew 1")
        o.lane("Division 1", HAZARD)
        o.stands("Crew 1", (2, "Division 1", HAZARD))
    with o.message("b14", "11:40"):
        o.pick(NEIGHBOURS_TANKER)
        o.lane("Fill site", AWAY)
        o.stands(NEIGHBOURS_TANKER, (2, "Fill site", AWAY))
    with o.message("b15", "12:30"):
        o.pick("E71", at="Division 1")
        o.press("Bell")
        o.lane("Side A", OUTSIDE)
        o.press("All 1", "Add", "Novak", "Add 1")
        o.pick("E71", at="Division 1")
        o.lane("Division 1", HAZARD)
        o.stands("E71", (3, "Division 1", HAZARD), (1, "Side A", OUTSIDE), PUMP)
        assert o.person("Bell")["place"] == "outside"
        assert o.person("Novak")["air_alarm_at"] > o.person("Ortega")["air_alarm_at"]


def mayday(o: Officer) -> None:
    with o.message("b16", "14:00"):
        o.press("Mayday", "E32 member 2", "Where?")
        o.tick("Basement", "Trapped", "Half air", "Side C")
        o.type("Name", "Reyes")
        o.press("Save")
        o.stands("E32", (3, "Division 2", HAZARD), (1, "Basement", HAZARD), (1, "Side A", OUTSIDE))
        o.sees("#urgent .name", "Reyes")
        assert "Reyes" in o.board["checklists"][-1]["steps"][0]["say"]
    with o.message("b17", "14:20"):
        o.press("Send RIT", "R4")
        o.stands("R4", (4, "Basement", HAZARD))
        assert o.values("R4", "on_air") == {True}
    with o.message("b18", "14:35"):
        o.press("More", "Request")
        o.tick("Next alarm", "Ambulance", "Another channel")
        o.press("List as needed", "Call PAR", "Start the PAR")
        assert not {TANKER, NEIGHBOURS_TANKER, "E1"} & set(o.owed())
    with o.message("b19", "14:55"):
        o.touch(o.page.locator(".tile[aria-label=E32] .crew").first)
        o.press("3 at Division 1")
        o.stands("E32", (3, "Division 1", HAZARD), (1, "Basement", HAZARD), (1, "Side A", OUTSIDE))
        assert [row["name"] for row in o.board["members"] if row["status"] == "unaccounted"] == ["Reyes"]
    for name, time, unit, count in (("b20", "15:10", "E71", 3), ("b21", "15:20", "Crew 1", 2)):
        with o.message(name, time):
            o.press(f"Confirm {unit}, {count}")
            assert sum(row["status"] == "confirmed" and row["place"] == "inside" for row in o.crew(unit)) == count
    with o.message("b22", "16:30"):
        o.press("Lanes")
        o.pick(TANKER)
        o.lane("Dump site", OUTSIDE)
        o.stands(TANKER, (1, "Dump site", OUTSIDE))
    with o.message("b23", "17:10"):
        o.press("Found", "On air")
        o.pick("R4")
        o.press("Conditions, needs…")
        o.tick("Saw", "More people")
        o.press("Enter it")
        assert [step["what"] for step in o.board["maydays"][0]["progress"]] == ["found", "on_air"]
        assert "Saw" in o.needs()
    with o.message("b24", "21:00"):
        o.press("Resolve")
        o.tick("Rescued")
        o.press("End the Mayday")
        o.pick("R4")
        o.lane("Side C", OUTSIDE)
        o.press("All 4")
        o.stands("R4", (4, "Side C", OUTSIDE))
        o.stands("E32", (3, "Division 1", HAZARD), (1, "Outside", OUTSIDE), (1, "Side A", OUTSIDE))
    with o.message("b25", "23:00"):
        o.pick("E32", at="Outside")
        o.press("Member…", "To hospital", "Taken to hospital")
        o.stands("E32", (3, "Division 1", HAZARD), (1, "Side A", OUTSIDE))
        assert [row["name"] for row in o.board["away"]] == ["Reyes"]
    with o.message("b26", "25:00"):
        o.pick("Crew 2")
        o.press("Kemp", "Member…", "Release", "Confirm and release")
        o.stands("Crew 2", (1, "Dump site", OUTSIDE))
