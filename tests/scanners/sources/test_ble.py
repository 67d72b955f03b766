"""Real bleak against a stand-in BlueZ."""

import time

import pytest

from scanners import clock
from scanners.config import BleReceiver
from tests.scanners.rig import until
from tests.support.bluez import eddystone_tlm, eddystone_uid, ibeacon, ibeacon_tag

TAG, OTHER, REFERENCE = "C0:00:00:00:00:01", "C0:00:00:00:00:02", "C0:00:00:00:00:FF"
EARBUDS = bytes.fromhex("02011a07ff4c0010020b00")

pytestmark = pytest.mark.usefixtures("bluez")


def adapter(receiver="in", name="hci0", **keys):
    return BleReceiver(id=receiver, kind="ble", adapter=name, **keys)


@pytest.fixture
def ear(bluez, hearing):
    bluez.add_adapter("hci0")
    ear = hearing(adapter(), enrolled={f"mac:{OTHER.lower()}"})
    ear.works("in")
    return ear


@pytest.fixture
def patient(monkeypatch):
    """For a test that allows no fault: a busy machine must not pass for a bluetoothd that does not answer."""
    for module in ("ble", "bluez"):
        monkeypatch.setattr(f"scanners.sources.{module}.ANSWER_S", 30)


def all_heard(bluez, ear, name="hci0"):
    """What came before a marker, which is sent now. D-Bus keeps the order, so nothing else is on its way."""
    marker = ibeacon_tag(9, 9)
    assert bluez.advertise(name, "C0:00:00:00:00:99", -50, ibeacon(9, 9))
    until(lambda: ear.heard and ear.heard[-1][1] == marker)
    heard, ear.heard = ear.heard[:-1], []
    return [(tag, rssi_dbm) for _, tag, rssi_dbm in heard]


def test_every_advert_is_heard_however_little_the_signal_changes(bluez, ear):
    levels = [-60, -61, -61, -61, -59, -64]
    bluez.advertise_many([("hci0", TAG, level, ibeacon(1, 1)) for level in levels])
    assert all_heard(bluez, ear) == [(ibeacon_tag(1, 1), level) for level in levels]


def test_an_enrolled_address_is_heard_each_time_even_with_no_payload_and_a_steady_signal(bluez, ear):
    bluez.advertise_many([("hci0", OTHER, -60, b"")] * 3)
    assert all_heard(bluez, ear) == [(f"mac:{OTHER.lower()}", -60)] * 3


def test_a_bystanders_earbuds_are_not_passed_on(bluez, ear):
    bluez.advertise("hci0", "7A:11:22:33:44:55", -40, EARBUDS)
    assert all_heard(bluez, ear) == []


def test_a_change_of_another_property_does_not_replay_the_last_signal(bluez, ear):
    bluez.advertise("hci0", TAG, -60, ibeacon(1, 1))
    bluez.touch("hci0", TAG)
    assert all_heard(bluez, ear) == [(ibeacon_tag(1, 1), -60)]


def test_a_signal_that_bluez_remembers_from_before_the_start_is_not_replayed(bluez, hearing):
    bluez.add_adapter("hci0", sessions={"another program"})
    bluez.advertise("hci0", TAG, -60, ibeacon(1, 1))
    ear = hearing(adapter())
    ear.works("in")
    bluez.touch("hci0", TAG)
    assert all_heard(bluez, ear) == []


def test_impossible_signals_are_dropped(bluez, ear):
    bluez.advertise_many([("hci0", TAG, level, ibeacon(1, 1)) for level in (29, 42, 62, 127, 0, -127, -70)])
    assert all_heard(bluez, ear) == [(ibeacon_tag(1, 1), -70)]


def test_telemetry_keeps_the_identity_that_it_overwrote_and_gives_the_battery(bluez, ear):
    bluez.advertise("hci0", TAG, -60, eddystone_uid("0a" * 10, "0b" * 6))
    bluez.advertise("hci0", TAG, -62, eddystone_tlm(2450))
    tag = f"eddystone:{'0a' * 10}:{'0b' * 6}"
    assert all_heard(bluez, ear) == [(tag, -60), (tag, -62)]
    assert ear.batteries == {tag: 2450}


def test_a_power_cycle_is_reported_leaves_no_ghost_and_heals(bluez, ear):
    bluez.advertise("hci0", TAG, -60, ibeacon(1, 1))
    bluez.power("hci0", on=False)
    ear.says("in", "switched off")
    bluez.power("hci0", on=True)
    ear.works("in")
    assert all_heard(bluez, ear) == [(ibeacon_tag(1, 1), -60)]


def test_a_power_cycle_too_quick_to_see_is_noticed_by_the_scan_that_it_ended(bluez, ear):
    bluez.power("hci0", on=False)
    bluez.power("hci0", on=True)
    until(lambda: ear.faults)
    ear.works("in")
    assert all_heard(bluez, ear) == []


def test_an_adapter_that_stays_off_is_switched_on(bluez, hearing):
    bluez.add_adapter("hci0", powered=False)
    ear = hearing(adapter())
    ear.says("in", "rfkill")
    ear.works("in")


@pytest.mark.usefixtures("patient")
def test_an_adapter_is_found_by_address_when_it_comes_back_under_another_name_and_the_other_carries_on(bluez, hearing):
    inside, outside = bluez.add_adapter("hci0"), bluez.add_adapter("hci1")
    ear = hearing(adapter("in", inside), adapter("out", outside))
    ear.works("in", "out")
    bluez.unplug("hci0")
    ear.says("in", "unplugged")
    assert all_heard(bluez, ear, "hci1") == []
    bluez.add_adapter("hci2", inside)
    ear.works("in")
    bluez.advertise("hci2", TAG, -60, ibeacon(1, 1))
    assert until(lambda: ear.heard) == [("in", ibeacon_tag(1, 1), -60)]
    assert {receiver for receiver, _ in ear.faults} == {"in"}
    assert bluez.radios["hci1"].starts == 1


