"""The board never looks live when it is not, and a tap never lands where it was not meant."""

import time

import pytest
from playwright.sync_api import expect

from tests.support.hands import control, finish, flag, open_member, passport, sheet, tap
from tests.support.server import until
from tests.support.stage import member_id

COMMANDS = "**/commands"


@pytest.fixture
def evacuating(stage, open_page):
    open_page.allow("status of 409")
    stage.arrive("E1", "L2").do("order", kind="evacuation")
    yield stage
    stage.server.thaw()


def test_a_frozen_server_brings_the_banner_within_three_seconds_and_the_last_state_stays(evacuating, open_board):
    page = open_board(evacuating)
    # The page's clock is stepped by hand, so that a busy machine can neither pass nor fail this.
    page.clock.install(time=time.time() - 3600)
    page.clock.pause_at(time.time())
    frames = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: frames.append(frame)))
    page.reload()
    expect(page.locator(".tally")).to_be_visible()
    page.clock.run_for(200)
    expect(page.locator(".live")).to_have_text("Live")

    def three_seconds_pass_in_silence():
        heard = len(frames)
        page.clock.run_for(3000)
        return len(frames) == heard

    evacuating.server.freeze()
    until(three_seconds_pass_in_silence)  # its last words may still be on their way
    expect(page.locator(".stale")).to_contain_text("This is 00:0")
    expect(passport(page, "L2")).to_contain_text("Dana Whitfield")
    expect(page.locator(".tally")).to_contain_text("0 of 8")


def test_a_tap_on_a_frozen_server_shows_as_pending_and_is_stored_once_when_it_thaws(evacuating, open_board):
    page = open_board(evacuating)
    control(page, "Confirm E1, 4").hover()
    evacuating.server.freeze()
    control(page, "Confirm E1, 4").dblclick()
    expect(page.locator(".stale")).to_contain_text("Not live")
    expect(page.locator(".pending")).to_contain_text("1 unsent Confirm E1, 4")
    expect(page.locator(".tally")).to_contain_text("0 of 8")

    evacuating.server.thaw()
    expect(page.locator(".tally")).to_contain_text("4 of 8")
    expect(page.locator(".stale, .pending")).to_have_count(0)
    assert len(evacuating.events("reported")) == 1


def test_a_tap_whose_answer_is_lost_is_sent_again_and_stored_once(stage, open_board, open_page):
    open_page.allow("ERR_FAILED")
    page = open_board(stage)
    page.route(COMMANDS, lambda route: (route.fetch(), route.abort()), times=1)
    finish(page, "Mayday", "Declare Mayday now")
    assert len(stage.board()["maydays"]) == 1


def test_a_tap_that_is_overtaken_by_a_new_par_does_not_answer_it_but_a_mayday_stands(evacuating, open_board):
    page = open_board(evacuating)
    page.route(COMMANDS, lambda route: (evacuating.do("par"), route.continue_()))
    tap(page, "Confirm E1, 4")
    expect(sheet(page).locator(".question")).to_contain_text("PAR")
    finish(page, "Drop my tap")
    assert evacuating.member("Wen Adeyemi")["status"] == "waiting"
    finish(page, "Mayday", "Dana Whitfield")
    expect(flag(page, "Dana Whitfield", "Mayday")).to_be_visible()


def test_a_sheet_opened_under_one_par_does_not_answer_the_next(evacuating, open_board):
    page = open_board(evacuating)
    open_member(page, "L2", "Dana Whitfield")
    evacuating.do("par")
    expect(page.locator(".cell.timer")).to_contain_text("PAR 2")
    tap(page, "Confirm by name")
    expect(sheet(page).locator(".question")).to_be_visible()
    assert evacuating.member("Dana Whitfield")["status"] == "waiting"
    finish(page, "I have asked again, and it holds")
    assert evacuating.member("Dana Whitfield")["status"] == "confirmed"


def test_two_boards_work_one_par_and_a_third_only_watches(evacuating, open_board):
    first, second, wall = open_board(evacuating), open_board(evacuating), open_board(evacuating, "viewer", "wall")
    control(second, "Confirm E1, 4").hover()
    second.mouse.down()
    tap(first, "Confirm E1, 4")
    expect(first.locator(".tally")).to_contain_text("4 of 8")
    second.mouse.up()
    tap(second, "Confirm L2, 4")
    tap(first, "Complete PAR")
    for page in (first, second, wall):
        expect(page.locator(".tally")).to_contain_text("0 in the hazard zone")
        expect(page.locator(".cell.timer")).to_contain_text("complete")
    assert [ended["state"] for ended in evacuating.events("par_ended")] == ["complete"]
    expect(wall.locator("main button, footer button")).to_have_count(0)


def test_timers_follow_the_server_whatever_the_tablets_clock_says(evacuating, open_board):
    page = open_board(evacuating, timezone_id="Asia/Tokyo")
    page.clock.set_system_time(time.time() + 86_400)
    evacuating.do("missing", member=member_id("Dana Whitfield"))
    expect(flag(page, "Dana Whitfield")).to_be_visible()

    def agrees():
        *_, minutes, seconds = parts = page.locator(".incident .value").inner_text().split(":")
        return len(parts) == 2 and abs(int(minutes) * 60 + int(seconds) - evacuating.board()["t"]) < 2

    until(agrees, "the board's clock to be the server's")
    expect(page.locator(".live")).to_have_text("Live")
