"""The command laptop dies, and the tablets go on."""

from playwright.sync_api import expect

from tests.support.browser import until_kept
from tests.support.hands import control, finish, flag, passport, sheet, tap
from tests.support.standby import Cable

DANA = "Dana Whitfield"


def test_tablets_reach_the_standby_with_no_sign_in_and_every_tap_is_stored_once(
    server, start_standby, new_stage, open_page
):
    open_page.allow("left the server|ERR_CONNECTION|ERR_EMPTY_RESPONSE|ERR_FAILED|WebSocket|status of 503")
    stage = new_stage(server).arrive("E1", "L2", "E3")
    stage.do("order", kind="evacuation")
    # Under another name, since browsers share cookies between ports.
    url = stage.url.replace("127.0.0.1", "localhost")
    page = open_page(url, server.tokens["command"], service_workers="allow")
    door = open_page(url + "check-in", server.tokens["check-in"])
    expect(page.locator(".standby")).to_have_text("No standby")
    cable = Cable(server.port)
    standby = start_standby(server, url=f"http://127.0.0.1:{cable.port}")
    expect(page.locator(".standby")).to_have_text("Standby in step")
    for tablet in (page, door):
        tablet.wait_for_function("() => localStorage['parboard-1 ticket']")
    until_kept(page)

    tap(page, "Confirm E1, 4")
    expect(passport(page, "E1")).to_contain_text("All 4 confirmed")
    cable.close()
    tap(page, "Confirm E3, 4")  # acknowledged, but the standby never hears of it
    expect(passport(page, "E3")).to_contain_text("All 4 confirmed")
    expect(page.locator(".standby")).not_to_have_text("Standby in step")
    server.kill()
    page.reload()
    expect(page.locator(".stale")).to_be_visible()
    tap(page, "Mayday", DANA)
    expect(sheet(page)).to_have_count(0)

    tap(page, "Open the standby")
    page.wait_for_url(f"{standby.url}/incidents/{stage.id}/")
    expect(page.locator("#bar")).to_contain_text("Standby: read only")
    expect(page.locator(".stale")).to_contain_text("The standby has lost the server")
    expect(flag(page, DANA, "Mayday")).to_contain_text("Unsent")
    expect(control(page, "Confirm L2, 4")).to_have_count(0)
    finish(page, "Take over", "Take over now")
    expect(control(flag(page, DANA, "Mayday"), "Resolve")).to_be_visible()
    expect(page.locator(".live")).to_have_text("Live")
    expect(page.locator("#urgent")).to_contain_text("took over")

    stage.server = standby
    assert [entry["subject"] for entry in stage.events("reported")] == ["E1", "E3"]
    assert len(stage.events("mayday_declared")) == 1
    door.wait_for_url(f"{standby.url}/incidents/{stage.id}/check-in")
    expect(door.get_by_text("House fire")).to_be_visible()
