import pytest
import time_machine
from django.utils import timezone

from accountability.live import service
from accountability.practice.demo import practice
from accountability.roster.models import Company, Member, Tag
from accountability.storage.ingest.models import Node, Receiver
from accountability.storage.journal.models import Incident

REAL_TAG = "mac:c0:00:00:00:00:01"


@pytest.fixture
def officer(client_as):
    yield client_as("command")
    practice.current = None


def enlist(count, unit=None):
    company = unit and Company.objects.create(unit=unit)
    return [Member.objects.create(number=f"{unit}{n}", name=f"Member {n}", company=company) for n in range(count)]


def start(officer, **form):
    response = officer.post("/practice/", {"situation": "everyone-out", **form})
    return service.read_board(int(response.url.split("/")[2]))


def test_a_practice_has_the_departments_people_and_procedure_but_none_of_its_tags(officer):
    Tag.objects.create(identifier=REAL_TAG, member=enlist(3, "E7")[0])
    board = start(officer, policy="cresa-307")
    assert (board["incident"]["practice"], board["policy"]["name"]) == (True, "cresa-307")
    assert {row["id"]: row["tagged"] for row in board["members"]} == {"E70": True, "E71": False, "E72": False}
    assert REAL_TAG not in officer.get(f"/api/v1/incidents/{board['incident']['id']}/journal").getvalue().decode()
    assert {receiver["id"][:9] for receiver in board["receivers"]} == {"practice-"}


def test_volunteers_are_put_into_crews_and_an_empty_roster_borrows_invented_people(officer):
    assert "invented people" in officer.get("/practice/").text
    assert len(start(officer)["members"]) == 18
    assert not Member.objects.exists()
    enlist(6)
    assert {unit["unit"]: len(unit["members"]) for unit in start(officer)["units"]} == {"Crew 1": 4, "Crew 2": 2}


def test_ending_it_in_any_state_leaves_nothing_behind_and_a_real_incident_alone(officer):
    enlist(3, "E7")
    real = service.open_incident("Fire", "", "general", "Test")
    incident = start(officer, tags="on")["incident"]["id"]
    service.ingest(practice.current.batch(), practice.current.node, practice.NODE)
    for command in (
        {"do": "order", "kind": "evacuation"},
        {"do": "report", "unit": "E7", "count": 2},
        {"do": "mayday"},
    ):
        service.submit(incident, command, "Test")
    assert Node.objects.exists()
    officer.post("/practice/end")
    assert list(Incident.objects.filter(closed=False)) == [real]
    assert (Node.objects.count(), Receiver.objects.count()) == (0, 0)


def test_a_practice_closes_itself_after_a_restart_or_an_hour(officer):
    enlist(2, "E7")
    start(officer, tags="on")
    practice.current = None
    practice.tidy()
    assert (Incident.objects.filter(closed=False).count(), Receiver.objects.count()) == (0, 0)
    start(officer)
    practice.tidy()
    assert Incident.objects.filter(closed=False).count() == 1
    with time_machine.travel(timezone.now() + practice.LONGEST):
        practice.tidy()
    assert not Incident.objects.filter(closed=False)


def test_a_practice_incident_that_a_program_opened_is_no_orphan(officer):
    own = service.open_incident("Drill", "", "general", "A program", practice=True)
    practice.tidy()
    assert list(Incident.objects.filter(closed=False)) == [own]


@pytest.mark.parametrize(("form", "why"), [({"situation": "x"}, "Choose what happens"), ({"policy": "x"}, "No policy")])
def test_a_wrong_choice_opens_nothing(officer, form, why):
    assert why in officer.post("/practice/", {"situation": "everyone-out", **form}).text
    assert not Incident.objects.exists()
