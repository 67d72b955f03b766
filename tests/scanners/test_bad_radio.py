"""Radios and tags that misbehave, from a real node to the board. Nobody who is inside may be shown as out."""

import time

import pytest

from tests.scanners.rig import ble, until
from tests.scanners.test_on_the_board import Fire
from tests.support.bluez import BEACON_UUID, eddystone_uid, ibeacon, ibeacon_tag

MOVING = "5a1e0000-7a65-4b0d-9c11-0123456789ff"
INSIDE, OUTSIDE = (-50, -82), (-85, -50)


@pytest.fixture
def fire(server, tmp_path, node_process, bluez):
    fire = Fire(server, tmp_path, node_process)
    fire.place("a-in", "inside")
    fire.place("a-out", "outside")
    fire.start_node(ble("a-in", bluez.add_adapter("hci0")), ble("a-out", bluez.add_adapter("hci1")))
    bluez.wait_until_scanning("hci0", "hci1")
    return fire


@pytest.fixture
def air(bluez):
    def sending(*adverts):
        """Each is the end of an address, its levels at the two receivers (None if unheard), and a frame."""

        def send():
            for end, levels, frame in adverts:
                both = zip(("hci0", "hci1"), levels, strict=True)
                bluez.advertise_many(
                    [(name, f"C0:00:00:00:00:{end:02X}", level, frame) for name, level in both if level]
                )
                time.sleep(0.15 / len(adverts))

        return send

    return sending


def for_seconds(seconds, send):
    ends_at = time.monotonic() + seconds
    while time.monotonic() < ends_at:
        send()


@pytest.mark.parametrize("fault", ["empty adverts", "one report"])
def test_an_inside_adapter_that_fails_with_no_reference_brings_nobody_out(fire, air, bluez, fault):
    fire.arrive(ibeacon_tag(1, 1))
    near_the_door = (1, (None, -60), ibeacon(1, 1))
    fire.server.command(fire.id, "place", member="0", place="inside")
    until(lambda: fire.server.get("/nodes/").text.count(">Hearing<") == 2)
    fire.server.command(fire.id, "order", kind="evacuation")
    if fault == "empty adverts":
        send = air((9, (-60, None), b""), near_the_door)
    else:
        air((1, (-50, -60), ibeacon(1, 1)))()
        send = air(near_the_door)
    until(lambda: fire.alerts("receiver_down") == {"a-in"}, meanwhile=send)
    for_seconds(6, send)
    assert (fire.members("status"), fire.alerts("receiver_down")) == (["waiting"], {"a-in"})


def test_a_stall_that_the_node_cannot_see_is_found_by_the_reference_that_the_server_watches(fire, air, bluez):
    reference = {"tag": ibeacon_tag(0, 0), "level_dbm": -55, "per_s": 4}
    calibration = {"version": 2, "reference": reference}
    fire.server.command(fire.id, "receiver", id="a-in", role="inside", post="Side A", calibration=calibration)
    fire.arrive(ibeacon_tag(1, 1))
    send = air((1, (-50, -66), ibeacon(1, 1)), (9, (-55, None), ibeacon(0, 0)))
    until(lambda: fire.members("place") == ["inside"] and not fire.alerts("receiver_down"), meanwhile=send)
    fire.server.command(fire.id, "order", kind="evacuation")
    bluez.radios["hci0"].stalled = "nothing"
    until(lambda: fire.alerts("receiver_down") == {"a-in"}, meanwhile=send)
    for_seconds(4, send)
    assert fire.members("status") == ["waiting"]
    bluez.radios["hci0"].stalled = None
    until(lambda: not fire.alerts("receiver_down"), meanwhile=send)


def test_two_tags_on_one_id_are_reported_and_the_one_in_the_yard_brings_nobody_out(fire, air):
    fire.arrive(ibeacon_tag(1, 1))
    fire.server.command(fire.id, "order", kind="evacuation")
    send = air((1, (-68, None), ibeacon(1, 1)), (2, OUTSIDE, ibeacon(1, 1)))
    until(lambda: fire.alerts("shared_tag"), meanwhile=send)
    for_seconds(4, send)
    assert fire.members("status") == ["waiting"]
    assert fire.members("place") != ["outside"]


def test_two_kinds_of_frame_a_changing_uuid_and_a_rotating_address_are_each_one_person(fire, air):
    def crew(levels, uuid, rotating):
        two_frames = [(1, levels, eddystone_uid("0a" * 10, "0b" * 6)), (1, levels, ibeacon(1, 1))]
        return air(*two_frames, (2, levels, ibeacon(1, 2, uuid)), (rotating, levels, ibeacon(1, 3)))

    fire.arrive(ibeacon_tag(1, 1), ibeacon_tag(1, 2), ibeacon_tag(1, 3))
    until(lambda: fire.members("place") == ["outside"] * 3, meanwhile=crew(OUTSIDE, BEACON_UUID, 3))
    until(lambda: fire.members("place") == ["inside"] * 3, meanwhile=crew(INSIDE, MOVING, 4))
    fire.server.command(fire.id, "order", kind="evacuation")
    until(lambda: fire.members("status") == ["seen"] * 3, meanwhile=crew(OUTSIDE, MOVING, 5))
    assert fire.alerts("unknown_tag") == fire.alerts("shared_tag") == set()
