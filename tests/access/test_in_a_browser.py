"""From an empty home to a joined tablet, in Chromium, over plain HTTP under a name that is not loopback."""

import re

from playwright.sync_api import expect

from tests.support.browser import assert_accessible, on_lan
from tests.support.server import until

DOUBLE_TAP = "button => { button.click(); setTimeout(() => button.click(), 5) }"


def test_a_chief_sets_up_a_server_then_adds_and_removes_a_tablet(start_server, tmp_path, open_page, password):
    server = start_server(home=tmp_path / "empty")
    link = until(lambda: re.search(r"http\S+/access/setup/\w+", server.output), "the link")[0]
    chief = open_page(on_lan(link))
    assert_accessible(chief)
    chief.get_by_label("Your name").fill("Chief Ruiz")
    chief.get_by_label("Password").fill(password)
    chief.get_by_label("The same again").fill(password)
    chief.get_by_role("button", name="Create administrator").click()

    chief.get_by_role("link", name="Tablets").click()
    chief.get_by_role("button", name="Viewer").click()
    expect(chief.get_by_alt_text("QR code")).not_to_have_js_property("naturalWidth", 0)
    assert_accessible(chief)
    tablet = open_page(chief.locator(".secret").inner_text())
    tablet.get_by_label("Who is using it?").fill("Safety")
    tablet.get_by_role("button", name="Join").evaluate(DOUBLE_TAP)
    expect(tablet.get_by_role("link", name="Safety (tablet)")).to_be_visible()
    expect(tablet.get_by_role("link", name="Access")).to_have_count(0)

    chief.get_by_role("link", name="Done").click()
    chief.get_by_role("link", name="Remove Safety").click()
    chief.get_by_role("button", name="Take back access").click()
    expect(chief.get_by_role("status")).to_contain_text("no longer has access")
    tablet.reload()
    expect(tablet.get_by_role("heading", name="Sign in")).to_be_visible()
    assert_accessible(tablet)
    tablet.get_by_label("Name").fill("chief ruiz")
    tablet.get_by_label("Password").fill(password)
    tablet.get_by_role("button", name="Sign in").click()
    tablet.get_by_role("link", name="Access").click()
    expect(tablet.get_by_role("rowheader", name="Chief Ruiz")).to_be_visible()
    assert_accessible(tablet)


def test_the_second_half_of_a_double_click_does_not_press_the_next_page(shared_server, open_page):
    page = open_page(f"{shared_server.url}/access/tablets", shared_server.tokens["command"])
    page.clock.set_fixed_time(1_800_000_000)  # however slowly the next page comes, it is within the double click
    box = page.get_by_role("button", name="Viewer").bounding_box()
    spot = box["x"] + 20, box["y"] + 20
    with page.expect_navigation():
        page.mouse.click(*spot)
    page.evaluate("() => { window.clicks = 0; document.onclick = () => { clicks++ } }")
    page.mouse.click(*spot)
    assert page.evaluate("clicks") == 0
    page.clock.set_fixed_time(1_800_000_001)
    page.mouse.click(*spot)
    assert page.evaluate("clicks") == 1
