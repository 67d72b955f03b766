import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_accessible
from tests.support.hands import choose, control, finish, tap
from tests.support.server import ROOT
from tests.support.stage import member_id

CHIEF, SAFETY = "Lucía Fairbanks", "Otis Nakamura"


@pytest.fixture
def stage(new_stage):
    stage = new_stage(policy="go-06-33").arrive("BC1", "E1")
    stage.do("order", kind="evacuation")
    yield stage
    stage.server.thaw()


@pytest.fixture
def page(stage, open_board):
    return open_board(stage, "check-in", "check-in")


def test_whoever_the_post_hears_comes_to_the_top_and_checks_in_with_a_tap(stage, page):
    first = page.locator(".visitor").first
    expect(first).to_contain_text(CHIEF)
    stage.start_node().walk([SAFETY], "post")
    expect(first).to_contain_text(SAFETY)
    assert_accessible(page)
    assert stage.member(SAFETY)["status"] != "confirmed"
    page.wait_for_timeout(700)  # or the page asks whether the name that moved was meant
    first.click()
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


def test_volunteers_arrive_by_name_or_as_walk_ups_and_become_a_crew(shared_server, new_stage, open_board):
    assert shared_server.cli("roster", "import", ROOT / "accountability/roster/sample.csv").returncode == 0
    stage = new_stage().arrive("BC1")
    page = open_board(stage, "check-in", "check-in")
    for typed, touches in (("delacr", ["Hana Delacroix"]), ("Sam Ito", ["Not listed?", "Yes"])):
        page.get_by_label("Your name").fill(typed)
        tap(page, *touches)
        expect(page.locator(".answer.done")).to_contain_text("Wait here for an assignment")
        tap(page, "OK")
    page.get_by_label("Your name").focus()
    page.keyboard.type("4001\n")
    expect(page.locator(".answer")).to_contain_text(SAFETY)

    board = open_board(stage)
    tap(board, "Form a crew")
    choose(board, "E3")
    finish(board, "Form the crew")
    crew = {member["name"] for member in stage.board()["members"] if member["unit"] == "E3"}
    assert crew == {"Hana Delacroix", "Sam Ito"}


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
