"""Sending crews in and bringing them out, and the clocks that run meanwhile."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_accessible, assert_usable
from tests.support.hands import (
    chip,
    choose,
    click,
    control,
    finish,
    flag,
    move,
    open_company,
    open_member,
    passport,
    sheet,
    tap,
)
from tests.support.server import until
from tests.support.stage import member_id, names, tag_of

DANA = "Dana Whitfield"
ENGINE = [
    {"id": "1", "name": "Ada Officer", "role": "officer"},
    {"id": "2", "name": "Dee Driver", "role": "driver"},
    {"id": "3", "name": "Finn Nozzle"},
]


@pytest.fixture(autouse=True)
def questions_are_expected(open_page):
    open_page.allow("status of 409")


def inside(stage):
    return {member["name"] for member in stage.board()["members"] if member["place"] == "inside"}


def test_a_pumping_driver_stays_and_is_counted_apart_and_coming_out_waits_for_the_count(stage, open_board):
    stage.do("arrive", unit="E9", members=ENGINE)
    page = open_board(stage)
    click(chip(page, "E9"))
    tap(page, "Pumping", "Division 1")
    expect(chip(page, "E9", at="At the pump")).to_contain_text("E9 1")
    expect(chip(page, "E9", at="Division 1")).to_contain_text("E9 2")

    click(chip(page, "E9", at="Division 1"))
    tap(page, "Rehab")
    expect(chip(page, "E9", at="Division 1")).to_contain_text("Coming out to Rehab")
    assert inside(stage) == {"Ada Officer", "Finn Nozzle"}
    tap(page, "All 2")
    expect(chip(page, "E9", at="Rehab")).to_be_visible()
    assert (inside(stage), stage.member("Dee Driver")["at_pump"]) == (set(), True)

    click(chip(page, "E9", at="Rehab"))
    tap(page, "Roof")
    expect(sheet(page).locator(".question")).to_contain_text("rehab")
    finish(page, "Do it anyway")
    tap(page, "Ventilation")  # which must not ask again
    expect(chip(page, "E9", at="Roof")).to_contain_text("Ventilation")
    stage.do("order", kind="evacuation")
    expect(page.locator(".confirm")).to_have_text([re.compile("E9· 2outside"), re.compile("E9· 1outside")])


def test_after_a_short_count_a_smaller_one_must_name_who_is_there(stage, open_board):
    stage.do("arrive", unit="E9", members=ENGINE)
    stage.do("pump", unit="E9")
    stage.assign("E9", "Division 1")
    stage.do("order", kind="evacuation")
    stage.do("report", unit="E9", count=2, zone="outside")
    page = open_board(stage)
    open_company(page, "E9")
    expect(control(page, "Confirm E9, 2")).to_have_count(0)
    tap(page, "Some, by name")
    choose(page, "Ada Officer", "Dee Driver", "2")
    finish(page, "Enter the report")
    assert inside(stage) == {"Finn Nozzle"}
    assert stage.member("Finn Nozzle")["status"] != "confirmed"


def test_sending_a_crew_in_under_an_order_asks_once_and_no_stores_nothing(stage, open_board):
    stage.arrive("E4").do("order", kind="evacuation")
    page = open_board(stage)
    tap(page, "Lanes")
    for answer, sent_in in (("No", set()), ("Do it anyway", set(names("E4")))):
        move(page, "E4", "Division 1", "hazard")
        expect(sheet(page).locator(".question")).to_be_visible()
        finish(page, answer)
        assert inside(stage) == sent_in
        expect(page.locator(".held, .failure")).to_have_count(0)
    tap(page, "Roll")
    assert any(entry.get("despite") for entry in stage.server.journal(stage.id))

    # Nor does one touch on a flagged member's sheet confirm anyone.
    stage.arrive("L2").do("missing", member=member_id(DANA))
    for action in ("Confirm by name", "Check in"):
        open_member(page, "L2", DANA)
        tap(page, action)
        expect(sheet(page).locator(".question, form")).to_be_visible()
        page.keyboard.press("Escape")
    assert stage.member(DANA)["status"] == "unaccounted"
    expect(page.locator(".held")).to_contain_text("Not stored yet: Check in")


def test_a_typed_lane_takes_its_regions_zone_and_a_second_building_is_evacuated_alone(stage, open_board):
    page = open_board(stage.arrive("E1", "L2"))
    click(chip(page, "L2"))
    tap(page, "New lane: Outside")
    sheet(page).get_by_label("Another place").fill("Basement steps")
    finish(page, "Make the lane")
    tap(page, "3")
    expect(chip(page, "L2")).to_contain_text("3 of 4")
    assert stage.member(DANA)["assigned"]["zone"] == "outside"

    click(chip(page, "E1"))
    tap(page, "New lane: Hazard zone")
    sheet(page).get_by_label("Building, if it is a second one: other").fill("Barn")
    finish(page, "Division 2")
    tap(page, "Evacuation")
    choose(page, "Barn")
    finish(page, "Order Evacuation")
    expect(page.locator(".cell.order")).to_contain_text("Barn")
    assert stage.board()["order"]["building"] == "Barn"
    expect(page.locator("[data-one-touch]")).to_have_text([re.compile("Confirm E1")])
    expect(chip(page, "L2")).to_be_visible()
    tap(page, "More", "Move the muster point")
    choose(page, "Side C")
    finish(page, "Move it")
    expect(page.locator(".cell.order")).to_contain_text("to Side C")


def test_a_mayday_leads_with_the_callers_location_and_ends_in_hospital_with_the_rit_recalled(stage, open_board):
    stage.arrive("L2", "R1").do("order", kind="evacuation")
    stage.do("mayday", member=member_id(DANA))
    page = open_board(stage)
    card = flag(page, DANA, "Mayday")
    tap(page, "Where?")
    choose(page, "Basement")
    sheet(page).get_by_label("Location").fill("Under the stairs")
    finish(page, "Save")
    expect(card.locator(".where").first).to_have_text("Basement, Under the stairs")
    finish(page, "Send RIT", "R1", "All 4")
    assert [stage.member("Eli Tran")[field] for field in ("rescue", "division")] == [True, "Basement"]
    tap(page, "Confirm R1, 4 inside", "Found")
    expect(passport(page, "R1")).to_contain_text("Answered, still inside")
    expect(passport(page, "R1").locator(".confirmed")).to_have_count(0)
    expect(card.locator(".progress")).to_have_text("Found")

    click(card.locator(".about"))
    finish(page, "To hospital", "Taken to hospital")
    expect(page.locator("#attention")).to_contain_text(f"{DANA} · L2: taken to hospital")
    open_company(page, "R1")
    finish(page, "Recall R1")
    assert not stage.board()["maydays"]
    assert stage.events("rit_recalled")


def test_a_strangers_beacon_joins_a_head_count_member(stage, open_board):
    stage.arrive("E1", assign=False).start_node().do("arrive", unit="Aid 1", count=2)
    page = open_board(stage)
    stage.spots = {tag_of("Stranger"): "outside"}
    stage.walk(["Wen Adeyemi"], "outside")
    stage.spots = {tag_of("Stranger"): "inside"}
    click(control(page.locator("[data-kind=unknown_tag]"), "Join"))
    finish(page, "Aid 1 member 1")
    expect(chip(page, "Aid 1", at="Floor not known")).to_contain_text("Aid 1 1")
    assert len(stage.board()["members"]) == 6


def test_a_gauge_reading_takes_three_touches_at_most_and_a_benchmark_one(stage, open_board):
    page = open_board(stage.arrive("E1", "R1"))
    clock = chip(page, "E1")
    expect(clock).to_contain_text("air ~14 min")
    click(clock)
    tap(page, "Gauge…")
    assert_usable(page)
    exact = sheet(page).get_by_label("Or exactly")
    exact.fill("9,000")
    assert exact.evaluate("box => box.validationMessage") == "Give a number from 0 to 4500 psi, a full cylinder."
    exact.fill("1,750")
    finish(page, "Enter the reading")
    expect(clock).to_contain_text("Low air")
    expect(page.locator("#urgent [data-kind=air]")).to_have_count(1)
    expect(page.locator(".sound")).to_contain_text("Air")
    assert_accessible(page)

    click(clock)
    finish(page, "Gauge…", "Fresh cylinders")
    expect(clock).to_contain_text("~14 min")
    click(clock)
    tap(page, "Gauge…", "Use bar")
    choose(page, "Wen Adeyemi")
    finish(page, "160 bar")
    alarms = {name: stage.member(name)["air_alarm_at"] for name in names("E1")}
    assert min(alarms, key=alarms.get) == "Wen Adeyemi"
    assert len(set(alarms.values())) == 2

    tap(page, "Under control")
    expect(page.locator(".reached")).to_contain_text("Under control")
    expect(page.locator("[data-kind=par_due]")).to_be_visible()
    finish(page, "More", "Declare a rescue", "Declare a rescue")
    expect(page.locator(".cell.order")).to_contain_text("Rescue declared")
    finish(page, "More", "Time of the call", "6 min ago")
    assert -360 <= until(lambda: stage.board()["called_at"]) < -200
