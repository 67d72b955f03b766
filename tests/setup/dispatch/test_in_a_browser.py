"""From a page in a real mailbox to an amended record and a NERIS file."""

import json
from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.support.browser import assert_accessible
from tests.support.server import until

ROSTER = "id,name,unit\n1,Ann Li,Engine 1\n2,Bo Roy,Engine 1\n3,Cy Ng,Ladder 2\n4,Di Fox,Rescue 3\n"
PAGE = "{units};ORRIN MILL;BARN FIRE;14 OAK RD;HAYLOFT ALIGHT AT THE BACK;26-000107;{called:%H:%M:%S}\nCaller: Ida Orr"


def test_a_page_in_the_mailbox_becomes_an_incident_an_amended_record_and_a_neris_file(
    start_server, dovecot, open_page, tmp_path
):
    server = start_server(env={"SSL_CERT_FILE": str(dovecot.certificate), "PARBOARD_TIME_ZONE": "UTC"})
    (roster := tmp_path / "roster.csv").write_text(ROSTER)
    assert server.cli("roster", "import", roster).returncode == 0
    called = datetime.now(UTC) - timedelta(minutes=5)

    page = open_page(f"{server.url}/dispatch/mailbox", server.tokens["administrator"])
    for name in ("host", "port", "user", "password"):
        page.locator(f"[name={name}]").fill(str(dovecot.settings()[name]))
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("The mailbox is being read")).to_be_visible()

    page.get_by_role("link", name="Incidents").click()
    dovecot.deliver(PAGE.format(units="E1", called=called))
    card = page.locator(".call")
    expect(card.get_by_label("Address")).to_have_value("14 OAK RD")
    card.get_by_label("Nature").click()
    card.get_by_text("HAYLOFT").click()
    expect(card.get_by_label("Nature")).to_have_value("HAYLOFT ALIGHT AT THE BACK")
    card.get_by_text("ALIGHT").click()
    dovecot.deliver(PAGE.format(units="E1,LD2", called=called))
    expect(card.get_by_role("checkbox")).to_have_count(2)
    expect(card.get_by_label("Nature")).to_have_value("HAYLOFT ALIGHT")
    assert_accessible(page)
    card.get_by_role("button", name="Open this incident").dblclick()
    page.wait_for_url("**/incidents/1/")

    dovecot.deliver(PAGE.format(units="R3", called=called))
    until(lambda: len(server.board(1)["members"]) == 4, "the third company")
    board = server.board(1)
    assert board["call"] == {"address": "14 OAK RD", "nature": "HAYLOFT ALIGHT", "call_number": "26-000107"}
    assert {(each["unit"], each["zone"]) for each in board["members"]} == {(u, "away") for u in ("E1", "L2", "R3")}
    assert "Orr" not in json.dumps(server.journal(1))

    dovecot.stop()
    server.command(1, "arrive", unit="E32", count=1, agency="Riverton")
    server.command(1, "assign", unit="E1", division="Barn", zone="hazard")
    server.command(1, "benchmark", name="water_on_fire")
    server.command(1, "assign", unit="E1", division="Rehab", zone="outside", count=2)
    page.goto("/")
    expect(page.get_by_text("No pages are coming from the mailbox")).to_be_visible()
    server.command(1, "close")
    printed_hash = server.journal(1)[-1]["hash"]

    page.goto("/records/1/")
    page.get_by_role("link", name="Finish the record").click()
    page.get_by_label("E32 member 1: name").fill("Eve Lund")
    page.get_by_label("Ann Li: exposed").check()
    page.get_by_label("Address").fill("41 Oak Rd")
    assert_accessible(page)
    page.get_by_role("button", name="Add to the record").click()
    expect(page.locator("#amendments tbody tr")).to_have_count(3)
    expect(page.locator("#inside")).to_contain_text("Eve Lund")

    page.get_by_role("link", name="NERIS sheet").click()
    page.get_by_label("NERIS id").fill("FD00000001")
    page.get_by_label("Incident type").select_option("FIRE||STRUCTURE_FIRE||STRUCTURAL_INVOLVEMENT_FIRE")
    page.get_by_label("State").select_option("IL")
    for label in ("It was answered", "It was entered"):
        page.get_by_label(label).fill(f"{called + timedelta(seconds=20):%H:%M:%S}")
    assert_accessible(page)
    page.get_by_role("button", name="Add to the record").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="NERIS file").click()

    from neris_api_client.models import IncidentPayload  # which takes seconds

    neris = IncidentPayload.model_validate_json(download.value.path().read_text())
    assert (neris.base.location.number, neris.dispatch.call_arrival) == (41, called.replace(microsecond=0))
    assert [(unit.reported_unit_id, unit.staffing) for unit in neris.unit_responses if unit.on_scene] == [("E1", 2)]
    assert server.cli("verify", "--hash", printed_hash).returncode == 0
