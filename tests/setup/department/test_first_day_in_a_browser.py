"""From the first link to a completed practice PAR, with no terminal. The page itself counts the touches."""

import re

from playwright.sync_api import expect

from tests.support.browser import assert_accessible
from tests.support.hands import control, touch
from tests.support.server import ROOT, until

COUNT_TOUCHES = (
    "addEventListener('pointerdown', () => sessionStorage.touches = Number(sessionStorage.touches ?? 0) + 1, true)"
)
IN_THE_FILE_CHOOSER = 2  # the file, and Open
# Six companies, which is as many as a practice takes.
ROSTER = ROOT / "accountability/practice/demo/roster.csv"


def leave_by(target):
    """A tap, unlike a click, does not wait for the next page, and another on this one would cancel it."""
    with target.page.expect_navigation():
        target.tap()


def follow(page, name):
    leave_by(page.get_by_role("link", name=name, exact=True))


def type_into(page, label, text):
    field = page.get_by_role("textbox", name=label)
    field.tap()
    field.fill(text)


def next_report(page, confirmed):
    heard = re.findall(r"(\w+): “(\d) of us", page.get_by_role("log", name="Radio").inner_text())
    return next((call for call in heard if call[0] not in confirmed), None)


def test_a_chief_reaches_a_completed_practice_par_in_25_touches(start_server, tmp_path, open_page):
    server = start_server(home=tmp_path / "empty")
    link = until(lambda: re.search(r"http\S+/access/setup/\w+", server.output), "the link")[0]
    page = open_page(link, has_touch=True, timezone_id="America/Denver")
    page.add_init_script(COUNT_TOUCHES)
    page.reload()
    expect(page.get_by_label("Your name")).to_be_focused()
    page.keyboard.type("Chief Ruiz")
    for label in ("Password", "The same again"):
        type_into(page, label, "hose ladder lantern")
    leave_by(control(page, "Create administrator"))

    expect(page.get_by_role("heading", name="Your first day")).to_be_visible()
    assert_accessible(page)
    type_into(page, "Department", "Riverton Volunteers")
    leave_by(control(page, "Save"))
    expect(page.get_by_text("Riverton Volunteers, America/Denver")).to_be_visible()

    follow(page, "Import a roster")
    with page.expect_file_chooser() as chooser:
        page.get_by_label("Roster file").tap()
    chooser.value.set_files(ROSTER)
    leave_by(control(page, "Preview"))
    leave_by(page.get_by_role("button", name="Import", exact=True))
    expect(page.get_by_role("region", name="E1")).to_be_visible()

    follow(page, "Set up")
    follow(page, "Choose a procedure")
    leave_by(control(page, "Use as our default: General procedure"))
    follow(page, "Practice")
    leave_by(control(page, "Everyone out"))

    expect(page.get_by_role("complementary", name="Practice")).to_contain_text("Order everyone out")
    incident = page.url.split("/")[-2]
    touch(control(page, "Evacuation"))
    touch(control(page, "Order Evacuation"))
    confirmed = []
    while len(confirmed) < 6:
        unit, count = until(lambda: next_report(page, confirmed), "a report")
        touch(control(page, f"Confirm {unit}, {count}").first)
        confirmed.append(unit)
    touch(control(page, "Complete PAR"))
    until(
        lambda: page.request.get(f"/api/v1/incidents/{incident}/board").json()["par"]["state"] == "complete", "the PAR"
    )
    touches = int(page.evaluate("sessionStorage.touches")) + IN_THE_FILE_CHOOSER
    print(f"{touches} touches")
    assert touches <= 25

    leave_by(control(page, "End practice"))
    done = page.get_by_role("listitem").filter(has=page.get_by_role("img", name="Done"))
    expect(done.get_by_role("heading")).to_have_text(
        ["Department and time zone", "Roster", "Procedure", "A practice fire"]
    )
    assert "Practice fire" not in page.request.get("/records/").text()
    assert "Traceback" not in server.output


def test_a_copy_is_edited_in_the_form_with_a_mistake_shown_beside_its_field(server, open_page):
    page = open_page(f"{server.url}/procedures/cresa-307/", server.tokens["administrator"])
    open_page.allow("422")
    control(page, "Copy and edit").click()
    page.get_by_role("link", name="PAR and its times").click()
    egress = page.get_by_label("Time to answer after an order")
    egress.fill("2 s")
    control(page, "Save").click()
    expect(egress).to_be_focused()
    expect(egress).to_have_accessible_description("2 seconds is too short. Did you mean 2 min?")
    assert_accessible(page)
    egress.fill("90 s")
    control(page, "Save").click()
    expect(page.get_by_role("status")).to_contain_text("Saved")
    shipped = (ROOT / "policies/cresa-307.toml").read_text(encoding="utf-8").splitlines()
    ours = (server.home / "policies/our-procedure.toml").read_text(encoding="utf-8").splitlines()
    changed = [new for old, new in zip(shipped, ours, strict=True) if old != new]
    assert changed == ['title = "Our procedure"', "egress_s = 90"]
