"""The commands that the procedures' own tests do not reach, each given by touch."""

import re

from playwright.sync_api import expect

from accountability.core.commands import COMMANDS
from tests.support.hands import choose, click, control, finish, flag, open_company, open_member, passport, sheet, tap
from tests.support.server import ROOT, until
from tests.support.stage import member_id, names, tag_of

DANA = "Dana Whitfield"


def test_no_command_is_missing_from_the_boards_source():
    source = "".join(path.read_text() for path in (ROOT / "accountability/board/static").rglob("*.js"))
    assert set(re.findall(r'do: "(\w+)"', source)) == set(COMMANDS)


def test_crews_arrive_change_and_leave(shared_server, stage, open_board):
    assert shared_server.cli("roster", "import", ROOT / "accountability/roster/sample.csv").returncode == 0
    page = open_board(stage.arrive("L2"))
    tap(page, "Add", "By head count")
    choose(page, "2")
    finish(page, "Add the crew")
    open_member(page, "Aid 1", "Aid 1 member 1")
    tap(page, "Name")
    sheet(page).get_by_label("Name").fill("Kit Marlowe")
    finish(page, "Save")
    open_member(page, "Aid 1", "Kit Marlowe")
    tap(page, "Move")
    choose(page, "L2")
    finish(page, "Move")
    open_company(page, "L2")
    finish(page, f"Swap {DANA}", "Hana Delacroix")
    tap(page, "Add", "One person", "Not on the roster")
    sheet(page).get_by_label("Name").fill("Sam Ito")
    finish(page, "Add")
    open_company(page, "Aid 1")
    finish(page, "Release", "Release Aid 1")

    crews = {member["name"]: member["unit"] for member in stage.board()["members"]}
    riding = {*names("L2"), "Kit Marlowe", "Hana Delacroix"} - {DANA}
    assert crews == {**dict.fromkeys(riding, "L2"), "Sam Ito": None}


def test_a_split_crew_gets_a_card_in_each_division_and_each_confirms_its_own(stage, open_board):
    page = open_board(stage.arrive("L2"))
    tap(page, "Reassign L2")
    choose(page, "Roof", "Ventilation", DANA, "Marguerite Sato")
    finish(page, "Assign L2")
    expect(passport(page, "L2")).to_have_count(2)
    stage.do("par")
    click(control(page.locator(".slot", has_text="Roof"), "Confirm L2, 2"))
    expect(page.locator(".tally")).to_contain_text("2 of 4")
    assert [stage.member(name)["status"] for name in names("L2")] == ["waiting", "waiting", "confirmed", "confirmed"]

    open_company(page, "L2")
    finish(page, "To rehab", "All 4")
    assert {member["division"] for member in stage.board()["members"]} == {"Rehab"}


def test_officers_and_supervisors_report_and_a_mistaken_tap_is_undone(stage, open_board):
    stage.arrive("E1", "L2").do("order", kind="evacuation")
    page = open_board(stage)
    open_company(page, "E1")
    finish(page, "Says outside", "Note it")
    expect(passport(page, "E1")).to_contain_text("Says outside")
    open_company(page, "E1")
    tap(page, "Report")
    choose(page, "3", "Side B", "Low on air")
    finish(page, "Enter the report")
    expect(page.locator("[data-kind=count_mismatch]")).to_contain_text("Ask for names")
    expect(passport(page, "E1")).to_contain_text("Side B · Low on air")
    expect(page.locator(".tally")).to_contain_text("0 of 8")

    tap(page, "Scene", "Division 2", "Name the supervisor")
    finish(page, "Marguerite Sato")
    tap(page, "Division 2", "Supervisor's report")
    choose(page, "4")
    finish(page, "Enter the report")
    expect(page.locator(".tally")).to_contain_text("4 of 8")
    assert stage.events("supervisor_named")[0]["member"] == member_id("Marguerite Sato")
    finish(page, "Undo", "Undo this")
    expect(page.locator(".tally")).to_contain_text("0 of 8")


def test_a_conflict_is_shown_and_settled_from_the_members_sheet(stage, open_board, open_page):
    open_page.allow("status of 422")
    stage.arrive("L2").start_node().walk([DANA], "inside")
    stage.do("order", kind="evacuation")
    page = open_board(stage)
    tap(page, "Confirm L2, 4")
    expect(page.locator(".tally")).to_contain_text("1 in conflict")
    tap(page, f"Open {DANA}")
    expect(sheet(page).locator(".timeline")).to_contain_text("Tag inside at Side A")
    finish(page, f"Mark lost: {tag_of(DANA)}", "Mark the tag lost")
    open_member(page, "L2", DANA)
    finish(page, "Confirm by name")
    expect(page.locator(".verdict")).to_contain_text("Everyone is confirmed")

    open_member(page, "L2", DANA)
    tap(page, "Issue a spare tag")
    sheet(page).get_by_label("Tag: other").fill("spare seven")
    tap(page, "Issue the tag")
    expect(page.locator(".failure")).to_contain_text("is not a tag")
    expect(sheet(page).get_by_label("Tag: other")).to_have_value("spare seven")
    sheet(page).get_by_label("Tag: other").fill("epc:0707")
    finish(page, "Issue the tag")
    assert stage.events("tag_issued")[0]["tag"] == "epc:0707"


