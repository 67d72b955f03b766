"""ESP32 boards, added on the nodes page and heard by a real server."""

import json
import re
import time

import pytest

from accountability.access.roles import Role
from accountability.setup.gateways.models import Board
from tests.scanners.conftest import background as background
from tests.scanners.rig import until
from tests.support.bluez import ibeacon
from tests.support.esp32 import KEY, Esp32

HELMET, BEACON = "C0:00:00:00:00:01", "C0:00:00:00:00:FF"


@pytest.fixture
def administrator(db, program_as):
    return program_as(Role.ADMINISTRATOR)


def test_two_boards_make_a_portal_with_no_node_and_no_file(server, background):
    def submit(path, **form):
        return server.http.post(path, data=form, headers=server.headers("administrator"))

    def air(inside_dbm, outside_dbm):
        def send():
            for board, rssi in zip(boards.values(), (inside_dbm, outside_dbm), strict=True):
                background.call(board.advertise, (HELMET, rssi, ibeacon(9, 9)), (BEACON, -50, ibeacon(0, 0)))
            time.sleep(0.1)

        return send

    def member():
        return server.board(fire)["members"][0]

    def down():
        return [alert["subject"] for alert in server.board(fire)["alerts"] if alert["kind"] == "receiver_down"]

    fire, boards, pages = server.open_incident(), {}, {}
    for side in ("inside", "outside"):
        boards[side] = background.wait(Esp32().switch_on())
        added = submit("/nodes/esp32", name=f"Side A {side}", address=f"127.0.0.1:{boards[side].port}", key=KEY)
        pages[side] = added.headers["location"]
        server.command(fire, "receiver", id=f"side-a-{side}", role=side, post="Side A")
    server.command(fire, "arrive", unit="E1", members=[{"id": "1", "name": "One", "tags": [f"mac:{HELMET}"]}])
    until(lambda: member()["place"] == "inside", meanwhile=air(-50, -80))
    server.command(fire, "order", kind="evacuation")
    until(lambda: member()["status"] == "seen", meanwhile=air(-85, -50))
    assert server.get("/nodes/").text.count(">esphome") == 2

    background.call(boards["inside"].switch_off)
    until(lambda: down() == ["side-a-inside"], meanwhile=air(-85, -50))
    boards["inside"] = background.wait(Esp32().switch_on())
    submit(pages["inside"], address=f"127.0.0.1:{boards['inside'].port}")
    until(lambda: not down(), meanwhile=air(-85, -50))
    submit(f"/nodes/{pages['outside'].rpartition('/')[2]}/revoke")
    until(lambda: not boards["outside"].sessions)


def test_its_configuration_scans_all_the_time_with_a_key_of_its_own_and_keeps_text_as_text(administrator):
    page = administrator.post("/nodes/esp32", {"name": "Côté A_in"}).headers["location"]
    administrator.post("/nodes/esp32", {"name": "Other"})
    board, other = Board.objects.order_by("pk")
    password = 'a"b\\c ${x} #: !secret key'
    text = administrator.post(page, {"chip": "esp32s3", "wifi_name": "BC 1: é", "wifi_password": password}).text
    values = dict(re.findall(r"^ +(\w+): (.+)$", text, re.MULTILINE))
    assert (board.receiver, values["name"], values["key"]) == ("cote-a-in", f'"{board.hostname}"', f'"{board.key}"')
    assert (values["ssid"], values["password"]) == ('"BC 1: é"', f"!literal {json.dumps(password)}")
    assert values["window"] == values["interval"]
    assert values["min_version"] == "2026.10.0"
    assert board.key != other.key
    assert board.key not in administrator.get(page).text + administrator.get("/nodes/").text
    assert "8 to 64" in administrator.post(page, {"chip": "esp32", "wifi_name": "a", "wifi_password": "b"}).text


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ({"name": "DOOR"}, "a receiver door already"),
        ({"name": "!"}, "Latin letters"),
        ({"name": "Rear", "address": "http://a.test"}, "An address is like"),
        ({"name": "Rear", "address": "a.test:99999"}, "An address is like"),
        ({"name": "Rear", "address": "Door.test:6053"}, "Door has that address"),
        ({"name": "Rear", "key": "short"}, "44 characters"),
    ],
)
def test_a_mistake_is_named_and_adds_nothing(administrator, form, words):
    administrator.post("/nodes/esp32", {"name": "Door", "address": "door.test"})
    refused = administrator.post("/nodes/esp32", form)
    assert (refused.status_code, words in refused.text) == (422, True)
    assert administrator.get("/nodes/").text.count('class="card node') == 1


def test_only_an_administrator_adds_or_sets_up_a_board(administrator, program_as):
    page, officer = administrator.post("/nodes/esp32", {"name": "Door"}).headers["location"], program_as(Role.COMMAND)
    assert [officer.post(path, {"name": "Rear"}).status_code for path in ("/nodes/esp32", page)] == [403, 403]
