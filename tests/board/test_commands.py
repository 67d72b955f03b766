"""The commands that the procedures' own tests do not reach, each given by touch."""

import re

from playwright.sync_api import expect

from accountability.core.commands import COMMANDS
from tests.support.hands import (
    chip,
    choose,
    click,
    control,
    finish,
    flag,
    lane,
    move,
    open_company,
    open_member,
    passport,
    sheet,
    tap,
)
from tests.support.server import ROOT, until
from tests.support.stage import member_id, names, tag_of

DANA = "Dana Whitfield"


def test_no_command_is_missing_from_the_boards_source():
    source = "".join(path.read_text() for path in (ROOT / "accountability/board/static").rglob("*.js"))
    assert set(re.findall(r'do: "(\w+)"', source)) == set(COMMANDS) - {"call"}  # which dispatch sends


def test_crews_arrive_change_and_leave(shared_server, stage, open_board):
    assert shared_server.cli("roster", "import", ROOT / "accountability/roster/sample.csv").returncode == 0
    page = open_board(stage.arrive("L2"))
    tap(page, "Add", "Another company")
    choose(page, "2")
    finish(page, "Add the crew")
    tap(page, "Done")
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
    tap(page, "Add", "Not on the roster")
    sheet(page).get_by_label("Name").fill("Sam Ito")
    finish(page, "Add")
    finish(page, "Member…", "Qualification", "Junior")
    click(chip(page, "Aid 1"))
    finish(page, "Member…", "Release", "Release")

    crews = {member["name"]: member["unit"] for member in stage.board()["members"]}
    riding = {*names("L2"), "Kit Marlowe", "Hana Delacroix"} - {DANA}
    assert crews == {**dict.fromkeys(riding, "L2"), "Sam Ito": None}
    assert stage.member("Sam Ito")["qualification"] == "junior"


def test_a_split_crew_gets_a_card_for_each_part_and_each_confirms_its_own(stage, open_board):
    page = open_board(stage.arrive("L2"))
    click(chip(page, "L2"))
    tap(page, "Priya Halloran", "Björn Achebe")
    click(lane(page, "Roof", "hazard"))
    expect(chip(page, "L2", at="Roof")).to_contain_text("L2 2")
    stage.do("par")
    expect(passport(page, "L2")).to_have_count(2)
    click(control(page.locator(".slot", has_text="Roof"), "Confirm L2, 2 inside"))
    expect(page.locator(".tally")).to_contain_text("2 of 4")
    assert [stage.member(name)["status"] for name in names("L2")] == ["waiting", "waiting", "confirmed", "confirmed"]
    assert {member["zone"] for member in stage.board()["members"]} == {"hazard"}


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

    tap(page, "Lanes", "Division 2", "Supervisor…")
    finish(page, "Marguerite Sato")
    tap(page, "Division 2", "Its report…")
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
    tap(page, "Where?")
    sheet(page).get_by_label("Resources needed").press("End")
    page.keyboard.type(" and a saw")
    finish(page, "Save")
    finish(page, "Mayday", "Björn Achebe")

    expect(page.locator(".flag.mayday")).to_have_count(2)
    expect(flag(page, DANA, "Mayday")).to_contain_text("RIT: R1")
    expect(page.get_by_role("article", name=f"LUNAR · {DANA}")).to_contain_text("Air and a ladder and a saw")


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
    expect(page.locator("#rest")).to_contain_text("Side A (down)")
    expect(page.locator("#strip")).to_contain_text("1 receiver down")
    finish(page, "Receivers", f"Change {stage.receiver('a-in')}", "Take it away")
    expect(page.locator("#rest")).to_contain_text("Side A (one side only)")


def test_command_changes_hands_notes_a_hazard_and_closes(stage, open_board, open_page):
    open_page.allow("status of 409")
    page = open_board(stage.arrive("BC1"))
    for menu, option, submit in (
        ("Transfer command", "Lucía Fairbanks", "Transfer command"),
        ("Strategy", "Defensive", "Set the strategy"),
    ):
        tap(page, "More", menu)
        choose(page, option)
        finish(page, submit)
    finish(page, "Hazard…", "Wires down")
    assert stage.board()["defensive"]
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
    tap(page, "More", "Find a member")
    tap(page, "Otis Nakamura")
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
    expect(page.locator(".tally")).to_contain_text("0 in the hazard zone")
    expect(chip(page, "E1", at="Outside")).not_to_contain_text("Answered")
    move(page, "E1", "Division 1", "hazard")  # which is still its latest assignment
    expect(page.locator(".tally")).to_contain_text("4 in the hazard zone")
