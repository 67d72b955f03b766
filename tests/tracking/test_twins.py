import pytest

from tests.support.radio import AT_THE_RECEIVER, GONE, HALL, SILL, TAG, Site, heard


def sent_by(sender, sightings):
    return [(*sighting, sender(sighting[3]) if callable(sender) else sender) for sighting in sightings]


@pytest.mark.parametrize("senders", [(1, 2), (0, 0)], ids=["named", "released node"])
def test_a_twin_in_the_yard_never_brings_out_the_one_inside(senders):
    inside, yard = heard((HALL, 10), (GONE, 3), start=10.1), heard((AT_THE_RECEIVER, 60))
    site = Site().play(sent_by(senders[0], inside) + sent_by(senders[1], yard))
    assert site.tracker.shared_tags() == [TAG]
    assert site.place != "outside"
    assert not [d for d in site.decisions if d.place == "outside" and d.at > 14]


def test_twins_that_are_both_in_the_yard_are_not_shown_outside():
    site = Site().play(sent_by(1, heard((AT_THE_RECEIVER, 30))) + sent_by(2, heard((AT_THE_RECEIVER, 20), start=10.1)))
    assert (site.changes(), site.decisions[-1].evidence) == (["outside", "door"], "two devices send this id")


def test_a_rotating_address_is_one_device_even_when_one_node_is_late_and_a_second_out():
    walk = heard((AT_THE_RECEIVER, 20), (HALL, 20), (AT_THE_RECEIVER, 20))
    sightings = [(r, tag, rssi, at + (r == "in"), 1 + int(at // 7)) for r, tag, rssi, at in walk]
    site = Site().play(sightings, until=30, cut_off=["in"])
    site.hand_over("in", sightings, 0, 30)
    assert (site.play(sightings).place, site.tracker.shared_tags()) == ("outside", [])


def test_a_noisy_stay_on_the_sill_is_one_device():
    assert Site().play(heard((SILL, 300), noise_db=7), batch_s=5).tracker.shared_tags() == []
