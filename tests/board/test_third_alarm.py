"""Thirty companies on one screen, with nothing that matters buried."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_accessible, assert_usable
from tests.support.hands import catch_up, click, control, finish, passport, ready, sheet, tap
from tests.support.server import until

SCREENS = {"tablet": (1180, 820), "upright": (820, 1180), "phone": (390, 780)}
# The words that a person could read without scrolling: on screen, and neither covered nor cut off.
READABLE = """(within) => {
  const found = [], texts = document.createTreeWalker(document.querySelector(within), NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const node = texts.currentNode, range = new Range();
    for (const word of node.data.matchAll(/\\S+/g)) {
      range.setStart(node, word.index);
      range.setEnd(node, word.index + word[0].length);
      const box = range.getBoundingClientRect();
      const top = box.width && document.elementFromPoint(box.right - 2, box.top + box.height / 2);
      if (top && node.parentElement.contains(top)) found.push(word[0]);
    }
  }
  return found.join(" ");
}"""


@pytest.fixture
def collapse(stage):
    stage.units = stage.third_alarm(30)
    stage.do("order", kind="evacuation")
    stage.do("close_par", reason="No radio contact")
    stage.do("par")
    stage.do("report", unit="Northfield E32", count=3)
    for number in (0, 1, 3, 4, 5, 6, 8, 9):
        stage.do("missing", member=str(number * 4 + 1))
    stage.do("hazard", text="Sagging trusses")
    stage.do("mayday", member="44")
    return stage


def resize(page, screen):
    page.set_viewport_size(dict(zip(("width", "height"), SCREENS[screen], strict=True)))
    until(lambda: page.evaluate("[innerWidth, innerHeight]") == list(SCREENS[screen]), "the new size")
    page.evaluate("new Promise(requestAnimationFrame)")  # which comes after the frame's resize event


def readable(page, within):
    catch_up(page)  # what is still settling is not found under a point
    return page.evaluate(READABLE, within)


def test_every_company_and_every_danger_is_in_view_whatever_is_scrolled_or_open(collapse, open_board):
    page = open_board(collapse)
    lost = next(member["name"] for member in collapse.board()["members"] if member["id"] == "44")
    for screen in SCREENS:
        resize(page, screen)
        tap(page, "Roll")
        if screen != "phone":
            assert page.locator("#companies").evaluate("pane => pane.scrollHeight <= pane.clientHeight")
            tiles = readable(page, "#companies")
            assert [unit for unit in collapse.units if unit not in tiles] == []
            assert "3 of 4" in tiles
        page.evaluate("document.querySelectorAll('.pane').forEach((pane) => pane.scrollTo(0, 9999))")
        for view in ("Roll", "Mayday"):
            tap(page, view)
            urgent = readable(page, "#urgent")
            for words in (lost, "8 missing", "E11", "Northfield E32", "Sagging trusses"):
                assert words in urgent, (screen, view)
            assert urgent.index(lost) < urgent.index("8 missing") < urgent.index("Sagging")
            assert_usable(page)
        page.keyboard.press("Escape")
    resize(page, "tablet")
    assert_accessible(page)

    # Those clear of the hazard zone are called last, and take one line.
    tiles = page.locator(".tile .title").all_inner_texts()
    assert [int(re.search(r"\d+", tile)[0]) for tile in tiles] == list(range(1, 31))
    staging = collapse.units[2::5]
    assert [tile.get_attribute("aria-label") for tile in page.locator(".tile").all()[-6:]] == staging
    expect(page.locator("#rest > :not(.aside)").last).to_contain_text("24 clear of the hazard zone have not answered")
    expect(page.locator("#attention .flag-chip", has_text="Staging")).to_have_count(0)
    expect(page.locator("[data-one-touch]")).to_have_count(0)  # everyone is flagged


def test_a_tile_confirms_in_one_touch_unless_its_company_is_flagged(stage, open_board):
    units = stage.third_alarm(8)
    stage.do("order", kind="evacuation")
    stage.do("report", unit="E12", count=3)
    page = open_board(stage)
    tap(page, "Sound off")
    expect(page.locator(".sound")).to_contain_text("Short count")
    tap(page, "Confirm E11, 4")
    expect(passport(page, "E11")).to_contain_text("4 of 4")
    expect(passport(page, "E12")).to_contain_text("3 of 4")

    box = ready(passport(page, "E12")).bounding_box()
    page.mouse.dblclick(box["x"] + box["width"] - 20, box["y"] + box["height"] - 20)
    expect(sheet(page)).to_contain_text("E12 counted 3 of 4")
    expect(sheet(page).locator(".person")).to_have_count(4)
    assert len(stage.events("reported")) == 2
    finish(page, "Confirm E12, 4")
    expect(passport(page, "E12")).to_contain_text("Confirmed")

    resize(page, "phone")
    for tab in ("Who", "Roll"):
        tap(page, tab)
        dock = readable(page, "#dock")
        assert dock.startswith(f"Call {units[3]} {units[4]}")
        assert "evacuate the building now" in dock
    click(control(page.locator("#dock"), units[3]))
    finish(page, f"Confirm {units[3]}, 4")
    expect(control(page.locator("#dock"), units[3])).to_have_count(0)