def test_bluetoothd_and_then_the_adapter_may_be_missing_at_the_start(bluez, hearing):
    bluez.stop()
    ear = hearing(adapter())
    ear.says("in", "bluetoothd is not running")
    bluez.start()
    ear.says("in", "hci0 is not plugged in")
    bluez.add_adapter("hci0")
    ear.works("in")
    assert all_heard(bluez, ear) == []


@pytest.mark.parametrize("what", ["bluetoothd", "dbus-daemon"])
def test_a_restart_is_reported_and_heals(bluez, ear, what):
    if what == "bluetoothd":
        bluez.stop()
        bluez.start()
    else:
        bluez.restart_bus()
    until(lambda: ear.faults)
    ear.works("in")
    assert all_heard(bluez, ear) == []


def test_what_a_frozen_bluetoothd_held_back_is_not_taken_for_fresh(bluez, ear):
    bluez.freeze()
    bluez.advertise("hci0", TAG, -60, ibeacon(1, 1))
    ear.says("in", "does not answer")
    thawed_at = clock.now()
    bluez.thaw()
    until(lambda: ear.heard)
    assert ear.times[0] < thawed_at - 0.9
    ear.works("in")
    assert bluez.radios["hci0"].starts == 1


def test_two_receivers_cannot_share_an_adapter_under_its_two_names(bluez, hearing):
    address = bluez.add_adapter("hci0")
    ear = hearing(adapter("in", "hci0"), adapter("out", address))
    until(lambda: len(ear.state) == 2)
    assert sorted("adapter of its own" in state for state in ear.state.values()) == [False, True]


def test_two_adapters_with_one_address_are_refused(bluez, hearing):
    bluez.add_adapter("hci1", bluez.add_adapter("hci0"))
    hearing(adapter("in", bluez.radios["hci0"].address)).says("in", "Two adapters have the address")


@pytest.fixture
def beacon(bluez):
    def send():
        bluez.advertise("hci0", REFERENCE, -55, ibeacon(0, 0))
        time.sleep(0.05)

    return send


@pytest.fixture
def watched(bluez, hearing, beacon):
    bluez.add_adapter("hci0")
    ear = hearing(adapter(reference=ibeacon_tag(0, 0)))
    ear.works("in", meanwhile=beacon)
    return ear


@pytest.mark.parametrize("cure", ["restart", "power"])
def test_a_stalled_adapter_is_found_out_by_its_reference_beacon_and_cured(bluez, watched, beacon, cure):
    bluez.radios["hci0"].stalled = cure
    watched.says("in", "not even its reference", meanwhile=beacon)
    watched.works("in", meanwhile=beacon)
    assert watched.heard == []


def test_empty_adverts_are_no_sign_of_life(bluez, watched):
    watched.says("in", "not even its reference", meanwhile=lambda: bluez.advertise("hci0", REFERENCE, -55))


def test_a_dead_reference_beacon_is_reported_while_tags_are_still_passed_on(bluez, watched):
    watched.says("in", "Check the beacon's place", meanwhile=lambda: bluez.advertise("hci0", TAG, -60, ibeacon(1, 1)))
    assert watched.heard[-1] == ("in", ibeacon_tag(1, 1), -60)


def test_with_no_reference_an_adapter_that_gives_only_empty_adverts_is_deaf_until_it_hears_something(bluez, ear):
    ear.says("in", "only empty adverts", meanwhile=lambda: bluez.advertise("hci0", TAG, -60))
    until(lambda: bluez.radios["hci0"].starts == 2)
    time.sleep(0.6)
    assert ear.state["in"] != "ok"
    ear.works("in", meanwhile=lambda: bluez.advertise("hci0", "7A:11:22:33:44:55", -80, EARBUDS))


@pytest.mark.usefixtures("patient")
def test_empty_adverts_among_real_ones_or_from_an_enrolled_address_are_no_fault(bluez, ear):
    ends_at = clock.now() + 3
    while clock.now() < ends_at:
        bluez.advertise_many([("hci0", TAG, -60, b"")] * 5 + [("hci0", OTHER, -60, b"")])
        time.sleep(0.2)
    assert ear.faults == []


@pytest.mark.usefixtures("patient")
def test_with_no_reference_an_adapter_that_drops_repeats_is_shown_up_by_the_other(bluez, hearing):
    bluez.add_adapter("hci0")
    bluez.add_adapter("hci1")
    ear = hearing(adapter("in", "hci0"), adapter("out", "hci1"))
    ear.works("in", "out")
    bluez.advertise_many([("hci0", OTHER, -90, ibeacon(1, 2))] + [("hci1", OTHER, -60, ibeacon(1, 2))] * 20)
    time.sleep(0.6)
    assert ear.faults == []  # it is too far away to be expected to hear that one
    bluez.advertise("hci0", TAG, -55, ibeacon(1, 1))
    ear.says("in", "reports a tag once", meanwhile=lambda: bluez.advertise("hci1", TAG, -70, ibeacon(1, 1)))
    ear.works("in", meanwhile=lambda: bluez.advertise("hci0", TAG, -55, ibeacon(1, 1)))
    assert {receiver for receiver, _ in ear.faults} == {"in"}
