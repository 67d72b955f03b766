"""Gateways through the real ingest, to the board."""

import json
import time
from base64 import b64encode

import pytest
import time_machine
from django.test import Client

from accountability.access.roles import Role
from accountability.access.tokens import create_token
from accountability.live import service
from accountability.roster.models import Tag
from accountability.storage.ingest import history
from accountability.storage.ingest.contents import Contents
from accountability.storage.ingest.models import Receiver, StoredBatch
from accountability.storage.journal import clock
from scanners.identity import sender_of
from tests.setup.gateways import devices
from tests.setup.gateways.devices import TAG, entry, ingics, line, minew

pytestmark = pytest.mark.django_db

INGICS, MINEW = "/api/v1/gateways/ingics", "/api/v1/gateways/minew"
RECEIVER = "ingics-ac0000000001"


@pytest.fixture(autouse=True)
def held_clocks(request):
    """Gateways are believed by how their stamps keep step with the server, which a slow request would upset.

    The fraction is fixed too, as a post stamped on the whole second waits for the rest of that second.
    """
    with time_machine.travel(int(time.time()) + 0.25, tick=False):
        request.getfixturevalue("later")
        yield


@pytest.fixture
def gateway(program_as):
    return program_as(Role.NODE)


def post(client, body, path=INGICS, status=200, **options):
    response = client.post(path, body, content_type="text/plain", **options)
    assert response.status_code == status, response.content
    return response.json()


def pass_time(seconds):
    clock.not_before(clock.now() + seconds)


def stored():
    return history.sightings(None, 0, clock.now())


def test_a_token_may_come_as_a_bearer_a_basic_password_or_in_the_query():
    secret = create_token("Gateway", Role.NODE)[1]
    basic = b64encode(f"anyone:{secret}".encode()).decode()
    client = Client(enforce_csrf_checks=True)
    post(client, ingics(line(time.time(), -51)), headers={"Authorization": f"Bearer {secret}"})
    post(client, ingics(line(time.time(), -52)), headers={"Authorization": f"Basic {basic}"})
    post(client, minew(entry(time.time(), -53)), f"{MINEW}?token={secret}")
    assert sorted((s.rssi_dbm, s.receiver) for s in stored()) == [
        (-53, "minew-ac0000000001"),
        (-52, RECEIVER),
        (-51, RECEIVER),
    ]


def test_no_token_a_wrong_one_and_another_role_store_nothing():
    body = ingics(line(time.time()))
    post(Client(), body, status=401)
    post(Client(), body, f"{INGICS}?token=wrong%00", status=401)
    post(Client(), body, status=401, headers={"Authorization": "Basic ?é"})
    post(Client(), body, f"{INGICS}?token={create_token('Tablet', Role.COMMAND)[1]}", status=403)
    assert not StoredBatch.objects.exists()


def test_a_gateway_belongs_to_the_first_token_that_reports_it(gateway, program_as):
    post(gateway, ingics(line(time.time())))
    assert "another node" in post(program_as(Role.NODE), ingics(line(time.time(), -70)), status=403)["detail"]


def test_the_wrong_format_is_refused_in_words(gateway):
    assert "no Ingics line" in post(gateway, minew(entry(0)), status=422)["detail"]
    assert "Gateway" in post(gateway, ingics(line()), MINEW, status=422)["detail"]


def test_only_beacons_and_enrolled_addresses_are_stored(gateway):
    Tag.objects.create(identifier="mac:c0:00:00:00:00:09")
    now = time.time()
    receipt = post(
        gateway,
        ingics(
            line(now, advert=devices.PHONE, address=devices.PHONE_ADDRESS),
            line(now, advert="", address="C00000000009"),
            line(now, advert="zz", address=devices.PHONE_ADDRESS),
            line(now, rssi=127),
            line(now),
        ),
    )
    assert {s.tag for s in stored()} == {TAG, "mac:c0:00:00:00:00:09"}
    assert [item["index"] for item in receipt["rejected"]] == [2]
    everything = repr([receipt, *(Contents.unpack(row.body) for row in StoredBatch.objects.all())])
    assert devices.PHONE_ADDRESS.lower() not in everything.replace(":", "").lower()


def test_a_mutual_aid_members_address_is_heard_once_the_crew_has_arrived(gateway):
    incident = service.open_incident("Fire", "1 Elm", "general", "Test")
    members = [{"id": "1", "name": "One", "tags": ["mac:c0:00:00:00:00:0a"]}]
    service.submit(incident.id, {"do": "arrive", "unit": "E9", "members": members}, "Test")
    post(gateway, ingics(line(time.time(), advert="", address="C0000000000A")))
    assert [s.tag for s in stored()] == ["mac:c0:00:00:00:00:0a"]


