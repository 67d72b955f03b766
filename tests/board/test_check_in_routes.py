import pytest

from accountability.live import service
from accountability.roster.models import Company, Member

pytestmark = pytest.mark.django_db

CHIEF = {"id": "601", "name": "Lucía Fairbanks", "role": "chief", "tags": ["badge:ab12"]}
AIDE = {"id": "602", "name": "Eli Tran"}


@pytest.fixture
def incident():
    opened = service.open_incident("House fire", "", "go-06-33", "Chief").id
    service.submit(opened, {"do": "arrive", "unit": "BC1", "members": [CHIEF, AIDE], "count": 1}, "Chief")
    service.submit(opened, {"do": "order", "kind": "evacuation"}, "Chief")
    return opened


@pytest.fixture
def tablet(client_as):
    return client_as("check-in")


def post(client, incident, body, route="check-in"):
    return client.post(f"/api/v1/incidents/{incident}/{route}", body, content_type="application/json")


def confirmed(incident):
    return [member["id"] for member in service.read_board(incident)["members"] if member["status"] == "confirmed"]


def test_the_list_names_who_is_expected_and_tells_nothing_of_where_anyone_is(tablet, incident):
    listed = tablet.get(f"/api/v1/incidents/{incident}/check-in").json()
    assert [(each["name"], each["expected"]) for each in listed["members"]] == [
        ("Eli Tran", False),
        ("Lucía Fairbanks", True),
    ]
    told = {"id", "name", "unit", "role", "about", "expected", "heard", "confirmed", "flagged"}
    assert set(listed["members"][0]) == told


@pytest.mark.parametrize("who", [{"member": "601"}, {"badge": "AB12"}, {"badge": " badge:ab12 "}])
def test_a_name_or_a_badge_confirms_that_member_alone(tablet, incident, who):
    assert post(tablet, incident, {**who, "if_par": 1}).json()["name"] == "Lucía Fairbanks"
    assert confirmed(incident) == ["601"]


def test_a_retry_is_welcomed_again_and_stored_once(tablet, incident):
    first, second = (post(tablet, incident, {"member": "601", "key": "k"}).json() for _ in range(2))
    assert first == second
    assert service.read_board(incident)["seq"] == first["seq"]


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ({"badge": "nobody"}, 409),
        ({"member": "601", "if_par": 0}, 409),
        ({}, 422),
        ({"member": "601", "made_at": "soon"}, 422),
        ({"badge": ""}, 422),
        ({"member": "601", "badge": "ab12"}, 422),
        ({"member": "601", "do": "confirm"}, 422),
    ],
)
def test_anything_else_is_refused_in_words(tablet, incident, body, status):
    response = post(tablet, incident, body)
    assert response.status_code == status
    assert isinstance(response.json()["detail"], str)
    assert confirmed(incident) == []


@pytest.mark.parametrize("who", [{"member": "601"}, {"badge": "ab12"}, {"name": "Sam Ito"}])
def test_a_late_check_in_does_not_answer_a_later_par(tablet, incident, who):
    made = {"if_par": 1, "made_at": tablet.get(f"/api/v1/incidents/{incident}/check-in").json()["t"]}
    service.submit(incident, {"do": "par"}, "Chief")
    assert post(tablet, incident, who | made).json()["par"] == 2
    assert confirmed(incident) == []


def test_the_role_can_do_nothing_else(tablet, incident):
    assert post(tablet, incident, {"do": "confirm", "member": "601"}, "commands").status_code == 403
    for path in (f"/api/v1/incidents/{incident}/board", f"/incidents/{incident}/", f"/incidents/{incident}/wall"):
        assert tablet.get(path).status_code == 403


def test_a_viewer_cannot_check_anyone_in(client_as, incident):
    assert post(client_as("viewer"), incident, {"member": "601"}).status_code == 403


def test_a_walk_up_arrives_once_and_unassigned_and_is_not_taken_for_a_namesake(tablet, incident):
    first, second = (post(tablet, incident, {"name": " Zoë  Ito ", "key": "k"}).json() for _ in range(2))
    assert first == second == {**first, "par": 1, "name": "Zoë Ito", "unassigned": True}
    assert post(tablet, incident, {"name": "eli tran"}).status_code == 409
    assert post(tablet, incident, {"name": "  "}).status_code == 422
    assert len(service.read_board(incident)["members"]) == 4
    found = tablet.get(f"/api/v1/incidents/{incident}/check-in?q=zoe").json()["members"]
    assert [(each["name"], each["confirmed"]) for each in found] == [("Zoë Ito", True)]


@pytest.mark.parametrize("typed", ["Jose Nunez", "NÚÑEZ, josé", "pat o’brien", "P Obrien", "nunez", "lucia  fairbanks"])
def test_a_member_cannot_be_counted_again_as_a_walk_up(tablet, incident, typed):
    Member.objects.create(number="7", name="José Núñez")
    Member.objects.create(number="8", name="Pat O'Brien")
    refused = post(tablet, incident, {"name": typed})
    assert (refused.status_code, "Tap that name" in refused.json()["detail"]) == (409, True)
    assert len(service.read_board(incident)["members"]) == 3
    assert post(tablet, incident, {"name": f"{typed} Vance"}).status_code == 200


def test_two_of_one_name_are_told_apart_and_each_keeps_their_own_qualification(tablet, incident):
    engine = Company.objects.create(unit="E4")
    Member.objects.create(number="7", name="John Smith", rank="Captain", company=engine)
    Member.objects.create(number="8", name="John Smith", rank="Junior", qualification="exterior")
    found = tablet.get(f"/api/v1/incidents/{incident}/check-in?q=smith").json()["members"]
    assert [each["about"] for each in found] == ["Captain · Member of E4 · No. 7", "Junior · No. 8"]
    assert post(tablet, incident, {"member": "8"}).status_code == 200
    assert service.read_member(incident, "8")["member"]["qualification"] == "exterior"


@pytest.mark.parametrize("news", ["missing", "mayday"])
def test_command_is_told_once_of_a_missing_members_badge_though_nobody_answers(tablet, incident, news):
    service.submit(incident, {"do": news, "member": "601"}, "Chief")
    for key in ("first read", "first read", "second read"):
        asked = post(tablet, incident, {"badge": "ab12", "ask": True, "key": key}).json()
        assert asked["ask"] and "Command has been told" in asked["detail"]
    post(tablet, incident, {"member": "602", "ask": True})
    (told,) = [alert for alert in service.read_board(incident)["alerts"] if alert["kind"] == "badge_of_missing"]
    assert "Lucía Fairbanks" in told["text"]
    assert confirmed(incident) == ["602"]


def test_a_walk_up_is_not_taken_to_be_qualified(tablet, incident):
    post(tablet, incident, {"name": "Sam Ito"})
    (sam,) = [member for member in service.read_board(incident)["members"] if member["name"] == "Sam Ito"]
    assert sam["qualification"] == "unknown"
