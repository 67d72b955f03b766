"""Real aioesphomeapi, encrypted, against a stand-in board."""

import time
from itertools import pairwise

import pytest

from scanners import clock
from scanners.config import EsphomeReceiver
from tests.scanners.rig import until
from tests.support.bluez import ibeacon, ibeacon_tag
from tests.support.esp32 import KEY, Esp32

TAG = "C0:00:00:00:00:01"
EARBUDS = ("7A:11:22:33:44:55", -70, bytes.fromhex("02011a07ff4c0010020b00"))


@pytest.fixture
def board(background):
    board = background.wait(Esp32().switch_on())
    yield board
    background.call(board.switch_off)


@pytest.fixture
def chatter(board, background):
    def send(advert=EARBUDS):
        background.call(board.advertise, advert)
        time.sleep(0.05)

    return send


def receiver(board):
    return EsphomeReceiver(id="in", kind="esphome", host="127.0.0.1", port=board.port, key=KEY)


@pytest.fixture
def ear(board, hearing, chatter):
    ear = hearing(receiver(board))
    ear.works("in", meanwhile=chatter)
    return ear


def test_each_beacon_in_a_clump_is_heard_at_a_time_of_its_own(board, ear, background):
    time.sleep(0.2)
    background.call(board.advertise, (TAG, -60, ibeacon(1, 1)), EARBUDS, (TAG, 127, ibeacon(1, 1)))
    background.call(board.advertise, *[(TAG, rssi, ibeacon(1, 1)) for rssi in (-61, -62)])
    until(lambda: len(ear.heard) == 3)
    assert ear.heard == [("in", ibeacon_tag(1, 1), rssi) for rssi in (-60, -61, -62)]
    assert all(earlier < later for earlier, later in pairwise(ear.times))


def test_a_board_whose_adverts_another_program_took_is_deaf_until_they_are_asked_for_again(board, ear, chatter):
    (session,), board.subscriber = board.sessions, None
    ear.says("in", "hears nothing", meanwhile=chatter)
    ear.works("in", meanwhile=chatter)
    assert board.sessions == [session]


def test_a_board_that_gives_only_empty_adverts_is_deaf(ear, chatter):
    ear.says("in", "only empty adverts", meanwhile=lambda: chatter((TAG, -50, b"")))


def test_what_stalled_wifi_held_back_is_not_taken_for_fresh(board, ear, background, monkeypatch):
    monkeypatch.setattr("scanners.sources.esphome.ANSWER_S", 30)
    background.call(board.stall)
    background.call(board.advertise, (TAG, -60, ibeacon(1, 1)))
    stalled_at = clock.now()
    time.sleep(1.5)
    background.call(board.resume)
    until(lambda: ear.heard)
    assert ear.times[0] <= stalled_at + 1.0


@pytest.mark.parametrize("fault", ["stall", "switch_off"])
def test_a_board_that_is_lost_is_reported_and_found_again(board, ear, chatter, background, fault):
    background.call(getattr(board, fault))
    ear.says("in", "does not answer")
    background.call(board.resume) if fault == "stall" else background.wait(board.switch_on())
    ear.works("in", meanwhile=chatter)


@pytest.mark.parametrize(
    ("setting", "value", "words"),
    [("key", "A" * 43 + "=", "has another key"), ("key", None, "does not encrypt"), ("features", 0, "no Bluetooth")],
)
def test_a_board_with_the_wrong_configuration_is_named(board, hearing, setting, value, words):
    setattr(board, setting, value)
    ear = hearing(receiver(board))
    ear.says("in", words)
    assert board.subscriber is None
