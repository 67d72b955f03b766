"""Touches are counted by the page itself, on a touch screen, under a name that is not loopback, over plain HTTP."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import on_lan
from tests.support.hands import catch_up, chip, control, flag, lane, passport, touch
from tests.support.server import ROOT
from tests.support.stage import member_id, names

COUNT_TOUCHES = """
for (const kind of ["pointerdown", "keydown"])
  addEventListener(kind, () => sessionStorage.setItem(kind, Number(sessionStorage.getItem(kind)) + 1), true);
"""
SAVE_KIT = """
from accountability.setup.kits.models import Kit
kit = Kit.objects.create(name="Engine kit", usual=True)
for role in ("inside", "outside"):
    kit.receivers.create(receiver=f"front-{role}", role=role, post="Side A")
"""


@pytest.fixture
def touch_screen(open_page, shared_server):
    def open_it(url):
        page = open_page(on_lan(url), shared_server.tokens["command"], has_touch=True)
        page.add_init_script(COUNT_TOUCHES)
        page.reload()
        assert not page.evaluate("isSecureContext")
        return page

    return open_it


def touches(page):
    assert page.evaluate("sessionStorage.keydown") is None
    return int(page.evaluate("sessionStorage.pointerdown"))


def test_an_incident_with_the_usual_kit_and_three_companies_at_work_takes_eight_touches(shared_server, touch_screen):
    for command in (
        ("roster", "import", ROOT / "accountability/roster/sample.csv"),
        ("django", "shell", "-c", SAVE_KIT),
    ):
        done = shared_server.cli(*command)
        assert done.returncode == 0, done.stderr
    for role in ("inside", "outside"):
        batch = {"boot": role, "seq": 1, "now": 1, "receivers": {f"front-{role}": True}, "sightings": []}
        assert shared_server.post("/api/v1/sightings", batch, "node-2").status_code == 200
    page = touch_screen(shared_server.url)
    page.get_by_role("button", name="Open an").tap()
    touch(control(page, "Place Engine kit"))
    for units, division in ((("E1", "E3"), "Division 1"), (("L2",), "Roof")):
        for unit in units:
            touch(chip(page, unit))
        touch(lane(page, division, "hazard"))
    touch(control(page, "Done"))
    expect(control(page, "Place Engine kit")).to_have_count(0)
    catch_up(page)

    board = shared_server.board(int(page.url.split("/")[-2]))
    assert [unit["unit"] for unit in board["units"]] == ["E1", "E3", "L2"]
    assert {member["zone"] for member in board["members"]} == {"hazard"}
    assert {receiver["id"] for receiver in board["receivers"]} == {"front-inside", "front-outside"}
    assert touches(page) == 8


def test_an_evacuation_takes_two_touches_a_company_one_and_a_mayday_two(stage, touch_screen):
    stage.arrive("E1", "L2").start_node().walk(names("E1", "L2"), "inside")
    page = touch_screen(stage.url)
    touch(control(page, "Evacuation"))
    touch(control(page, "Order Evacuation"))
    expect(page.locator(".tally")).to_contain_text("0 of 8 accounted")
    assert touches(page) == 2

    stage.walk(names("E1"), "outside")
    expect(passport(page, "E1").get_by_text("Seen")).to_have_count(4)
    touch(control(page, "Confirm E1, 4"))
    expect(passport(page, "E1")).to_contain_text("All 4 confirmed")
    assert touches(page) == 3

    stage.do("missing", member=member_id("Dana Whitfield"))
    expect(flag(page, "Dana Whitfield")).to_contain_text("L2")
    expect(flag(page, "Dana Whitfield")).to_contain_text("Division 2; inside near Side A")
    touch(control(flag(page, "Dana Whitfield"), "Mayday"))
    touch(control(page, "Declare Mayday for Dana Whitfield"))
    expect(flag(page, "Dana Whitfield", "Mayday")).to_be_visible()
    assert touches(page) == 5
    for known in ("Location", "Side A at", "Time inside", "Marguerite Sato"):
        expect(page.get_by_role("article", name="LUNAR")).to_contain_text(known)


def test_a_sleeve_that_brushes_the_evacuation_button_again_and_again_orders_nothing(stage, touch_screen):
    page = touch_screen(stage.arrive("E1").url)
    box = control(page, "Evacuation").bounding_box()
    for rise_px in (0, 0, 60, 120):
        page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + 10 - rise_px)
        catch_up(page)  # so that the sheet takes the next brush, as it would a slow one
    expect(control(page, "Order Evacuation")).to_be_visible()
    assert stage.board()["order"] is None
