"""News must not move what a finger is on, or take away what it has done."""

from playwright.sync_api import expect

from tests.support.hands import chip, choose, click, control, finish, flag, passport, sheet, tap
from tests.support.stage import member_id, names


def stop_the_stopwatch(page):
    """A hold lasts moments, which a busy machine could outlast."""
    page.evaluate("() => { const stopped = performance.now(); performance.now = () => stopped; }")


def test_cards_keep_their_places_as_crews_come_out_and_alarms_go_up(stage, open_board):
    stage.arrive().start_node().walk(names("E1", "L2", "E3"), "inside")
    stage.do("order", kind="evacuation")
    page = open_board(stage)
    before = [card.bounding_box() for card in page.locator(".passport, #bar button").all()]
    stage.walk(names("E1"), "outside")
    stage.do("report", unit="E1", count=4, position="A long way down the street, by the second hydrant")
    stage.do("mayday", member=member_id("Dana Whitfield"))
    expect(flag(page, "Dana Whitfield", "Mayday")).to_be_visible()
    assert [card.bounding_box() for card in page.locator(".passport, #bar button").all()] == before


def test_a_change_waits_for_the_finger_while_the_head_goes_on(stage, open_board):
    stage.arrive("E1", "L2").do("order", kind="evacuation")
    page = open_board(stage)
    control(page, "Confirm L2, 4").hover()
    stop_the_stopwatch(page)
    page.mouse.down()
    stage.assign("E1", "Roof", "Ventilation")
    stage.do("confirm", member=member_id("Wen Adeyemi"))
    expect(page.locator(".tally")).to_contain_text("1 of 8")
    expect(page.locator("#companies")).not_to_contain_text("Roof")
    page.mouse.up()
    expect(page.locator(".tally")).to_contain_text("5 of 8")


def test_a_sleeve_resting_on_the_glass_does_not_freeze_the_board(stage, open_board):
    page = open_board(stage.arrive("L2"))
    page.locator("#lanes").hover()
    page.mouse.down()
    stage.do("missing", member=member_id("Dana Whitfield"))
    expect(flag(page, "Dana Whitfield")).to_be_visible()


def test_a_tap_on_a_card_that_has_just_moved_asks_before_it_confirms(stage, open_board):
    stage.arrive("E1", "L2").do("par")
    page = open_board(stage)
    control(page, "Confirm E1, 4").hover()
    stop_the_stopwatch(page)
    stage.do("arrive", unit="E1", count=1)
    control(page, "Confirm E1, 5").click()
    expect(sheet(page)).to_contain_text("E1 reports")
    assert not stage.events("reported")


def test_half_typed_text_and_choices_outlast_updates(stage, open_board):
    page = open_board(stage.arrive("E1"))
    click(chip(page, "E1"))
    tap(page, "Conditions, needs…")
    choose(page, "Heavy heat")
    sheet(page).get_by_label("Conditions: other").click()
    page.keyboard.type("Hoar")
    stage.arrive("L2").do("mayday")
    expect(page.locator(".flag.mayday")).to_be_visible()
    page.keyboard.type("ding")
    finish(page, "Enter it")
    assert stage.member("Wen Adeyemi")["conditions"] == ["Heavy heat", "Hoarding"]


def test_a_board_of_400_keeps_its_scroll_and_puts_finished_companies_away_when_asked(stage, open_board):
    stage.arrive_hundreds().do("order", kind="evacuation")
    page = open_board(stage)
    passport(page, "E57").scroll_into_view_if_needed()
    box = passport(page, "E57").bounding_box()
    for number in range(1, 11):
        stage.do("report", unit=f"E{number}", count=4)
    stage.do("missing", member="0")
    expect(page.locator(".tally")).to_contain_text("39 of 400")
    expect(page.locator(".flag")).to_be_in_viewport()
    assert passport(page, "E57").bounding_box() == box

    tap(page, "Put finished away")
    expect(page.locator(".tile")).to_have_count(91)
    stage.do("missing", member="4")
    expect(passport(page, "E2")).to_be_visible()


def test_a_double_tap_on_a_sheet_does_not_fall_through_to_a_company(stage, open_board):
    stage.arrive().do("order", kind="evacuation")
    page = open_board(stage)
    tap(page, "More")
    control(sheet(page), "Close").first.hover()
    under_the_second_tap = page.evaluate("""async () => {
      document.querySelector(".sheet header button").click();
      await null;
      const { x, y } = document.querySelector(".confirm").getBoundingClientRect();
      return document.elementFromPoint(x + 20, y + 20).tagName;
    }""")
    assert under_the_second_tap == "MAIN"
