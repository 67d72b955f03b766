"""Real Bumble, over real HCI, against a controller that obeys the scan's parameters."""

import errno
import random
import time

import pytest

from scanners.config import HciReceiver
from tests.scanners.rig import until
from tests.support.bluez import eddystone_uid, ibeacon, ibeacon_tag
from tests.support.controller import Dongle, Kernel

TAG, REFERENCE = "C0:00:00:00:00:01", "C0:00:00:00:00:FF"


@pytest.fixture
def dongle(background, request):
    dongle = background.wait(background.call(Dongle, getattr(request, "param", True)).plug_in())
    yield dongle
    background.call(dongle.unplug)


@pytest.fixture
def ear(dongle, hearing):
    ear = hearing(HciReceiver(id="in", kind="hci", adapter=dongle.adapter))
    ear.works("in")
    return ear


def hears_again(ear, dongle, background):
    ear.works("in")
    ear.heard = []
    assert background.call(dongle.advertise, TAG, -61, ibeacon(1, 1))
    assert until(lambda: ear.heard) == [("in", ibeacon_tag(1, 1), -61)]


@pytest.mark.parametrize("dongle", [True, False], ids=["extended", "legacy"], indirect=True)
def test_every_advert_is_delivered_where_the_kernels_scan_would_lose_most(dongle, ear, background):
    chance = random.Random(1)
    sent = [(chance.randint(-90, -40), chance.uniform(0, 60)) for _ in range(200)]

    def delivered():
        return sum(dongle.advertise(TAG, rssi, ibeacon(1, 1), at) for rssi, at in sent)

    assert background.call(delivered) == 200
    until(lambda: len(ear.heard) == 200)
    assert ear.heard == [("in", ibeacon_tag(1, 1), rssi) for rssi, _ in sent]
    assert dongle.phys == {"1M": (0, 160, 160)}  # passive

    dongle.phys = {"1M": (1, 36, 36), "Coded": (1, 108, 108)}
    assert 35 < background.call(delivered) < 65
    dongle.filter_duplicates = True
    assert background.call(delivered) == 0


@pytest.mark.parametrize("step", ["parameters", "enable"])
def test_an_adapter_that_claims_extended_scanning_and_refuses_it_scans_the_old_way(dongle, hearing, background, step):
    dongle.refuses = step
    ear = hearing(HciReceiver(id="in", kind="hci", adapter=dongle.adapter))
    hears_again(ear, dongle, background)
    assert (ear.faults, dongle.phys, dongle.filter_duplicates) == ([], {"1M": (0, 160, 160)}, False)


def test_an_unplugged_adapter_is_reported_and_taken_up_again(dongle, ear, background):
    background.call(dongle.unplug)
    ear.says("in", "unplugged")
    ear.says("in", "cannot be opened")
    background.wait(dongle.plug_in())
    hears_again(ear, dongle, background)


def test_a_frozen_adapter_is_reported_and_reset(dongle, ear, background):
    dongle.frozen = True
    ear.says("in", "does not answer")
    dongle.frozen = False
    hears_again(ear, dongle, background)


def test_a_hardware_error_ends_the_scan_so_the_adapter_is_reset(dongle, ear, background):
    background.call(dongle.hardware_error)
    ear.says("in", "hardware error")
    hears_again(ear, dongle, background)


def test_a_stall_is_found_by_the_reference_beacon_none_of_whose_frames_is_passed_on(dongle, hearing, background):
    def both_frames():
        for frame in (ibeacon(0, 0), eddystone_uid("0a" * 10, "0b" * 6)):
            dongle.advertise(REFERENCE, -55, frame)

    def beacon():
        background.call(both_frames)  # in one step: a scan that began between the two could not know the second
        time.sleep(0.05)

    ear = hearing(HciReceiver(id="in", kind="hci", adapter=dongle.adapter, reference=ibeacon_tag(0, 0)))
    ear.works("in", meanwhile=beacon)
    dongle.le_scan_enable = False
    ear.says("in", "not even its reference", meanwhile=beacon)
    ear.works("in", meanwhile=beacon)
    assert (dongle.resets, ear.heard) == (2, [])


def test_an_adapter_is_found_by_address_and_it_alone_is_taken_from_bluez(dongle, hearing, background, monkeypatch):
    kernel = Kernel(dongle, monkeypatch)
    kernel.refusal = errno.EPERM
    ear = hearing(
        HciReceiver(id="in", kind="hci", adapter="00:1a:7d:da:71:13"), HciReceiver(id="out", kind="hci", adapter="hci1")
    )
    ear.says("out", "name one that is: B8:27:EB:00:00:09 (hci0), 00:1A:7D:DA:71:13 (hci3)")
    ear.says("in", "needs CAP_NET_ADMIN")
    kernel.refusal = errno.ERFKILL
    ear.says("in", "rfkill unblock")
    kernel.refusal = None
    hears_again(ear, dongle, background)
    assert (kernel.bound, kernel.up) == ((31, 3, 1), {0})
