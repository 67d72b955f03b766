"""Over HTTPS, a tablet reaches whichever of two real servers is live, and loses no tap on the way."""

import json
import re
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_accessible, until_kept
from tests.support.hands import catch_up, click, control, finish, flag, tap
from tests.support.server import until
from tests.support.stage import names

LAN = ("--lan", "--bind", "127.0.0.1")
DANA, OTHER = "Dana Whitfield", names("L2")[0]
OUTAGE = "left the server|ERR_(CONNECTION|EMPTY_RESPONSE|FAILED)|WebSocket|status of (409|503)|fetching the script"
AGE_THE_ORDER = """async () => {
  const { outbox } = await import("/static/board/live/outbox.js");
  const tap = outbox.inOrder().find(({ label }) => label.includes("Evacuation"));
  outbox.keep({ ...tap, madeAt: tap.madeAt - 600, meantAt: tap.meantAt - 600 });
}"""


@pytest.fixture
def stage(start_server, new_stage, open_page):
    open_page.allow(OUTAGE)
    return new_stage(start_server(*LAN)).arrive("E1", "L2")


def open_tablet(open_page, stage, role="command", page=""):
    # Under another name than the standby's, since browsers share cookies between ports.
    url = stage.url.replace("127.0.0.1", "localhost") + page
    tablet = open_page(url, stage.server.tokens[role], service_workers="allow")
    until_kept(tablet)
    return tablet


def declare_mayday(page, name=DANA):
    tap(page, "Mayday", name)
    expect(flag(page, name, "Mayday")).to_be_visible()


def maydays(stage):
    return [mayday["member"] for mayday in stage.board()["maydays"]]


def test_a_tablet_goes_back_to_a_server_that_returns_and_later_survives_a_closed_tab(stage, start_standby, open_page):
    server, standby = stage.server, start_standby(stage.server, *LAN)
    page = open_tablet(open_page, stage)
    board_url, standby_url = page.url, f"{standby.url}/incidents/{stage.id}/"
    page.wait_for_function("() => localStorage['parboard-1 ticket']")
    watcher = open_page(standby_url, server.tokens["viewer"])

    server.kill()
    declare_mayday(page)
    declare_mayday(page, OTHER)
    tap(page, "Open the standby")
    page.wait_for_url(standby_url)
    tap(page, "2 unsent")
    click(page.get_by_role("button", name="Discard").filter(visible=True).last)
    expect(flag(page, OTHER, "Mayday")).to_have_count(0)
    server.start()
    page.wait_for_url(board_url)
    catch_up(page)
    assert maydays(stage) == [stage.member(DANA)["id"]]
    assert watcher.url == standby_url  # opened there on purpose
    watcher.close()

    door = open_page(board_url + "check-in", server.tokens["check-in"])
    door.wait_for_function("() => localStorage['parboard-1 ticket']")
    server.kill()
    declare_mayday(page, OTHER)
    context = page.context
    page.close()
    page = context.new_page()
    page.goto(board_url)
    tap(page, "Open the standby")
    page.wait_for_url(standby_url)
    expect(page.locator(".stale")).to_contain_text("The standby has lost the server")
    finish(page, "Take over", "Take over now")
    stage.server = standby
    until(lambda: len(maydays(stage)) == 2, "the second mayday")
    assert len(stage.events("mayday_declared")) == 2
    door.wait_for_url(f"{standby_url}check-in")
    expect(door.get_by_text("House fire")).to_be_visible()


def test_what_a_restored_backup_lacks_is_sent_again_and_check_in_outlasts_a_reload(stage, open_page, tmp_path):
    server = stage.server
    page, door = open_tablet(open_page, stage), open_tablet(open_page, stage, "check-in", "check-in")
    declare_mayday(page, OTHER)
    catch_up(page)
    assert server.cli("backup", tmp_path / "backup.zip").returncode == 0
    declare_mayday(page)
    catch_up(page)
    before = maydays(stage)
    finish(page, "Evacuation", "Order Evacuation")
    tap(page, "Confirm E1, 4")
    catch_up(page)
    page.evaluate(AGE_THE_ORDER)

    server.kill()
    door.reload()
    expect(door.get_by_text("Not live")).to_be_visible()
    door.get_by_label("Your name").fill("Pat Kowalczyk")
    tap(door, "Not listed?", "Yes")
    expect(door.get_by_text("Not sent yet").first).to_be_visible()
    assert_accessible(door)

    server.home = tmp_path / "another-laptop"
    assert server.cli("restore", tmp_path / "backup.zip").returncode == 0
    server.start()
    until(lambda: maydays(stage) == before, "the lost mayday to be sent again")
    expect(control(flag(page, DANA, "Mayday"), "Resolve")).to_be_visible()
    assert len(stage.events("mayday_declared")) == 2
    until(lambda: "Pat Kowalczyk" in [member["name"] for member in stage.board()["members"]], "the check-in")

    # An old order is asked about, and a count from the lost history confirms nobody.
    assert stage.board()["order"] is None
    tap(page, "Not sent yet:", "Send now:")
    expect(page.locator("#strip")).to_contain_text(re.compile("Not stored yet: .*E1"))
    assert stage.board()["order"] and stage.events("reported") == []


def test_taps_that_a_standby_cannot_take_with_no_sign_in_are_named(shared_server, open_page):
    open_page.allow("status of 401")
    carry = {"taps": [{"label": "Mayday: <b>Dana</b>"}, {"label": "Confirm E1", "stored": {"seq": 4}}]}
    page = open_page(f"{shared_server.url}/standby/arrive#{urlencode({'ticket': 'x', 'carry': json.dumps(carry)})}")
    expect(page.get_by_role("heading", name="These taps were not sent")).to_be_visible()
    expect(page.get_by_role("listitem")).to_have_text(["Mayday: <b>Dana</b>"])
