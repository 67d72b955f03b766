import re

import pytest
from django.test import Client
from django.utils.html import strip_tags

from accountability.setup.kits.health import survey


def words(client):
    return " ".join(strip_tags(client.get("/nodes/").text).split())


def test_the_page_shows_backlog_drops_version_rates_and_faults(officer, node):
    receivers = {"a-in": {"kind": "ble", "rate_per_s": 12.5}, "a-out": {"kind": "ble", "fault": "<i>Unplugged</i>"}}
    status = {"version": "0.1.0", "backlog": 42, "dropped": 7, "fault": "The disk is full", "receivers": receivers}
    node.report(down=["a-out"], status=status)
    page = words(officer)
    for expected in ("Door A Receiver down", "42 batches", "7 sightings", "0.1.0", "12.5/s", "The disk is full"):
        assert expected in page
    assert "&lt;i&gt;Unplugged" in page
    assert "Revoke" not in page


@pytest.mark.parametrize(
    ("status", "state"), [(None, "Working"), ({"backlog": 300}, "Catching up"), ({"fault": "Full"}, "Fault")]
)
def test_a_nodes_state_is_one_word(node, status, state):
    assert survey()[0].state[0] == "Not heard yet"
    node.report(status=status)
    assert survey()[0].state[0] == state


def test_a_silent_node_has_no_working_receiver_and_no_rate(node, pass_time):
    node.report(status={"receivers": {"a-in": {"rate_per_s": 9}}})
    pass_time(200)
    (health,) = survey()
    assert (health.state[0], health.last_heard) == ("Silent", "3 min ago")
    assert [(receiver.working, receiver.rate_per_s) for receiver in health.receivers] == [(False, 0)] * 2


def test_a_freed_receiver_goes_to_the_next_node(administrator, officer, new_node):
    old, new = new_node("Old"), new_node("New")
    old.report(receivers=["a/in?"])
    new.report(receivers=["a/in?"], status_code=403)
    link = re.search(r'href="(/nodes/free[^"]+)"', administrator.get("/nodes/").text)[1]
    assert "Free a/in??" in administrator.get(link).text
    assert officer.post(link).status_code == 403
    new.report(receivers=["a/in?"], status_code=403)
    administrator.post(link)
    new.report(receivers=["a/in?"])


def test_revoking_warns_of_an_open_incident_then_shuts_the_node_out(administrator, node, new_node, incident, kit):
    node.report()
    administrator.post(f"/api/v1/incidents/{incident.id}/kit", {"kit": kit.id}, "application/json")
    link = f"/nodes/{node.client.token.id}/revoke"
    assert f"in use in the open incident {incident.number}" in administrator.get(link).text
    administrator.post(link)
    node.report(status_code=401)
    new_node("Spare").report()
    assert [health.name for health in survey()] == ["Spare"]


def test_a_persons_token_cannot_be_revoked_from_here(administrator, officer):
    assert administrator.post(f"/nodes/{officer.token.id}/revoke").status_code == 404


def test_the_address_shown_for_a_new_gateway_takes_its_posts(administrator):
    assert "name is empty" in administrator.post("/nodes/gateway", {"name": ""}).text
    page = administrator.post("/nodes/gateway", {"name": "Side A inside"}).text
    url = re.search(r"<pre>(\S+ingics\S+)</pre>", page)[1]
    assert Client().post(url, "$HBRP,AC0000000001,AC0000000001,-127,00000000", "text/plain").status_code == 200
    assert "Side A inside Receiver down" in words(administrator)
    assert "It hears nothing" in words(administrator)


def test_reloading_the_page_of_a_new_gateway_makes_no_second_one(administrator):
    pages = [administrator.post("/nodes/gateway", {"name": name}).text for name in ("Side A", "Side A ")]
    assert "added already" in pages[1]
    (gateway,) = survey()
    administrator.post(f"/nodes/{gateway.token_id}/revoke")
    assert "Added Side A" in administrator.post("/nodes/gateway", {"name": "Side A"}).text
