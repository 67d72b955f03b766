"""With the link down, the board shows nobody as safer than its own unsent taps say."""

import pytest
from playwright.sync_api import expect

from tests.support.hands import choose, cut_link, flag, open_company, open_member, passport, sheet, tap

DANA = "Dana Whitfield"


@pytest.fixture
def page(stage, open_board, open_page):
    open_page.allow("ERR_FAILED")
    stage.arrive("E1", "L2").do("order", kind="evacuation")
    for unit in ("E1", "L2"):
        stage.do("report", unit=unit, count=4)
    page = open_board(stage)
    expect(page.locator(".verdict")).to_contain_text("Everyone is confirmed")
    return page


def closed(page):
    expect(sheet(page)).to_have_count(0)


def test_an_unsent_missing_member_short_count_and_hazard_are_in_view_and_then_shown_once(stage, page):
    restore = cut_link(page)
    open_member(page, "L2", DANA)
    tap(page, "Report missing")
    closed(page)
    expect(flag(page.locator("#urgent"), DANA)).to_be_visible()
    expect(page.locator(".tally")).to_contain_text("7 of 8")
    expect(page.locator(".verdict")).to_have_count(0)
    expect(page.get_by_role("button", name="Complete PAR")).to_have_count(0)

    open_company(page, "E1")
    tap(page, "Report")
    choose(page, "3")
    tap(page, "Enter the report")
    closed(page)
    tap(page, "More", "Hazard report")
    choose(page, "Wires down")
    tap(page, "Enter the hazard")
    page.reload()
    dangers = page.locator("#urgent .alert strong")
    expect(dangers).to_have_text(["E1 counted 3 of 4 (unsent)", "Hazard. Wires down (unsent)"])

    restore()
    expect(dangers).to_have_text(["E1 counted 3, and the board has 4", "Hazard. Wires down"])
    expect(flag(page, DANA)).to_have_count(1)


def test_an_unsent_mayday_or_assignment_takes_the_tick_away_and_discarding_it_gives_it_back(page):
    cut_link(page)
    tap(page, "Mayday", DANA)
    closed(page)
    expect(passport(page, "L2").locator(".member.mayday")).to_contain_text(DANA)
    expect(page.locator(".tally")).to_contain_text("1 Mayday")

    open_company(page, "E1")
    tap(page, "Assign")
    choose(page, "Roof", "Search")
    sheet(page).locator(".submit").click()
    closed(page)
    expect(passport(page, "E1").locator(".mark")).to_have_text(["Sent in"] * 4)
    expect(page.locator(".tally")).to_contain_text("3 of 8")

    tap(page, "2 unsent", "Discard: Mayday:")
    expect(page.locator(".tally")).to_contain_text("4 of 8")
