"""A sign-in that ends by nobody's decision takes the board off the tablet, and leaves its unsent taps."""

import pytest
from playwright.sync_api import expect

from tests.support.accounts import sign_in_browser
from tests.support.browser import assert_accessible, until_kept
from tests.support.hands import cut_link, tap
from tests.support.server import until

PASSWORD = "ladder hydrant nozzle"
STORED = "async () => [...Object.keys(localStorage).map((key) => key.split(' ')[1]), ...await caches.keys()]"
ADD_OFFICER = f"""
from accountability.access.accounts import create_account
from accountability.access.roles import Role
create_account("Officer", Role.COMMAND, {PASSWORD!r})"""
LAPSE = """
from accountability.access.models import Token
from accountability.access.tokens import lapse
lapse(Token.objects.filter(kind=Token.Kind.SESSION))"""


def run(server, code):
    done = server.cli("django", "shell", "-c", code)
    assert done.returncode == 0, done.stderr


def sign_in(page):
    page.get_by_label("Name").fill("Officer")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()


@pytest.fixture(autouse=True)
def _noise(open_page):
    open_page.allow("ERR_FAILED|WebSocket|status of 401")


def test_an_unsent_mayday_outlasts_a_lapsed_sign_in_and_the_board_does_not(stage, open_page):
    run(stage.arrive("E1").server, ADD_OFFICER)
    page = open_page(stage.url, service_workers="allow")
    sign_in(page)
    expect(page.locator(".tally")).to_be_visible()
    until_kept(page)
    restore = cut_link(page)
    tap(page, "Mayday", "Declare Mayday now")
    expect(page.locator(".pending")).to_contain_text("1 unsent")

    run(stage.server, LAPSE)
    expect(page.get_by_role("alert")).to_contain_text("This tablet holds 1 unsent tap")
    restore()
    assert_accessible(page)
    assert page.evaluate(STORED) == ["tap"]
    page.goto(stage.url)
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
    assert stage.board()["maydays"] == []

    sign_in(page)
    until(lambda: stage.board()["maydays"], "the mayday")
    (declared,) = stage.events("mayday_declared")
    assert declared["made_at"] < declared["t"]


def test_a_board_whose_cookie_is_lost_while_its_socket_lives_asks_for_a_sign_in(stage, open_board):
    page = open_board(stage.arrive("E1"))
    page.context.clear_cookies()
    tap(page, "Mayday", "Declare Mayday now")
    expect(page.get_by_role("alert")).to_contain_text("This tablet holds 1 unsent tap")

    sign_in_browser(page.context, stage.url, stage.server.tokens["command"])
    page.goto("/")  # where a tablet lands that has scanned a new code
    expect(page.get_by_text("1 unsent tap for the incident below. Open its board.")).to_be_visible()
    page.get_by_role("link", name="House fire").first.click()
    until(lambda: stage.board()["maydays"], "the mayday")
