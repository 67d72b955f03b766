"""The lanes, the hand and the tray."""

from playwright.sync_api import expect

from tests.support.browser import assert_usable
from tests.support.hands import chip, choose, click, control, finish, lane, move, ready, sheet, tap
from tests.support.server import ROOT
from tests.support.stage import names

LANES = """() => [...document.querySelectorAll(".lane > .lane-head")]
  .map((each) => [each.innerText, each.getBoundingClientRect().y])"""


def test_lanes_keep_their_places_a_queue_shows_who_is_next_and_one_undo_takes_back_a_whole_move(stage, open_board):
    page = open_board(stage.arrive())
    before = dict(page.evaluate(LANES))
    move(page, "R1", "On deck", "outside")
    move(page, "E4", "On deck", "outside")
    expect(page.locator('[aria-label="On deck"] .chip')).to_contain_text(["R1 4 Next", "E4 3"])
    move(page, "E1, L2", "Roof", "hazard", "4 min ago", "Ventilation")
    expect(chip(page, "L2", at="Roof")).to_contain_text("Ventilation air ~10 min")
    assert before.items() <= dict(page.evaluate(LANES)).items()
    assert_usable(page)

    move(page, "R1, E4", "Basement", "hazard")
    expect(page.locator(".tally")).to_contain_text("19 in the hazard zone")
    finish(page, "Undo", "Undo this")
    expect(page.locator('[aria-label="On deck"] .chip')).to_have_count(2)


def test_a_double_tap_picks_a_crew_once_and_touching_two_lanes_moves_nobody(stage, open_board):
    page = open_board(stage.arrive("E1"))
    seq = stage.board()["seq"]
    tap(page, "Division 1", "Side A", "Done")
    ready(chip(page, "E1")).dblclick()
    expect(chip(page, "E1")).to_have_attribute("aria-pressed", "true")
    expect(page.locator("#hand")).to_contain_text(names("E1")[0])
    page.evaluate("() => { const later = performance.now() + 60_000; performance.now = () => later; }")
    expect(chip(page, "E1")).to_have_attribute("aria-pressed", "false")
    assert stage.board()["seq"] == seq


def test_an_indoor_crew_goes_on_air_in_one_touch_and_its_needs_stay_until_met(stage, open_board):
    page = open_board(stage.arrive("E1", assign=False))
    click(chip(page, "E1"))
    finish(page, "New lane: Indoors", "Division 14")
    expect(page.locator(".tally")).to_contain_text("0 in the hazard zone4 in the building")
    for key in ("On air", "Heard from"):
        click(chip(page, "E1"))
        tap(page, key)
    expect(page.locator(".zone-hazard .chip")).to_contain_text("air ~14 min last heard 0 min")

    click(chip(page, "E1"))
    tap(page, "Conditions, needs…")
    choose(page, "Saw", "Primary search done")
    finish(page, "Enter it")
    expect(lane(page, "Division 14", "hazard")).to_contain_text("Primary search done")
    assert not any(each["at"] for each in stage.board()["benchmarks"])
    tap(page, "Met: Saw")
    expect(page.locator(".needs")).to_have_count(0)


def test_tags_propose_a_move_that_was_missed_and_one_touch_accepts_it(stage, open_board):
    stage.arrive("R1", "E1").start_node().approach(names("E1")).walk(names("R1"), "outside")
    page = open_board(stage)
    stage.walk(names("E1", "R1")[:-1], "inside")
    expect(chip(page, "R1", at="Floor not known")).to_contain_text("Tags went in")
    tap(page, "R1 is in")
    expect(chip(page, "R1", at="Interior")).to_contain_text("R1 4")
    click(lane(page, "Basement", "hazard"))
    expect(chip(page, "R1", at="Basement")).to_contain_text("R1 4")

    stage.walk(names("E1"), "outside")
    expect(chip(page, "E1", at="Division 1")).to_contain_text("Tags came out")
    tap(page, "Done", "E1 is out")
    expect(chip(page, "E1", at="Side A")).to_contain_text("E1 4")


def test_a_company_that_is_known_only_by_one_tag_arrives_and_goes_in_whole(shared_server, stage, open_board):
    assert shared_server.cli("roster", "import", ROOT / "accountability/roster/sample.csv").returncode == 0
    riders = next(
        each for each in shared_server.get("/api/v1/roster/companies").json()["companies"] if each["unit"] == "E3"
    )["members"]
    tag = next(tag for rider in riders for tag in rider["tags"] if not tag.startswith("badge:"))
    stage.start_node().spots = {tag: "post"}
    page = open_board(stage)
    expect(chip(page, "E3", at="Tray")).to_contain_text(f"E3 {len(riders)} Tags are here")
    expect(control(page, "E3 is here")).to_be_visible()
    move(page, "E3", "Roof", "hazard")
    expect(chip(page, "E3", at="Roof")).to_contain_text(f"E3 {len(riders)}")


def test_a_supervisor_answers_in_one_touch_and_going_defensive_returns_to_the_lanes(stage, open_board):
    page = open_board(stage.arrive("E1", "L2", "BC1"))
    click(chip(page, "BC1"))
    tap(page, "Supervises…")
    choose(page, "All who are in the hazard zone now")
    finish(page, "Save")
    expect(lane(page, "Division 2", "hazard")).to_contain_text("BC1")
    finish(page, "Evacuation", "Order Evacuation")
    tap(page, "BC1 has PAR on", "Stay out, go defensive")
    expect(page.locator(".cell.order")).to_contain_text("Defensive")
    expect(chip(page, "E1", at="Outside")).to_be_visible()
    board = stage.board()
    assert (board["order"]["kind"], board["par"]["state"], board["defensive"]) == ("evacuation", "complete", True)


def test_a_neighbours_company_is_kept_for_the_next_fire_and_its_mayday_takes_the_name_typed(new_stage, open_board):
    page = open_board(new_stage())
    tap(page, "Add", "Another company")
    choose(page, "2")
    sheet(page).get_by_label("Company", exact=True).fill("E32")
    sheet(page).get_by_label("Agency (optional): other").fill("Millbrook")
    with page.expect_response("**/roster/companies"):
        finish(page, "Add the crew")

    stage = new_stage()
    page.goto(stage.url)
    click(chip(page, "E32"))
    finish(page, "3 by head count")
    finish(page, "Division 1", "Mayday", "E32 member 2")
    tap(page, "Where?")
    sheet(page).get_by_label("Name").fill("Reyes")
    finish(page, "Save")
    expect(control(page.locator("#urgent"), "Mayday")).to_contain_text("Reyes")
    assert (stage.member("Reyes")["unit"], stage.board()["units"][0]["agency"]) == ("E32", "Millbrook")