def test_telemetry_gives_the_battery_of_the_tag_that_its_address_last_named(gateway):
    post(gateway, ingics(line(time.time(), advert=devices.EDDYSTONE_UID, address="C0000000000E")))
    post(gateway, ingics(line(time.time(), advert=devices.telemetry(2400), address="C0000000000E")))
    assert Contents.unpack(StoredBatch.objects.latest("id").body).batteries == {devices.EDDYSTONE_TAG: 2400}


def test_a_heartbeat_alone_does_not_vouch_for_the_radio(gateway):
    heartbeat = f"$HBRP,{devices.GATEWAY},{devices.GATEWAY},-127,00000000"
    assert "hears nothing" in post(gateway, heartbeat)["fault"]
    assert not Receiver.objects.get().working
    pass_time(1)
    post(gateway, ingics(line(time.time(), advert=devices.PHONE, address=devices.PHONE_ADDRESS)))
    assert Receiver.objects.get().working


@pytest.mark.parametrize("stamped", [True, False])
def test_a_session_played_again_at_its_own_pace_is_no_evidence(gateway, stamped):
    session = [
        ingics(*(line(1000 + second + n / 10 if stamped else None, -40 - second - n) for n in range(10)))
        for second in range(12)
    ]
    counts = []
    for _ in range(2):
        for body in session:
            post(gateway, body)
            pass_time(1)
        counts.append(len(stored()))
    assert counts[0] == counts[1] >= 60
    assert not Receiver.objects.get().working


def test_a_post_larger_than_one_batch_loses_nothing(gateway):
    now = time.time()
    assert post(gateway, ingics(*(line(now - n / 1e4) for n in range(5200))))["sightings"] == len(stored()) == 5200


class Portal:
    """Two gateways whose clocks are years apart, with a spare beacon beside them."""

    def __init__(self, program_as):
        self.clients = {"inside": program_as(Role.NODE), "outside": program_as(Role.NODE)}
        self.incident = service.open_incident("Fire", "1 Elm", "general", "Test").id
        for side, id in (("inside", RECEIVER), ("outside", "minew-ac0000000001")):
            self.do("receiver", id=id, role=side, post="Side A")
        self.do("arrive", unit="E1", members=[{"id": "1", "name": "One", "tags": [TAG]}])

    def do(self, command, **fields):
        service.submit(self.incident, {"do": command, **fields}, "Test")

    def record(self, seconds, inside_dbm, outside_dbm):
        for _ in range(seconds):
            pass_time(1)
            times = [clock.now() - 0.8 + n / 5 for n in range(5)]
            yield (
                ingics(*(line(int(at - 1e9), inside_dbm - n % 2) for n, at in enumerate(times))),
                minew(*(entry(at + 1e8, outside_dbm - n % 2) for n, at in enumerate(times))),
            )

    def deliver(self, posts):
        for inside, outside in posts:
            post(self.clients["inside"], inside)
            post(self.clients["outside"], outside, MINEW)

    def walk(self, *legs):
        for seconds, inside_dbm, outside_dbm in legs:
            yield from self.record(seconds, inside_dbm, outside_dbm)

    @property
    def board(self):
        return service.read_board(self.incident)


INSIDE, LEAVING = (14, -55, -82), [(1, -58, -72), (1, -65, -64), (1, -74, -55), (9, -85, -52)]


def test_two_gateways_with_wrong_clocks_fill_a_par_and_are_missed_when_they_stop(program_as):
    portal = Portal(program_as)
    portal.deliver(portal.walk(INSIDE))
    portal.do("order", kind="evacuation")
    assert (portal.board["members"][0]["place"], portal.board["alerts"]) == ("inside", [])
    portal.deliver(portal.walk(*LEAVING))
    assert portal.board["members"][0]["status"] == "seen"
    pass_time(5)
    assert [alert["kind"] for alert in portal.board["alerts"]] == ["receiver_down"] * 2


def test_an_exit_buffered_from_before_an_order_does_not_fill_its_par(program_as):
    portal = Portal(program_as)
    portal.deliver(portal.walk(INSIDE))
    buffered = list(portal.walk(*LEAVING))
    pass_time(20)
    portal.do("order", kind="evacuation")
    pass_time(20)
    portal.deliver(buffered)
    assert len(stored()) > 150
    assert portal.board["members"][0]["status"] == "waiting"


