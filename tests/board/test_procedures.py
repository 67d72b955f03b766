"""Each pack, from the order to its last step."""

import json

import pytest
from playwright.sync_api import expect

from policies.loader import SHIPPED, list_policies, load_policy
from tests.support.hands import catch_up, chip, choose, click, control, finish, flag, lane, open_member, sheet, tap


def tick_every_step(page):
    """Returns the words of the steps that it ticked."""
    tap(page, "Steps")
    unticked = page.locator("#steps").get_by_role("checkbox", checked=False)
    words = unticked.all_inner_texts()
    for step in unticked.all():
        step.hover()  # so it is in reach
    # All at once, since each tick may move the rest, and to wait for each to be drawn would take seconds.
    unticked.evaluate_all("steps => steps.forEach((step) => step.click())")
    catch_up(page)
    expect(unticked).to_have_count(0)
    tap(page, "Roll" if control(page, "Roll").first.is_enabled() else "Lanes")
    return words


@pytest.mark.parametrize("policy", list_policies(), ids=lambda policy: policy.name)
def test_a_pack_runs_from_the_order_to_its_last_step(new_stage, open_board, policy):
    order, words = policy.orders["evacuation"], policy.words
    stage = new_stage(policy=policy.name).arrive("L2")
    page = open_board(stage)

    finish(page, order.name, f"Order {order.name}")
    expect(page.locator(".cell.order")).to_contain_text(order.name)
    expect(page.get_by_role("group", name="Signal timer")).to_contain_text(f"{policy.signals[order.horn].length_s:g} s")
    open_member(page, "L2", "Dana Whitfield")
    finish(page, "Report missing")
    click(control(flag(page, "Dana Whitfield"), words.mayday))
    finish(page, f"Declare {words.mayday} for")
    expect(control(page, "Resolve")).to_be_visible()
    shown = tick_every_step(page)

    tap(page, "Resolve")
    choose(page, "Rescued")
    finish(page, f"End the {words.mayday}")
    tap(page, "Confirm L2, 4")
    if policy.par.position != "no":
        choose(page, "Side A", "All well")
        finish(page, "Enter the report")
    tap(page, f"Complete {words.par}")
    expect(page.locator(".cell.timer")).to_contain_text("last: complete")
    shown += tick_every_step(page)

    tap(page, "Allow re-entry")
    choose(page, policy.places.modes[-1])
    sheet(page).get_by_label("Revised plan").fill("Master streams only")
    finish(page, f"End {order.name}")
    expect(page.locator(".cell.order")).to_contain_text("No order")
    shown += tick_every_step(page)

    steps = [*order.steps, *order.closing, *policy.missing_steps(order), *policy.mayday.steps]
    assert len(shown) == len(stage.events("step_ticked")) == len(steps)
    assert not any("{" in text for text in shown)
    assert stage.board()["plan"] == "Master streams only"


def test_a_departments_own_words_and_mayday_format_need_no_code(shared_server, new_stage, open_board):
    text = (SHIPPED / "general.toml").read_text(encoding="utf-8")
    for ours, theirs in {'par = "PAR"': 'par = "Roll call"', 'division = "Division"': 'division = "Sector"',
                         'rit = "RIT"': 'rit = "FAST"', '"LUNAR"': '"CAN"'}.items():  # fmt: skip
        text = text.replace(ours, theirs)
    (shared_server.home / "policies").mkdir(exist_ok=True)
    (shared_server.home / "policies" / "ours.toml").write_text(text, encoding="utf-8")
    page = open_board(new_stage(policy="ours").arrive("E1"))

    tap(page, "New lane: Indoors", "Sector 4")
    expect(lane(page, "Sector 4", "indoors")).to_be_visible()
    finish(page, "Call Roll call", "Start the Roll call")
    expect(page.locator(".cell.timer")).to_contain_text("Roll call 1")
    finish(page, "Mayday", "Declare Mayday now")
    expect(control(page, "Send FAST")).to_be_visible()
    expect(page.get_by_role("article", name="CAN")).to_be_visible()


def test_a_withdrawal_calls_its_division_alone_and_escalates_to_everyone(stage, open_board):
    page = open_board(stage.arrive("E1", "L2"))
    tap(page, "Evacuation", "Withdrawal")
    choose(page, "Division 2 · L2", "Side A")
    expect(sheet(page).locator("footer")).to_contain_text("Stay in: E1 (Division 1)")
    finish(page, "Order Withdrawal")
    expect(page.locator(".cell.order")).to_contain_text("Division 2 · to Side A")
    expect(page.locator(".tally")).to_contain_text("0 of 4")
    expect(chip(page, "L2")).to_contain_text("Must leave")
    expect(chip(page, "E1")).to_contain_text("Fire attack")
    expect(control(page, "Confirm L2, 4 outside")).to_be_visible()

    stage.do("par")
    expect(page.locator(".people h2")).to_have_text(["Not out yet4", "Yet to answer4"])
    expect(control(page, "Confirm E1, 4 inside")).to_be_visible()

    finish(page, "Evacuation", "Division 1", "Order Evacuation")
    expect(page.locator(".tally")).to_contain_text("0 of 8")
    assert stage.board()["order"]["at_risk"] == ["Division 1"]


def test_reentry_waits_for_the_mode_that_the_policy_demands(new_stage, open_board):
    stage = new_stage(policy="carroll-4-1-4").arrive("E1")
    assert load_policy("carroll-4-1-4").orders["evacuation"].reentry.needs_mode
    stage.do("order", kind="evacuation")
    page = open_board(stage)
    tap(page, "End PAR…")
    choose(page, "No radio contact")
    finish(page, "Close as incomplete")
    expect(flag(page, "4 of E1")).to_be_visible()

    tap(page, "Allow re-entry", "End Emergency Evacuation")
    expect(sheet(page).get_by_role("radio").first).to_be_focused()
    assert stage.board()["order"]


def test_the_horn_timer_shows_blast_and_silence_by_the_servers_clock(shared_server, new_stage, open_board):
    text = (SHIPPED / "general.toml").read_text(encoding="utf-8").replace("length_s = 10", "length_s = 100")
    (shared_server.home / "policies").mkdir(exist_ok=True)
    (shared_server.home / "policies" / "long.toml").write_text(text, encoding="utf-8")
    stage = new_stage(policy="long").arrive("E1")
    stage.do("order", kind="evacuation")
    page = open_board(stage)
    ahead_s = 0

    def relay(socket):
        """Puts the server's clock ahead as the tablet hears it, since a busy one could miss a brief phase."""

        def pass_on(message):
            if isinstance(message, str) and "heartbeat" in (news := json.loads(message)):
                news["heartbeat"]["t"] += ahead_s
                message = json.dumps(news)
            socket.send(message)

        socket.connect_to_server().on_message(pass_on)

    page.add_init_script("delete window.DecompressionStream")  # Playwright's relay lets text overtake a gzipped board
    page.route_web_socket("**/ws/**", relay)
    page.reload()
    finish(page, "Evacuation signal", "E1")
    tap(page, "Start")
    for phase in ("Sound", "Silence", "Sound", "Signal finished"):
        expect(page.locator(".phase strong")).to_have_text(phase)
        ahead_s += 100
    assert stage.board()["horn_unit"] == "E1"
