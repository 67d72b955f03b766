"""Sending crews in and bringing them out, and the clocks that run meanwhile."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_accessible, assert_usable
from tests.support.hands import choose, click, control, finish, flag, open_company, open_member, passport, sheet, tap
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


def test_the_driver_stays_at_the_pump_unless_ticked_and_rehab_takes_the_count(stage, open_board):
    stage.do("arrive", unit="E9", members=ENGINE)
    page = open_board(stage)
    tap(page, "Assign E9")
    choose(page, "Division 1", "Fire attack")
    expect(sheet(page).get_by_text("Dee Driver stays at the pump")).to_be_in_viewport()
    finish(page, "Assign E9")
    assert inside(stage) == {"Ada Officer", "Finn Nozzle"}
    expect(passport(page, "E9")).to_contain_text("Dee DriverAt pump")
    expect(passport(page, "E9").get_by_text("Sent in")).to_have_count(2)

    open_company(page, "E9")
    finish(page, "To rehab", "All 2")
    assert inside(stage) == set()
    assert (stage.events("assigned")[-1]["count"], stage.member("Dee Driver")["at_pump"]) == (2, True)
    expect(control(page.locator("#attention"), "E9")).to_contain_text("In rehab")

    open_company(page, "E9")
    tap(page, "Assign")
    choose(page, "Roof", "Ventilation", "Dee Driver (driver)")
    tap(page, "Assign E9")
    expect(sheet(page).locator(".question")).to_contain_text("rehab")
    finish(page, "Do it anyway")
    assert len(inside(stage)) == 3


def test_sending_a_crew_in_under_an_order_asks_once_and_no_stores_nothing(stage, open_board):
    stage.arrive("E4").do("order", kind="evacuation")
    page = open_board(stage)
    for answer, sent_in in (("No", set()), ("Do it anyway", set(names("E4")))):
        open_company(page, "E4")
        tap(page, "Assign")
        choose(page, "Division 1")
        tap(page, "Assign E4")
        expect(sheet(page).locator(".question")).to_be_visible()
        finish(page, answer)
        assert inside(stage) == sent_in
        expect(page.locator(".held, .failure")).to_have_count(0)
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


def test_a_typed_place_is_in_the_hazard_zone_unless_said_not_and_a_second_building_is_evacuated_alone(
    stage, open_board
):
    page = open_board(stage.arrive("E1", "L2"))
    for unit, place, ticks in (
        ("E1", "Mill race", ()),
        ("L2", "Chapel green", ("It is clear of the hazard zone", "3")),
    ):
        tap(page, f"Reassign {unit}")
        sheet(page).get_by_label("Division: other").fill(place)
        choose(page, *ticks)
        finish(page, f"Assign {unit}")
    board = stage.board()
    assert {each["name"]: each["clear"] for each in board["divisions"]}.items() >= {"Mill race": False}.items()
    assert inside(stage) >= set(names("E1"))
    expect(passport(page, "L2")).to_contain_text("Counted 3 of 4")

    tap(page, "Reassign E1")
    sheet(page).get_by_label("Building, if it is a second one: other").fill("Barn")
    finish(page, "Assign E1")
    tap(page, "Evacuation")
    choose(page, "Barn")
    finish(page, "Order Evacuation")
    expect(page.locator(".cell.order")).to_contain_text("Barn")
    assert stage.board()["order"]["building"] == "Barn"
    expect(page.locator("[data-one-touch]")).to_have_text([re.compile("Confirm E1")])  # L2's count is short
    tap(page, "More", "Move the muster point")
    choose(page, "Side C")
    finish(page, "Move it")
    expect(page.locator(".cell.order")).to_contain_text("to Side C")


def test_a_mayday_leads_with_the_callers_location_and_ends_in_hospital_with_the_rit_recalled(stage, open_board):
    stage.arrive("L2", "R1").do("order", kind="evacuation")
    stage.do("mayday", member=member_id(DANA))
    page = open_board(stage)
    card = flag(page, DANA, "Mayday")
    click(card.locator(".about"))
    tap(page, "Fill in LUNAR")
    sheet(page).get_by_label("Location").fill("Under the stairs")
    finish(page, "Save")
    expect(card.locator(".where").first).to_contain_text("Under the stairs")
    finish(page, "Send RIT", "R1", "All 4")
    assert stage.member("Eli Tran")["rescue"]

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
    expect(passport(page, "Aid 1")).to_contain_text("Tag inside")
    assert len(stage.board()["members"]) == 6


def test_a_gauge_reading_takes_three_touches_at_most_and_a_benchmark_one(stage, open_board):
    page = open_board(stage.arrive("E1", "R1"))
    clock = page.locator(".crew-clock")
    expect(page.locator("#attention")).to_contain_text("estimated")
    expect(clock).to_contain_text("~14 min")
    open_company(page, "E1")
    tap(page, "Gauge")
    assert_usable(page)
    assert_accessible(page)
    finish(page, "1750 psi")
    expect(page.locator(".crew-clock.air-low")).to_be_visible()
    expect(page.locator("#urgent [data-kind=air]")).to_have_count(1)
    expect(page.locator(".sound")).to_contain_text("Air")
    assert_accessible(page)

    click(clock)
    finish(page, "Fresh cylinders")
    expect(clock).to_contain_text("~14 min")
    click(clock)
    tap(page, "Use bar")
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
    tap(page, "More", "Time of the call")
    choose(page, "6")
    finish(page, "Set the time")
    assert -360 <= until(lambda: stage.board()["called_at"]) < -200
