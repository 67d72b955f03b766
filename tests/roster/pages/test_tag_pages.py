"""Enrolment and readiness, with sightings posted as a node posts them."""

import itertools
from datetime import timedelta

import pytest

from accountability.roster.models import Company, Tag
from accountability.roster.readiness import check_readiness
from accountability.roster.riding import Riding
from accountability.storage.ingest.models import Tag as HeardTag
from accountability.storage.journal import clock
from tests.support.rosters import CLEAN, UUID, load, member

MAC, NEW, OTHER = "mac:c2:00:00:00:00:12", f"ibeacon:{UUID}:2:1", f"ibeacon:{UUID}:2:2"


@pytest.fixture
def officer(client_as):
    load(CLEAN)
    return client_as("command")


@pytest.fixture
def offered(officer, program_as):
    node, seq = program_as("node"), itertools.count()

    def hear_and_ask(*heard):
        sightings = [[receiver, tag, rssi_dbm, 100 - at / 100] for at, (receiver, tag, rssi_dbm) in enumerate(heard)]
        batch = {
            "boot": "b",
            "seq": next(seq),
            "now": 100,
            "receivers": {"desk": True, "bay": True},
            "sightings": sightings,
        }
        assert node.post("/api/v1/sightings", batch, content_type="application/json").status_code == 200
        return [each["tag"] for each in officer.get("/roster/tags/held?receiver=desk").json()["tags"]]

    return hear_and_ask


def test_only_a_tag_that_is_steadily_close_to_that_receiver_is_offered(offered):
    assert (
        offered(("desk", NEW, -30), ("desk", OTHER, -80), ("desk", OTHER, -78), ("bay", MAC, -30), ("bay", MAC, -30))
        == []
    )
    assert offered(("desk", NEW, -35), ("desk", NEW, -38)) == [NEW]


def test_two_tags_that_cannot_be_told_apart_are_both_offered(offered):
    assert offered(*[("desk", NEW, -35), ("desk", OTHER, -40), ("desk", MAC, -54)] * 2) == [NEW, OTHER]


def test_a_typed_tag_is_enrolled_to_a_member_a_seat_or_nobody(officer):
    officer.post("/roster/tags/enrol", {"holder": f"member-{member('0022').pk}", "tag": "C2-00-00-00-00-22"})
    seat = {"holder": f"seat-{Company.objects.get(unit='E1').pk}", "tag": f"{UUID.upper()} 2 1"}
    assert "Name the seat" in officer.post("/roster/tags/enrol", seat).text
    officer.post("/roster/tags/enrol", seat | {"seat": "Nozzle"})
    officer.post("/roster/tags/enrol", {"holder": "spare", "tag": "0042", "kind": "badge"})
    assert {tag.identifier: tag.holder for tag in Tag.objects.order_by("-pk")[:3]} == {
        "mac:c2:00:00:00:00:22": "Caleb D'Amato (0022)",
        NEW: "E1, Nozzle seat",
        "badge:0042": "spare",
    }


def test_a_tag_is_taken_from_someone_only_on_purpose(officer):
    asked = {"holder": f"member-{member('0022').pk}", "tag": MAC}
    assert "This tag belongs to <strong>Tomás Peña" in officer.post("/roster/tags/enrol", asked).text
    assert member("0012").tags.exists()
    officer.post("/roster/tags/enrol", asked | {"take_from": "Tomás Peña (0012)"})
    assert member("0022").tags.get().identifier == MAC


def test_a_mistyped_tag_is_explained(officer):
    assert "major and a minor" in officer.post("/roster/tags/enrol", {"holder": "spare", "tag": UUID}).text


def test_a_tag_is_found_made_a_spare_and_removed(officer):
    page = f"/roster/tags/{Tag.objects.get(identifier=MAC).pk}"
    assert page in officer.get("/roster/tags?q=C2-00-00-00-00-12").text
    officer.post(page, {"holder": "spare", "label": "Red 7"})
    assert Tag.objects.filter(identifier=MAC, member=None, label="Red 7").exists()
    officer.post(page, {"remove": "on"})
    assert not Tag.objects.filter(identifier=MAC).exists()


def test_readiness_shows_who_has_no_tag_an_unheard_tag_or_a_low_battery(officer):
    load("id,name,unit,tag\n0022,Caleb D'Amato,L2,badge:1\n0021,Zoë van der Berg,Off,\n41,Hana Roy,none,\n")
    HeardTag.objects.create(id=f"ibeacon:{UUID}:1:11", heard_clock=clock.now(), battery_mv=3000)
    HeardTag.objects.create(id=MAC, heard_clock=clock.now(), battery_mv=2300)
    HeardTag.objects.create(id="mac:c2:00:00:00:00:31", heard_clock=clock.now() - timedelta(days=2).total_seconds())
    found = check_readiness(Riding())
    assert (found.ready, found.on_duty) == (1, 6)
    assert [rider.member.number for rider in found.untagged] == ["0022", "41"]
    assert [(each.rider.member.number, bool(each.heard_at)) for each in found.unheard] == [
        ("0031", True),
        ("0013", False),
    ]
    assert [(each.rider.member.number, each.battery_v) for each in found.low] == [("0012", 2.3)]
    assert "2.30 V" in officer.get("/roster/readiness").text


def test_readiness_warns_of_a_tagged_seat_with_two_in_it(officer):
    load("id,name,unit,seat,tag\n1,Ann Li,M1,Driver,\n2,Bo Roy,M1,Driver,\n,(seat),M1,Driver,badge:1\n")
    assert "More than one member is in the Driver seat of M1" in officer.get("/roster/readiness").text
