"""No tap is lost, and none counts for more than it meant."""

import time

import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_usable, until_kept
from tests.support.hands import cut_link, finish, flag, move, passport, sheet, tap
from tests.support.server import until
from tests.support.stage import names

DANA = "Dana Whitfield"
NO_SERVER = "ERR_CONNECTION|ERR_EMPTY_RESPONSE|ERR_FAILED|WebSocket"
STORED = "async () => [...Object.keys(localStorage), ...await caches.keys()]"
AGE_TAPS = """async (ageS) => {
  const { now } = await import("/static/board/live/link.js");
  for (const key of Object.keys(localStorage).filter((key) => key.includes(" tap ")))
    localStorage[key] = JSON.stringify({ ...JSON.parse(localStorage[key]), meantAt: now() - ageS });
}"""


@pytest.fixture
def evacuating(stage, open_page):
    open_page.allow(f"{NO_SERVER}|status of 409")
    stage.arrive("E1", "L2", "E3").do("order", kind="evacuation")
    return stage


def age_taps(page, age_s):
    """Makes every tap in the outbox this old, however long the test has taken, and reloads."""
    page.evaluate(AGE_TAPS, age_s)
    page.reload()


def test_taps_outlast_a_dead_server_and_reloads_and_each_is_stored_once(evacuating, open_board):
    page = open_board(evacuating, service_workers="allow")
    until_kept(page)
    evacuating.server.kill()
    try:
        tap(page, "Confirm E1, 4")
        expect(passport(page, "E1")).to_contain_text("Unsent")
        page.reload()
        expect(page.locator(".stale")).to_contain_text("Not live")
        expect(passport(page, "E1")).to_contain_text("Unsent")
        expect(page.locator(".tally")).to_contain_text("0 of 12")

        tap(page, "Confirm E3, 4", "Mayday", DANA)
        expect(flag(page, DANA, "Mayday")).to_contain_text("Unsent")
        page.goto("/")  # as the home screen's icon does
        expect(page.locator(".pending")).to_contain_text("3 unsent")
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        expect(page.locator("#paper")).to_contain_text("had lost the server")
        expect(page.locator("#paper")).to_contain_text(f"Not sent: Mayday: {DANA}")
        time.sleep(1)
    finally:
        evacuating.server.start()
    expect(page.locator(".tally")).to_contain_text("8 of 12")
    expect(page.locator(".stale, .pending")).to_have_count(0)
    page.reload()
    expect(page.locator(".live")).to_have_text("Live")
    assert [entry["subject"] for entry in evacuating.events("reported")] == ["E1", "E3"]
    (declared,) = evacuating.events("mayday_declared")
    assert evacuating.board()["maydays"][0]["declared_at"] < declared["t"] - 1


def test_a_late_count_confirms_nobody_who_has_gone_in_since(evacuating, open_board):
    page = open_board(evacuating)
    restore = cut_link(page)
    tap(page, "Confirm E1, 4", "Confirm L2, 4")
    expect(page.locator(".pending")).to_contain_text("2 unsent")
    evacuating.assign("E1", "Roof", "Search")
    restore()
    expect(passport(page, "L2")).to_contain_text("All 4 confirmed")
    expect(page.locator(".held")).to_contain_text("Not stored yet: Confirm E1, 4")
    assert "confirmed" not in {evacuating.member(name)["status"] for name in names("E1")}


def test_a_late_order_or_complete_asks_again_and_holds_up_only_its_own_answers(stage, open_board, open_page):
    open_page.allow(NO_SERVER)
    page = open_board(stage.arrive("E1", "E4"))
    restore = cut_link(page)
    tap(page, "Evacuation", "Order Evacuation")
    expect(page.locator(".cell.order")).to_contain_text("Not sent yet")
    tap(page, "Confirm E4, 3 outside", "More", "Hazard report", "Wires down")
    expect(sheet(page)).to_have_count(0)
    age_taps(page, -9)  # as far as can be from late
    expect(page.locator(".pending")).to_contain_text("3 unsent")
    age_taps(page, 60)
    restore()
    until(lambda: stage.events("hazard_reported"), "the hazard")
    assert (stage.board()["order"], stage.events("reported")) == (None, [])

    tap(page, "Not sent yet: Evacuation.", "Send now: Evacuation")
    expect(page.locator(".cell.order")).to_contain_text("Ordered")
    expect(passport(page, "E4")).to_contain_text("All 3 confirmed")

    stage.do("report", unit="E1", count=4)
    restore = cut_link(page)
    tap(page, "Complete PAR")
    tap(page, "Lanes")
    move(page, "E4", "Roof", "hazard")
    expect(page.locator(".pending")).to_contain_text("2 unsent")
    age_taps(page, 60)
    restore()
    until(lambda: stage.member("Leo Stavros")["place"] == "inside", "the tap behind the held one")
    finish(page, "Not sent yet: Complete PAR.", "Discard: Complete PAR")
    assert stage.board()["par"]["ended_at"] is None


def test_refusals_cover_nothing_and_one_that_the_server_chokes_on_holds_up_no_other(evacuating, open_board, open_page):
    open_page.allow("status of 500")
    page = open_board(evacuating, viewport={"width": 390, "height": 780})
    page.route("**/commands", lambda route: route.fulfill(status=500), times=3)
    tap(page, "Roll", "Confirm E1, 4", "Confirm L2, 4", "Confirm E3, 4")
    expect(page.locator(".failure")).to_contain_text("(1 of 3) May not be stored")
    assert page.locator(".failure").bounding_box()["height"] <= 57
    finish(page, "Mayday", "Declare Mayday now")
    tap(page, "(1 of 3)", "Try again")
    expect(page.locator(".tally")).to_contain_text("4 of 12")

    evacuating.server.freeze()
    try:
        expect(page.locator(".stale")).to_be_visible()
        assert page.locator(".stale").evaluate("it => it.scrollWidth <= it.clientWidth && it.scrollHeight < 60")
        assert_usable(page)
    finally:
        evacuating.server.thaw()


@pytest.mark.parametrize("how", ["revoked", "signed out"])
def test_losing_access_clears_what_the_tablet_stored(evacuating, open_page, how):
    open_page.allow("status of 401")
    secret = evacuating.server.tokens["command"]
    if how == "revoked":
        secret = evacuating.server.cli("token", "create", "Lost tablet", "--role", "command").stdout.strip()
    page = open_page(evacuating.url, secret, service_workers="allow")
    until_kept(page)
    finish(page, "Mayday", "Declare Mayday now")
    assert len(page.evaluate(STORED)) == 4  # the page, the board, the roster and the tap
    if how == "revoked":
        assert evacuating.server.cli("token", "revoke", "Lost tablet").returncode == 0
    else:
        page.goto("/access/sign-out")
        page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
    until(lambda: page.evaluate(STORED) == [], "the tablet to be cleared")
