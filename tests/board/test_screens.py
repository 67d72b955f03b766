"""Every screen, in both themes: reachable, readable and heard."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_accessible, assert_usable
from tests.support.hands import chip, click, control, open_member, passport, sheet, tap
from tests.support.server import until
from tests.support.stage import member_id, names

DANA = "Dana Whitfield"
VIEWS = [
    (),
    ("Lanes", "E1 4"),
    ("Steps",),
    ("Evacuation",),
    ("Lanes", "E3 4", "Conditions, needs…"),
    ("Roll", "L2 Search", f"L2 {DANA}"),
    ("Log",),
    ("Lanes", "New lane: Indoors"),
    ("Lanes", "R1 4", "Side A"),
    ("More", "Receivers"),
    ("More",),
    ("Mayday",),
]
RECORD_PITCHES = """() => {
  window.pitches = new Set();
  const start = OscillatorNode.prototype.start;
  OscillatorNode.prototype.start = function (when) {
    pitches.add(this.frequency.value);
    start.call(this, when);
  };
}"""


@pytest.fixture
def worst_case(stage):
    """Every standing that a member can have, at once."""
    stage.arrive().start_node().walk(names("E1", "L2", "E3"), "inside")
    stage.do("order", kind="evacuation")
    stage.walk(names("E1"), "outside")
    stage.do("report", unit="R1", count=4)
    stage.do("report", unit="E4", count=2)
    stage.do("confirm", member=member_id("June Okafor"))
    stage.do("missing", member=member_id("Björn Achebe"))
    stage.do("mayday", member=member_id(DANA))
    stage.do("signal", signal="horn")
    return stage


@pytest.mark.parametrize(
    ("share", "width", "height", "scheme"),
    [(0, 1024, 768, "light"), (1, 768, 1024, "dark"), (2, 360, 740, "light")],
    ids=["tablet by day", "upright by night", "phone"],
)
def test_panes_and_sheets_pass_axe_with_targets_of_56_px(worst_case, open_board, share, width, height, scheme):
    page = open_board(worst_case, viewport={"width": width, "height": height}, color_scheme=scheme)
    expect(page.locator("#urgent .mayday").get_by_text(DANA)).to_be_in_viewport()
    for number, taps in enumerate(VIEWS):
        tap(page, *taps)
        assert_usable(page)
        if number == 0 or number % 3 == share:  # axe is slow, so the screens share the views between them
            assert_accessible(page)
        page.keyboard.press("Escape")


def test_the_wall_and_the_list_of_incidents_pass_axe(worst_case, open_board):
    page = open_board(worst_case, "command", "wall", viewport={"width": 1920, "height": 1080}, color_scheme="dark")
    for part in (".passport", ".flag.mayday"):
        expect(page.locator(part).first).to_be_in_viewport()
    assert_accessible(page)
    page.goto("/")
    assert_accessible(page)


def test_a_phone_on_its_side_keeps_mayday_and_evacuation_on_screen(stage, open_board):
    page = open_board(stage.arrive(), viewport={"width": 780, "height": 360})
    for target in (control(page, "Mayday"), control(page, "Evacuation"), chip(page, "E1")):
        expect(target).to_be_in_viewport(ratio=1)
    assert_usable(page)


def test_an_evacuation_runs_by_keyboard_alone(stage, open_board):
    page = open_board(stage.arrive("E1"))

    def press(name):
        target = control(page, name)
        target.wait_for()
        for _ in range(60):
            page.keyboard.press("Tab")
            if target.evaluate("each => each === document.activeElement"):
                return page.keyboard.press("Enter")
        pytest.fail(f"Tab never reaches {name}")

    for name in ("Evacuation", "Order Evacuation", "Confirm E1, 4", "Complete PAR"):
        press(name)
    expect(page.locator(".cell.timer")).to_contain_text("complete")


def test_names_stay_text_and_long_ones_break_nothing(new_stage, open_board):
    markup, long = "<b id=bold>O'Neil</b> & {name}", "W" * 160
    stage = new_stage(name=markup, address=long)
    stage.do("arrive", unit="__proto__", members=[{"id": "a?b#c", "name": markup}, {"id": "2", "name": long}])
    stage.assign("__proto__", long, markup)
    stage.do("mayday", member="2")
    page = open_board(stage)
    expect(chip(page, "__proto__")).to_contain_text(markup)
    assert_usable(page)
    open_member(page, "__proto__", markup)
    expect(sheet(page).locator(".timeline")).to_contain_text(markup)
    assert_usable(page)
    stage.do("par")
    page.keyboard.press("Escape")
    expect(passport(page, "__proto__")).to_contain_text(markup)
    assert_usable(page)
    expect(page.locator("#bold")).to_have_count(0)


def test_each_alarm_has_its_own_sound_and_is_silenced_alone(stage, open_board):
    stage.arrive("L2").do("order", kind="evacuation")
    page = open_board(stage, viewport={"width": 1366, "height": 1024})  # with room for a card each
    page.evaluate(RECORD_PITCHES)
    tap(page, "Sound off")
    expect(control(page, "Sound on")).to_be_visible()

    def hears(pitch_hz, name):
        until(lambda: page.evaluate("pitch => pitches.has(pitch)", pitch_hz), name)
        expect(page.locator(".sound")).to_contain_text(name)

    for name in ("Björn Achebe", "Priya Halloran"):
        stage.do("missing", member=member_id(name))
    hears(880, "Unaccounted")
    for place in ("outside", "inside"):
        stage.do("place", member=member_id("Marguerite Sato"), place=place)
    hears(500, "Re-entry")
    stage.do("mayday", member=member_id(DANA))
    hears(1400, "Mayday")

    for silence, still_ringing in (
        ("Silence Mayday", "Re-entry"),
        ("Silence Re-entry", "Unaccounted"),
        ("Silence: Björn Achebe", "Unaccounted"),
        ("Silence: Priya Halloran", "Sound on"),
    ):
        tap(page, silence)
        expect(page.locator(".sound")).to_contain_text(still_ringing)
    stage.do("mayday")
    expect(page.locator(".sound")).to_contain_text("Mayday")


def test_a_par_that_is_due_chimes_and_is_called_from_its_alert(stage, open_board):
    stage.arrive("E1").do("strategy", mode="Offensive")
    page = open_board(stage)
    page.evaluate(RECORD_PITCHES)
    tap(page, "Sound off")
    stage.do("strategy", mode="Defensive")
    until(lambda: page.evaluate("pitches.has(784)"), "the chime")
    click(control(page.locator("[data-kind=par_due]"), "Call"))
    tap(page, "Start the PAR")
    expect(page.locator(".sound")).to_contain_text("Sound on")


def test_many_lesser_alerts_take_one_line_and_bury_nothing(stage, open_board):
    stage.arrive("E1")
    for number in range(3):
        stage.do("receiver", id=f"absent-{stage.id}-{number}", role="zone", post="Rehab")
    page = open_board(stage)
    expect(page.locator("#rest .danger-line")).to_contain_text("3 alerts")
    expect(control(page, "Request…")).to_be_in_viewport()
    tap(page, "3 alerts:")
    expect(sheet(page).locator("[data-kind=receiver_down]")).to_have_count(3)


def test_the_theme_is_remembered_and_the_screen_is_asked_to_stay_awake(stage, open_board):
    page = open_board(stage)
    tap(page, "More", "Night colours")
    page.add_init_script("""{
      const request = WakeLock.prototype.request;
      WakeLock.prototype.request = function (kind) { window.asked = kind; return request.call(this, kind); };
    }""")
    page.reload()
    expect(page.locator("html")).to_have_attribute("data-theme", "night")
    assert page.evaluate("window.asked") == "screen"


def test_the_printed_sheet_has_the_missing_first_and_then_everyone(worst_case, open_board):
    page = open_board(worst_case, color_scheme="dark")
    assert page.pdf().startswith(b"%PDF")
    page.emulate_media(media="print")
    missing, _, everyone = page.locator("body").inner_text().partition("Everyone, in calling order")
    assert all(words in missing for words in ("As of", "Evacuation ordered", "Mayday at", DANA, "Björn Achebe"))
    assert all(name in everyone for name in names("E1", "L2", "E3", "R1", "E4", "BC1"))
    expect(page.locator("#board")).to_be_hidden()