@pytest.mark.parametrize("advert", ["", "020106", "0000"])
def test_an_inside_gateway_that_posts_only_empty_adverts_is_down_and_its_portal_brings_nobody_out(program_as, advert):
    portal = Portal(program_as)
    portal.deliver(portal.walk(INSIDE))
    portal.do("order", kind="evacuation")
    for _, outside in portal.record(20, -55, -62):  # still inside, near the door
        empty = ingics(*(line(int(clock.now() - 1e9), -60 - n, advert) for n in range(5)))
        receipt = post(portal.clients["inside"], empty)
        post(portal.clients["outside"], outside, MINEW)
    assert "only empty adverts" in receipt["fault"]
    assert portal.board["members"][0]["status"] == "waiting"
    assert ("receiver_down", RECEIVER) in [(alert["kind"], alert["subject"]) for alert in portal.board["alerts"]]


def test_a_minew_entry_with_nothing_in_it_is_no_proof_of_hearing(gateway):
    assert "only empty" in post(gateway, minew(entry(time.time(), rawData="")), MINEW)["fault"]
    assert post(gateway, minew(entry(time.time(), type="S1", temperature=20)), MINEW)["fault"] is None


@pytest.mark.parametrize("names", [("gw", "vbatt"), ("reader", "battery")])
def test_an_igs03s_decoded_json_gives_tags_batteries_and_senders(gateway, names):
    def decoded(address, **fields):
        return {"ts": time.time(), names[0]: devices.GATEWAY, "tag": address, "rssi": -61, **fields}

    Tag.objects.create(identifier="mac:c0:00:00:00:00:09")
    entries = [
        decoded("C00000000007", type="iBeacon", uuid=devices.UUID, major=1, minor=2, ref_tx=-59),
        decoded("C00000000008", type="Unknown", raw_data=devices.EDDYSTONE_UID),
        decoded("C00000000009", type="iBS03G", accels=[{"x": 0}], **{names[1]: 2.94}),
        decoded("C0000000000A", type="iBeacon", uuid="E2", major=1, minor=2),
        decoded(devices.PHONE_ADDRESS, type="Unknown", raw_data=devices.PHONE),
    ]
    receipt = post(gateway, json.dumps({"data": entries}))
    assert (receipt["receiver"], receipt["rejected"]) == (
        RECEIVER,
        [{"index": 3, "why": "uuid: it must be 32 hex digits"}],
    )
    contents = Contents.unpack(StoredBatch.objects.get().body)
    assert {sighting[1]: sender for sighting, sender in contents.heard()} == {
        TAG: sender_of("C0:00:00:00:00:07"),
        devices.EDDYSTONE_TAG: sender_of("C0:00:00:00:00:08"),
        "mac:c0:00:00:00:00:09": sender_of("C0:00:00:00:00:09"),
    }
    assert contents.batteries == {"mac:c0:00:00:00:00:09": 2940}
    assert post(gateway, json.dumps(entries[0] | {"ts": entries[0]["ts"] + 0.01}))["sightings"] == 1


def stamped_lines(*senders):
    """One second from the inside gateway. Each sender is an address, a level and an advert."""
    times = [clock.now() - 0.8 + n / 5 for n in range(5)]
    return ingics(*(line(f"{at:.3f}", rssi, advert, address) for at in times for address, rssi, advert in senders))


def test_a_gateway_that_hears_others_but_its_reference_once_in_ten_seconds_brings_nobody_out(program_as):
    portal, beacon = Portal(program_as), ("C000000000FF", -55, devices.EDDYSTONE_UID)
    reference = {"tag": devices.EDDYSTONE_TAG, "level_dbm": -55, "per_s": 5}
    portal.do("receiver", id=RECEIVER, role="inside", post="Side A", calibration={"version": 2, "reference": reference})
    member, phone = (devices.BEACON_ADDRESS, -52, devices.IBEACON), (devices.PHONE_ADDRESS, -70, devices.PHONE)
    for _, outside in portal.record(14, 0, -66):
        portal.deliver([(stamped_lines(member, beacon), outside)])
    portal.do("order", kind="evacuation")
    assert (portal.board["members"][0]["place"], portal.board["alerts"]) == ("inside", [])
    for second, (_, outside) in enumerate(portal.record(25, 0, -66)):
        repeats = stamped_lines(member, beacon).splitlines(keepends=True)[:2] if second % 10 == 0 else []
        portal.deliver([(b"".join(repeats) + stamped_lines(phone), outside)])
        assert portal.board["members"][0]["status"] == "waiting"
    assert ("receiver_down", RECEIVER) in [(alert["kind"], alert["subject"]) for alert in portal.board["alerts"]]


def test_two_tags_on_one_id_are_told_apart_across_two_makes_of_gateway(program_as):
    portal = Portal(program_as)
    portal.do("order", kind="evacuation")
    for _, outside in portal.record(25, 0, -50):
        portal.deliver([(stamped_lines(("C00000000008", -68, devices.IBEACON)), outside)])
        assert portal.board["members"][0]["status"] == "waiting"
    assert "shared_tag" in [alert["kind"] for alert in portal.board["alerts"]]
