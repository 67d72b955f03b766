import pytest

from accountability.core.directory import NoRoster
from accountability.scene.devices import Devices
from accountability.scene.scene import Scene
from policies.loader import load_policy

ANN, ANN_MOVING, BO, FACTORY, OTHER, REFERENCE = (f"altbeacon:{digit * 40}" for digit in "123456")


@pytest.fixture
def heard(tmp_path):
    scene, devices = Scene(), Devices(NoRoster(), lambda tag: tag == REFERENCE)
    scene.open("Fire", "1 Elm", load_policy("general", tmp_path), "Test")
    members = [{"id": "1", "name": "Ann", "tags": [ANN, ANN_MOVING]}, {"id": "2", "name": "Bo", "tags": [BO]}]
    scene.command({"do": "arrive", "unit": "E1", "members": members}, 0, "Test")
    for role in ("inside", "outside"):
        scene.command({"do": "receiver", "id": role, "role": role, "post": "Side A"}, 0, "Test")
    return lambda tag, sender, receiver="outside": set(devices.tags(scene.incident, receiver, tag, sender))


def test_a_factory_frame_counts_for_the_issued_id_of_the_device_that_sent_it(heard):
    assert [heard(FACTORY, 1), heard(ANN, 1), heard(BO, 2)] == [{FACTORY}, {ANN}, {BO}]
    assert [heard(FACTORY, 1), heard(FACTORY, 2), heard(FACTORY, 3)] == [{ANN}, {BO}, {FACTORY}]


def test_both_issued_ids_of_one_device_move_together_so_that_neither_is_left_inside(heard):
    assert [heard(ANN, 1), heard(ANN_MOVING, 1)] == [{ANN}, {ANN, ANN_MOVING}]


def test_a_strangers_two_frames_are_one_stranger(heard):
    assert [heard(FACTORY, 1), heard(OTHER, 1)] == [{FACTORY}, {FACTORY}]


@pytest.mark.parametrize("second", [BO, REFERENCE])
def test_tags_that_share_an_address_never_speak_for_each_other(heard, second):
    assert [heard(ANN, 1), heard(second, 1), heard(ANN, 1), heard(OTHER, 1)] == [{ANN}, {second}, {ANN}, {OTHER}]


def test_what_an_older_node_hears_inside_counts_too_if_one_device_alone_sends_it(heard):
    heard(ANN, 1)
    heard(OTHER, 1)
    assert [heard(OTHER, 0, "inside"), heard(OTHER, 0, "outside")] == [{ANN}, {OTHER}]
    heard(OTHER, 2)
    assert heard(OTHER, 0, "inside") == {OTHER}
