import pytest

from accountability.live import service
from accountability.roster import directory
from accountability.roster.directory import RosterDirectory, enrolled_addresses
from accountability.roster.models import Company, Edition, Member, Tag
from tests.support.rosters import CLEAN, MEMBERS, load, member

MAC = "mac:c2:00:00:00:00:12"


@pytest.fixture(autouse=True)
def _roster(db, set_clock):
    set_clock("2026-05-11 09:00")
    load(CLEAN)


def test_a_crew_is_found_by_any_spelling_with_its_officer_first():
    found = RosterDirectory().crew("engine 01")
    assert found.unit == "E1"
    expected = [member | {"qualification": "interior"} for member in MEMBERS[:3]]
    assert [person.model_dump(mode="json") | {"unit": "E1"} for person in found.members] == expected


@pytest.mark.parametrize("unit", ["Truck 2", "", "E1/L2", "x" * 500, "M1"])
def test_a_unit_that_nobody_rides_has_no_crew(unit):
    Company.objects.create(unit="M1")
    assert RosterDirectory().crew(unit) is None


def test_a_spare_counts_as_someone_and_a_strangers_tag_does_not():
    Tag.objects.create(identifier="badge:7", label="Red 7")
    assert RosterDirectory().owner("badge:7").name == "Spare tag Red 7"
    assert RosterDirectory().owner("badge:8") is None


def test_asking_again_costs_no_query(django_assert_num_queries, monkeypatch):
    monkeypatch.setattr(directory, "RECHECK_S", 3600)
    roster = RosterDirectory()
    answers = [roster.owner(MAC), roster.owner("badge:8")]
    with django_assert_num_queries(0):
        assert [roster.owner(MAC), roster.owner("badge:8")] == answers


def test_another_processes_edit_is_noticed(monkeypatch):
    monkeypatch.setattr(directory, "RECHECK_S", 0)
    roster = RosterDirectory()
    assert roster.owner(MAC).id == "0012"
    Tag.objects.filter(identifier=MAC).update(member=member("0022"))
    Edition.objects.update(mark="elsewhere")
    assert roster.owner(MAC).id == "0022"


def test_the_version_of_the_addresses_changes_only_with_them():
    first = enrolled_addresses()
    assert first.addresses == (MAC, "mac:c2:00:00:00:00:31")
    Tag.objects.create(identifier="badge:7")
    assert enrolled_addresses() == first
    Tag.objects.get(identifier=MAC).delete()
    assert enrolled_addresses().version != first.version


def test_editing_the_roster_never_alters_an_incident():
    incident = service.open_incident("House fire", "12 Elm Street", "general", "Command")
    service.submit(incident.id, {"do": "arrive", "unit": "Engine 1"}, "Command")
    Member.objects.all().delete()
    load("id,name,unit\n0011,Someone Else,E1\n")
    on_scene = {each["id"]: each["name"] for each in service.read_board(incident.id)["members"]}
    assert on_scene == {each["id"]: each["name"] for each in MEMBERS[:3]}
