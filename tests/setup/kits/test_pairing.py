import pytest
from django.test import Client

from accountability.access.models import Token
from accountability.access.tokens import revoke_token
from accountability.setup.kits import pairing
from accountability.setup.kits.models import PairingCode


@pytest.fixture
def code(administrator):
    return administrator.post("/nodes/pair").context["code"]


def redeem(secret, address="127.0.0.1", **fields):
    body = {"secret": secret, "name": "Door A", **fields}
    return Client(enforce_csrf_checks=True).post("/api/v1/pair", body, "application/json", REMOTE_ADDR=address)


def test_a_code_gives_one_node_token_and_the_page_says_so(administrator, code):
    progress = f"/nodes/pair/{PairingCode.objects.get().id}"
    assert "Waiting for a node" in administrator.get(progress).text
    token = redeem(code.secret).json()["token"]
    me = Client().get("/api/v1/me", headers={"Authorization": f"Bearer {token}"}).json()
    assert (me["name"], me["role"]) == ("Door A", "node")
    assert "Door A</strong> is paired" in administrator.get(progress).text
    assert redeem(code.secret).status_code == 401
    assert Token.objects.filter(role="node").count() == 1


def test_only_an_administrator_makes_a_code(officer):
    assert officer.post("/nodes/pair").status_code == 403


def test_a_code_lasts_ten_minutes(administrator, code, pass_time):
    pass_time(pairing.LIFETIME_S + 1)
    assert redeem(code.secret).status_code == 401
    assert "expired" in administrator.get(f"/nodes/pair/{PairingCode.objects.get().id}").text


def test_a_code_dies_with_the_sign_in_that_made_it(administrator, code):
    revoke_token(administrator.token.id)
    assert redeem(code.secret).status_code == 401


def test_wrong_codes_stop_their_sender_and_nobody_else(code):
    assert [redeem("WRONG").status_code for _ in range(6)] == [401] * 5 + [429]
    assert redeem(code.secret).status_code == 429
    assert redeem(code.secret, address="127.0.0.2").status_code == 200


def test_a_node_that_is_paired_again_gets_its_receivers_once_the_old_token_is_revoked(code, node):
    node.report()
    refused = redeem(code.secret, receivers=["a-in"])
    assert refused.status_code == 409
    assert "belongs to the node Door A" in refused.json()["detail"]

    revoke_token(node.client.token.id)
    node.client = Client(headers={"Authorization": f"Bearer {redeem(code.secret, receivers=['a-in']).json()['token']}"})
    node.report(receivers=["a-in"])


def test_a_bad_name_does_not_spend_the_code(code):
    assert redeem(code.secret, name=" ").status_code == 422
    assert redeem(code.secret).status_code == 200
