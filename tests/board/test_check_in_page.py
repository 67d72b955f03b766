import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_accessible
from tests.support.hands import click, control, lane, tap
from tests.support.server import until
from tests.support.stage import member_id

CHIEF, SAFETY = "Lucía Fairbanks", "Otis Nakamura"
# On a busy machine, Playwright's keyboard is too slow to pass for a reader in a text box.
READER_TYPES = """(box, keys) => keys.map((key) => new KeyboardEvent("keydown", { key, bubbles: true }))
  .forEach((event) => box.dispatchEvent(event))"""
# An answer leaves the screen after 3 or 6 s, and a stalled test would miss it.
HOLD_ANSWERS = """{
  const later = setTimeout;
  window.setTimeout = (act, ms) => ([3000, 6000].includes(ms) ? 0 : later(act, ms));
}"""


@pytest.fixture
def open_check_in(open_board):
    def open_it(stage):
        page = open_board(stage, "check-in", "check-in")
        page.add_init_script(HOLD_ANSWERS)
        page.evaluate(f"() => {HOLD_ANSWERS}")
        return page

    return open_it


@pytest.fixture
def stage(new_stage):
    stage = new_stage(policy="go-06-33").arrive("BC1", "E1")
    stage.do("order", kind="evacuation")
    yield stage
    stage.server.thaw()


@pytest.fixture
def page(stage, open_check_in):
    return open_check_in(stage)


def test_whoever_the_post_hears_comes_to_the_top_and_checks_in_with_a_tap(stage, page):
    first = page.locator(".visitor").first
    expect(first).to_contain_text(CHIEF)
    stage.start_node().walk([SAFETY], "post")
    expect(first).to_contain_text(SAFETY)
    assert_accessible(page)
    assert stage.member(SAFETY)["status"] != "confirmed"
    click(first)
    expect(page.locator(".answer.done")).to_contain_text(SAFETY)
    assert stage.member(SAFETY)["status"] == "confirmed"


def test_a_badge_checks_in_its_owner_and_not_the_name_that_has_the_focus(stage, page, open_page):
    open_page.allow("status of 409")
    control(page, CHIEF).focus()
    page.keyboard.type("4001\n")
    expect(page.locator(".answer.done")).to_contain_text(SAFETY)
    page.keyboard.type("9999\n")
    expect(page.locator(".answer.failed")).to_contain_text("Not checked in")
    assert_accessible(page)
    assert [entry["tag"] for entry in stage.events("checked_in")] == ["badge:4001"]


def test_the_page_says_when_it_has_lost_the_server(stage, page):
    stage.server.freeze()
    expect(page.locator(".stale")).to_contain_text("Report in person")
    stage.server.thaw()
    expect(page.locator(".stale")).to_have_count(0)


def test_a_waiting_tablet_goes_to_the_incident_that_opens(server, new_stage, open_page):
    page = open_page(server.url, server.tokens["check-in"])
    expect(page.get_by_text("No incident is open")).to_be_visible()
    new_stage(server).arrive("BC1")
    expect(control(page, CHIEF)).to_be_visible()


def test_volunteers_arrive_by_name_or_as_walk_ups_and_become_a_crew(
    shared_server, new_stage, open_board, open_check_in, tmp_path
):
    (roster := tmp_path / "roster.csv").write_text("ID,Name,Company\n9000,Hana Delacroix,Engine 3\n")
    assert shared_server.cli("roster", "import", roster).returncode == 0
    stage = new_stage().arrive("BC1")
    page = open_check_in(stage)
    for typed, touches in (("delacr", ["Hana Delacroix"]), ("Sam Ito", ["Not listed?", "Yes"])):
        page.get_by_label("Your name").fill(typed)
        tap(page, *touches)
        expect(page.locator(".answer.done")).to_contain_text("Wait here for an assignment")
        tap(page, "OK")
    page.get_by_label("Your name").evaluate(READER_TYPES, [*"4001", "Enter"])
    expect(page.locator(".answer")).to_contain_text(SAFETY)

    board = open_board(stage)
    for name in ("Hana Delacroix", "Sam Ito"):
        click(board.locator("#tray .chip", has_text=name))
    expect(board.get_by_text("is qualified as")).to_have_text(["Sam Ito is qualified as"])
    click(board.get_by_role("button", name="Interior"))
    until(lambda: stage.member("Sam Ito")["qualification"] == "interior", "the officer's word")
    click(lane(board, "Division 1", "hazard"))
    crew = until(lambda: stage.member("Sam Ito")["unit"], "the crew to be formed")
    assert stage.member("Hana Delacroix")["unit"] == crew