def test_a_garbled_mayday_is_declared_first_and_identified_later(stage, open_board):
    page = open_board(stage.arrive("L2", "R1"))
    finish(page, "Mayday", "Declare Mayday now")
    finish(page, "Identify", DANA)
    finish(page, "Send RIT", "R1")
    click(flag(page, DANA, "Mayday").locator(".about"))
    tap(page, "Fill in LUNAR")
    sheet(page).get_by_label("Resources needed").fill("Air and a ladder")
    finish(page, "Save")
    finish(page, "Mayday", "Björn Achebe")

    expect(page.locator(".flag.mayday")).to_have_count(2)
    expect(flag(page, DANA, "Mayday")).to_contain_text("RIT: R1")
    expect(page.get_by_role("article", name=f"LUNAR · {DANA}")).to_contain_text("Air and a ladder")


def test_offered_receivers_are_placed_and_a_strangers_tag_is_dismissed(stage, open_board):
    page = open_board(stage.arrive("E1", assign=False).start_node(place=False))
    for name, role in (("a-in", "Inside a door"), ("a-out", "Outside a door")):
        tap(page, "Place by hand", stage.receiver(name))
        choose(page, "Side A", role)
        finish(page, "Place it")
    stage.spots = {tag_of("Stranger"): "outside"}
    stage.walk(["Wen Adeyemi"], "outside")
    stage.spots = {tag_of("Stranger"): "inside"}
    click(control(page.locator("[data-kind=unknown_tag]"), "Dismiss"))
    finish(page, "Dismiss")
    assert len(stage.board()["members"]) == 4

    stage.working["a-in"] = False
    tap(page, "Scene")
    expect(control(page, "Side A door")).to_contain_text("Inside down")
    expect(page.locator("#strip")).to_contain_text("1 receiver down")
    finish(page, "Receivers", f"Change {stage.receiver('a-in')}", "Take it away")
    expect(control(page, "Side A door")).to_contain_text("No inside receiver")


def test_command_changes_hands_notes_a_hazard_and_closes(stage, open_board, open_page):
    open_page.allow("status of 409")
    page = open_board(stage.arrive("BC1"))
    for menu, option, submit in (
        ("Transfer command", "Lucía Fairbanks", "Transfer command"),
        ("Strategy", "Defensive", "Set the strategy"),
        ("Hazard report", "Wires down", "Enter the hazard"),
    ):
        tap(page, "More", menu)
        choose(page, option)
        finish(page, submit)
    expect(page.locator(".cell.order")).to_contain_text("DefensiveCommand: Lucía Fairbanks")
    click(control(page.locator("[data-kind=hazard]"), "Noted"))
    until(lambda: stage.events("acknowledged"))
    tap(page, "More", "Note")
    sheet(page).get_by_label("For the record").fill("Gas is off")
    finish(page, "Save the note")
    open_member(page, "BC1", "Otis Nakamura")
    finish(page, "Set place", "Inside")

    tap(page, "More", "Close the incident", "Close the incident for good")
    expect(page.locator(".failure")).to_contain_text("Otis Nakamura")
    tap(page, "Close", "OK")
    open_member(page, "BC1", "Otis Nakamura")
    finish(page, "Check in", "Check in")
    finish(page, "More", "Close the incident", "Close the incident for good")
    expect(page.locator(".cell.order")).to_contain_text("Closed")
    expect(control(page, "Evacuation")).to_have_count(0)
    tap(page, "Log")
    expect(page.locator("#log")).to_contain_text("Gas is off")


def test_a_crew_with_no_working_tags_is_not_shown_outside_once_it_is_sent_back_in(stage, open_board):
    stage.arrive("E1").do("order", kind="evacuation")
    for command, fields in (("report", {"unit": "E1", "count": 4}), ("complete", {}), ("allow_reentry", {})):
        stage.do(command, **fields)
    page = open_board(stage)
    expect(page.locator(".tally")).to_contain_text("0 inside")
    expect(passport(page, "E1")).not_to_contain_text("Confirmed")
    stage.do("assign", unit="E1", division="Division 1", task="Overhaul")
    expect(page.locator(".tally")).to_contain_text("4 inside")
    expect(passport(page, "E1").get_by_text("Sent in")).to_have_count(4)
