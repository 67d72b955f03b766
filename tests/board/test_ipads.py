"""WebKit itself, and Chromium made to lack what an old iPad lacks."""

from playwright.sync_api import expect

from accountability.access.credentials import cookie_name
from tests.support.browser import AS_IPADOS_15
from tests.support.hands import IS_READY, control, finish, flag, tap
from tests.support.server import until
from tests.support.stage import names

IPAD = "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 Version/15.0 Safari/605.1.15"
TOUCH_POINTS = "Object.defineProperty(navigator, 'maxTouchPoints', { value: 5 });"
# WebDriver does not wait, so this gives a button only once a click would reach it.
FIND_WHEN_READY = f"""
const found = [...document.querySelectorAll(arguments[0] + " button")]
  .find((each) => (each.getAttribute("aria-label") ?? each.textContent).startsWith(arguments[1]));
if (!found) return null;
return ({IS_READY})(found).then((isReady) => isReady && getComputedStyle(found).visibility === "visible" && found);
"""


def run_the_main_flow(driver, stage):
    """From the order to a mayday, and through a dead server and a reload. `driver` is any WebDriver."""

    def shown(words, within="#board"):
        script = "return document.querySelector(arguments[0])?.textContent ?? ''"
        until(lambda: words in driver.execute_script(script, within), repr(words))

    def touch(name, within="#board"):
        until(lambda: driver.execute_script(FIND_WHEN_READY, within, name), name).click()

    def overflows(pane):
        script = "const pane = document.querySelector(arguments[0]); return pane.scrollHeight > pane.clientHeight + 1"
        return driver.execute_script(script, pane)

    units, server = stage.third_alarm(25), stage.server
    driver.get(f"{server.url}/access/sign-in")
    driver.add_cookie({"name": cookie_name(server.url), "value": server.tokens["command"], "path": "/"})
    driver.get(stage.url)
    shown("Division 1", "#lanes")
    touch("Evacuation", "#bar")
    touch("Order Evacuation")
    touch(f"Confirm {units[0]}, 4")
    shown("4 of 100", "#head")
    assert not overflows("#companies")

    kept = "caches.match(location.pathname, { ignoreVary: true }).then((found) => { window.kept = Boolean(found) });"
    until(lambda: driver.execute_script(f"{kept} return window.kept && !!navigator.serviceWorker.controller"), "a copy")
    server.kill()
    try:
        touch(f"Confirm {units[1]}, 4")
        driver.refresh()
        shown("Not live", "#strip")
        touch("Mayday", "#bar")
        touch("Declare Mayday now")
        shown("Unsent", "#urgent")
    finally:
        server.start()
    shown("8 of 100", "#head")
    shown("Resolve", "#urgent")
    assert not overflows("#urgent")
    assert len(stage.events("reported")) == 2
    assert len(stage.board()["maydays"]) == 1


def test_the_main_flow_runs_in_webkit(stage, webkit):
    webkit.set_window_size(1180, 900)
    run_the_main_flow(webkit, stage)


def test_an_old_ipad_runs_a_fire_and_outranks_silent_mode_and_an_older_one_is_told_so(stage, open_board, open_page):
    open_page.allow("ERR_FAILED")
    page = open_board(stage.arrive("L2"), user_agent=IPAD)
    page.add_init_script(AS_IPADOS_15 + TOUCH_POINTS)
    page.route("**/silence.wav", lambda route: route.abort())
    page.reload()
    with page.expect_event("requestfailed", lambda request: request.url.endswith("silence.wav")):
        tap(page, "Sound off")
    expect(control(page, "Check sound")).to_be_visible()
    page.unroute("**/silence.wav")
    tap(page, "Check sound")
    expect(control(page, "Sound on")).to_be_visible()

    finish(page, "Evacuation", "Order Evacuation")
    finish(page, "Mayday", names("L2")[0])
    expect(flag(page, names("L2")[0], "Mayday")).to_be_visible()

    page.add_init_script("navigator.audioSession = { type: 'auto' };")  # as from iPadOS 16.4
    page.reload()
    tap(page, "Sound off")
    assert page.evaluate("navigator.audioSession.type") == "playback"

    manifest = page.request.get(page.locator("link[rel=manifest]").get_attribute("href")).json()
    assert (manifest["display"], manifest["start_url"]) == ("standalone", "/")
    assert page.request.get(page.locator("link[rel=apple-touch-icon]").get_attribute("href")).body()[1:4] == b"PNG"

    expect(page.locator("#too-old")).to_be_hidden()
    page.add_init_script("CSS.supports = () => false")
    page.reload()
    expect(page.get_by_text("This browser is too old")).to_be_visible()
