"""A page says so wherever it cannot be sure that the screen will stay on."""

from playwright.sync_api import expect

from tests.support.browser import assert_accessible
from tests.support.hands import control, tap

SAFARI = "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 {}Safari/605.1.15"
GRANTS = """Object.defineProperty(navigator, "wakeLock", { value: { request: async () => {
  setTimeout(() => { window.granted = true }, 0);
  return { released: false };
} } });"""
SET_BROWSER = "(value) => { Object.defineProperty(navigator, 'userAgent', { value, configurable: true }) }"
IS_WARNING = "async () => (await import('/static/board/lib/awake.js')).awakeWarning() !== null"


def test_the_warning_stands_where_a_lock_may_not_work_until_a_person_says_that_auto_lock_is_off(stage, open_board):
    page = open_board(stage.arrive("BC1"), "check-in", "check-in")
    page.add_init_script(GRANTS)
    page.reload()
    page.wait_for_function("() => window.granted")
    assert not page.evaluate(IS_WARNING)
    page.evaluate("() => { navigator.standalone = true }")  # as from the Home Screen
    for version, warns in (("Version/18.4 ", False), ("Version/26.0 ", False), ("Version/18.3 ", True), ("", True)):
        page.evaluate(SET_BROWSER, SAFARI.format(version))
        assert page.evaluate(IS_WARNING) == warns, version

    tap(page, "Screen may lock")
    expect(page.get_by_text("A locked screen sounds no alarm")).to_be_visible()
    assert_accessible(page)
    tap(page, "Later", "Screen may lock", "It is set to Never")
    expect(control(page, "Screen may lock")).to_have_count(0)
