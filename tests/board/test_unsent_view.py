"""With the link down, the board shows nobody as safer than its own unsent taps say."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.hands import (
    catch_up,
    chip,
    choose,
    click,
    control,
    cut_link,
    flag,
    lane,
    move,
    open_company,
    open_member,
    passport,
    ready,
    sheet,
    tap,
)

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
    tap(page, "Wires down")
    page.reload()
    dangers = page.locator("#urgent .alert strong")
    expect(dangers).to_have_text(["E1 counted 3 of 4 (unsent)", "Hazard. Wires down (unsent)"])

    restore()
    expect(dangers).to_have_text(["E1 counted 3, and the board has 4", "Hazard. Wires down"])
    expect(flag(page, DANA)).to_have_count(1)


def test_an_unsent_mayday_or_assignment_takes_the_tick_away_and_a_double_tap_discards_one_alone(page):
    cut_link(page)
    tap(page, "Lanes")
    move(page, "E1", "Roof", "hazard")
    expect(chip(page, "E1", at="Roof")).to_contain_text("Unsent")
    tap(page, "Roll", "Mayday", DANA)
    closed(page)
    expect(passport(page, "L2").locator(".member.mayday")).to_contain_text(DANA)
    expect(passport(page, "E1").locator(".mark")).to_have_text(["Sent in"] * 4)
    expect(page.locator(".tally")).to_contain_text("3 of 8")

    tap(page, "2 unsent")
    box = ready(control(page, "Discard: E1 to Roof")).bounding_box()
    page.mouse.dblclick(box["x"] + 20, box["y"] + 20)
    page.mouse.click(box["x"] + 20, box["y"] + 50)  # and a slow third touch
    expect(page.locator(".tally")).to_contain_text("7 of 8")
    expect(page.locator(".tally")).to_contain_text("1 Mayday")


@pytest.mark.parametrize(
    "taps", [("Undo", "Undo this"), ("Evacuation", "Order Evacuation again")], ids=["undo", "order"]
)
def test_an_unsent_undo_or_order_withdraws_every_tick_and_leaves_a_roll_to_call(page, taps):
    cut_link(page)
    tap(page, *taps)
    expect(page.locator(".tally")).to_contain_text("0 of 8")
    expect(page.locator(".verdict, .confirmed")).to_have_count(0)
    expect(page.locator(".confirm")).to_have_count(2)


def test_crews_added_offline_get_chips_and_are_sent_as_rit_to_a_mayday_that_is_unsent(stage, open_board, open_page):
    open_page.allow("ERR_FAILED")
    stage.arrive("E1").do("strategy", mode="Defensive", defensive=True)
    page = open_board(stage)
    restore = cut_link(page)
    for number in (1, 2):
        tap(page, "Add", "Another company")
        choose(page, "3")
        tap(page, "Add the crew")
        closed(page)
        expect(page.locator(".chip", has_text=re.compile(rf"Aid\s*{number}"))).to_be_visible()
        click(lane(page, "Roof", "hazard"))  # which the board would ask about, were it live
    expect(page.locator('[aria-label="Roof"] .chip')).to_have_count(2)
    stage.do("arrive", unit="Aid 1", count=2)  # another officer's
    tap(page, "Mayday", "Declare Mayday now")
    closed(page)
    tap(page, "Send RIT")
    click(control(sheet(page), "Aid 2"))
    closed(page)
    restore()
    catch_up(page)

    board = stage.board()
    assert sorted(len(unit["members"]) for unit in board["units"]) == [2, 3, 3, 4]
    assert sum(member["rescue"] for member in board["members"]) == 3
    assert (board["in_hazard_zone"], len(board["maydays"][0]["rit"])) == (10, 1)