def test_a_roster_member_arrives_by_badge_unassigned(shared_server, new_stage, open_check_in, tmp_path):
    roster = tmp_path / "roster.csv"
    roster.write_text("ID,Name,Company,Tag\n9001,Ines Marlow,Engine 9,badge:7007\n")
    assert shared_server.cli("roster", "import", roster).returncode == 0
    stage = new_stage().arrive("BC1")
    page = open_check_in(stage)
    page.keyboard.type("7007\n")
    expect(page.locator(".answer.done")).to_contain_text("Ines MarlowChecked in. Wait here for an assignment.")
    member = stage.member("Ines Marlow")
    assert (member["id"], member["unit"]) == ("9001", None)


def cut_link(page, open_page):
    """Only check-ins and searches are stopped, so that the page can still be reloaded."""
    open_page.allow("ERR_FAILED|status of 409")

    def cut(route):
        return route.abort() if route.request.method == "POST" or "?q=" in route.request.url else route.continue_()

    page.route("**/api/**/check-in*", cut)
    return lambda: page.unroute("**/api/**/check-in*")


def leave_unsent(page, *touches):
    tap(page, *touches)
    expect(page.locator(".answer.unsent")).to_contain_text("Not sent yet")
    page.reload()


def test_check_ins_outlast_the_link_and_confirm_nobody_who_has_gone_in_since(stage, page, open_page):
    restore = cut_link(page, open_page)
    leave_unsent(page, CHIEF)
    page.get_by_label("Your name").fill("otis nak")
    expect(page.locator(".visitor")).to_have_text([re.compile(SAFETY), re.compile("Not listed")])
    leave_unsent(page, SAFETY)
    page.get_by_label("Your name").fill("Sam Ito")
    leave_unsent(page, "Not listed?", "Yes")
    waiting = [re.compile(f"Not sent yet: {name}") for name in ("Sam Ito", SAFETY, CHIEF)]
    expect(page.locator(".undone li")).to_have_text(waiting)
    assert_accessible(page)

    stage.do("assign", unit="BC1", members=[member_id(SAFETY)], division="Division 1", task="Recon")
    restore()
    expect(page.locator(".undone li")).to_have_count(0)
    assert len(stage.events("checked_in")) == 3
    assert [stage.member(name)["status"] for name in (CHIEF, SAFETY, "Sam Ito")] == [
        "confirmed",
        "unaccounted",
        "confirmed",
    ]


def test_with_no_link_the_roster_is_still_found_and_namesakes_are_asked(stage, open_check_in, open_page, tmp_path):
    (roster := tmp_path / "roster.csv").write_text("ID,Name,Rank\n71,José Núñez,Captain\n72,Jose Nunez,Firefighter\n")
    assert stage.server.cli("roster", "import", roster).returncode == 0
    page = open_check_in(stage)
    page.wait_for_function("() => localStorage['parboard-1 board roster']")
    restore = cut_link(page, open_page)
    page.get_by_label("Your name").fill("nunez")
    click(page.locator(".visitor", has_text="No. 71"))
    expect(page.locator(".answer")).to_contain_text("Are you José Núñez?Captain · No. 71")
    tap(page, "Yes")
    restore()
    until(lambda: stage.events("checked_in"), "the check-in")
    assert stage.member("José Núñez")["id"] == "71"


def test_a_late_check_in_that_does_not_count_says_so_and_asks_nobody_else(stage, page, open_page):
    restore = cut_link(page, open_page)
    stage.do("missing", member=member_id(SAFETY))
    page.keyboard.type("4001\n")
    leave_unsent(page)
    leave_unsent(page, CHIEF)
    stage.do("par")
    restore()
    failed = [re.compile(f"{CHIEF}. A new roll call has begun"), re.compile("Not checked in: Badge …4001")]
    expect(page.locator(".undone li")).to_have_text(failed)
    expect(page.locator(".answer")).to_have_count(0)
    assert [stage.member(name)["status"] for name in (CHIEF, SAFETY)] == ["waiting", "unaccounted"]
    tap(page, "OK")
    expect(page.locator(".undone li")).to_have_count(1)


def test_someone_reported_missing_is_asked_before_a_tap_or_a_badge_checks_them_in(stage, page, open_page):
    open_page.allow("status of 409")
    stage.do("missing", member=member_id(SAFETY))
    page.reload()
    tap(page, SAFETY, "No")
    page.keyboard.type("4001\n")
    expect(page.locator(".answer")).to_contain_text("Is this you?")
    assert stage.member(SAFETY)["status"] == "unaccounted"
    tap(page, "Yes")
    expect(page.locator(".answer.done")).to_contain_text(SAFETY)
