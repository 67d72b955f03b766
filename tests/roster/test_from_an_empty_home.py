"""A department's first day, all in the browser: set-up, import, enrolment, a fire, and its PAR report."""

import itertools
import re
import threading
import time

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.browser import assert_accessible
from tests.support.hands import chip, click, control, finish, sheet, tap
from tests.support.rosters import UUID, workbook
from tests.support.server import until

HELD, TYPED, IMPORTED = f"ibeacon:{UUID}:1:12", "mac:c2:00:00:00:00:13", f"ibeacon:{UUID}:1:11"
SHEET = [
    ["Riding list of invented people"],
    ["Pers.-Nr", "Name", "Rank", "Company", "Tag"],
    ["0011", "Żółć, Łucja", "CAPT", "Engine 1", IMPORTED],
    ["0012", "Peña, Tomás", "Sgt"],
    ["0013", "D'Amato, Caleb", "FF"],
    ["0014", "Adeyemi, Wen", "FF"],
    ["0021", "Sato, Mary", "Lt", "Ladder 2"],
]


class Node(threading.Thread):
    """Stands in for a scanner with one receiver, which hears the tags in `near`."""

    def __init__(self, server):
        super().__init__(daemon=True)
        self.server, self.near, self.done = server, [], threading.Event()

    def run(self):
        for seq in itertools.count():
            now = time.monotonic()
            sightings = [["desk", tag, -40, now - age_s] for tag in self.near for age_s in (0.2, 0.1, 0)]
            batch = {"boot": "b", "seq": seq, "now": now, "receivers": {"desk": True}, "sightings": sightings}
            self.server.post("/api/v1/sightings", batch, role="node")
            if self.done.wait(0.3):
                return


@pytest.fixture
def node(start_server, tmp_path):
    about_noon = f"Etc/GMT{time.gmtime().tm_hour - 12:+d}"  # so that no shift change falls within the test
    server = start_server(home=tmp_path / "empty", env={"PARBOARD_TIME_ZONE": about_noon})
    server.tokens["node"] = server.cli("token", "create", "Station", "--role", "node").stdout.strip()
    (node := Node(server)).start()
    yield node
    node.done.set()
    node.join()


def follow(page, *links):
    for name in links:
        page.get_by_role("link", name=name, exact=True).first.click()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def set_up(open_page, server):
    page = open_page(until(lambda: re.search(r"http\S+/access/setup/\w+", server.output), "the link")[0])
    page.get_by_label("Your name").fill("Chief Ruiz")
    for label in ("Password", "The same again"):
        page.get_by_label(label).fill("hose ladder lantern")
    press(page, "Create administrator")
    return page


def import_roster(page):
    follow(page, "Roster", "Import a roster")
    file = {"name": "b-shift.xlsx", "mimeType": "application/octet-stream", "buffer": workbook(("B", SHEET))}
    page.get_by_label("Roster file").set_input_files(file)
    press(page, "Preview")
    page.get_by_label("Pers.-Nr").select_option("id")
    press(page, "Preview again")
    expect(page.get_by_role("alert")).to_contain_text('Row 4: the rank "Sgt" may mean')
    assert_accessible(page)
    page.get_by_label("The rank “Sgt” means").select_option("driver")
    press(page, "Preview again")
    expect(page.get_by_role("table", name="Changes")).to_contain_text("Tomás Peña (0012)")
    press(page, "Import")
    expect(page.get_by_role("region", name="E1").get_by_role("listitem")).to_have_count(4)
    assert_accessible(page)


def enrol_tags(page, node):
    follow(page, "Readiness")
    page.get_by_role("row", name="Tomás Peña").get_by_role("link", name="Enrol a tag").click()
    node.near = [HELD]
    page.get_by_role("button", name=HELD).click()
    expect(page.get_by_text(f"{HELD} now belongs to Tomás Peña")).to_be_visible()
    node.near = []
    page.get_by_label("Belongs to").select_option(label="Caleb D'Amato (0013)")
    page.get_by_label("Tag:").fill("C2-00-00-00-00-13")
    press(page, "Enrol")
    expect(page.get_by_text(f"{TYPED} now belongs to Caleb")).to_be_visible()
    assert_accessible(page)


def move_a_rider(page):
    follow(page, "Riding list")
    page.get_by_role("link", name="Wen Adeyemi").click()
    press(page, "L2")
    expect(page.get_by_role("region", name="L2")).to_contain_text("Wen Adeyemi")


def evacuate(page, node):
    follow(page, "Incidents")
    page.get_by_label("Address").fill("12 Elm Street")
    press(page, "Open an incident")
    tap(page, "Place by hand", "desk")
    for question in ("Post", "It stands"):
        sheet(page).get_by_role("group", name=question).get_by_label("Command post").click()
    finish(page, "Place it")
    click(chip(page, "E1"))
    tap(page, "On scene")
    finish(page, "Evacuation", "Order Evacuation")
    expect(page.locator(".tally")).to_contain_text("0 of 3")
    node.near = [IMPORTED, HELD, TYPED]
    expect(page.locator(".tally")).to_contain_text("3 of 3")
    control(page, "Confirm E1, 3").first.click()
    tap(page, "Complete PAR")
    expect(page.locator(".cell.timer")).to_contain_text("complete")


def test_a_department_goes_from_an_empty_home_to_a_par_report(node, open_page):
    page = set_up(open_page, node.server)
    import_roster(page)
    enrol_tags(page, node)
    move_a_rider(page)
    evacuate(page, node)

    page.goto("/records/")
    page.get_by_role("row", name="12 Elm Street").get_by_role("link").first.click()
    with page.expect_download() as download:
        follow(page, "PAR report (PDF)")
    report = " ".join(each.extract_text() for each in PdfReader(download.value.path()).pages)
    assert all(text in report for text in ("12 Elm Street", "Łucja Żółć", "Tomás Peña", "Caleb D'Amato", "0012"))
    assert "Wen Adeyemi" not in report
