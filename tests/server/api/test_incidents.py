import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from accountability.access.roles import Role
from accountability.core.commands import COMMANDS
from accountability.storage.journal.models import Incident

INCIDENTS = "/api/v1/incidents"


@pytest.fixture
def client(db, program_as):
    return program_as(Role.COMMAND)


def post(client, path, body):
    return client.post(path, body if isinstance(body, bytes) else json.dumps(body), content_type="application/json")


@pytest.fixture
def incident(client):
    return f"{INCIDENTS}/{post(client, INCIDENTS, {'name': ' House  fire '}).json()['id']}"


def test_a_command_shows_on_the_board_in_the_journal_and_on_its_member(client, incident):
    arrive = {"do": "arrive", "unit": "E1", "members": [{"id": "a/1", "name": "Ana Reyes"}]}
    assert post(client, f"{incident}/commands", arrive).json()["seq"] == 2
    board = client.get(f"{incident}/board").json()
    assert (board["seq"], board["name"], board["policy"]["name"]) == (2, "House fire", "general")
    (line,) = client.get(f"{incident}/journal?after=1").getvalue().splitlines()
    assert (json.loads(line)["event"], json.loads(line)["by"]) == ("arrived", client.token.name)
    assert client.get(f"{incident}/members/a/1").json()["member"]["name"] == "Ana Reyes"
    assert client.get(f"{incident}/members/nobody").status_code == 404


def test_incidents_are_listed_newest_first(client, incident):
    post(client, f"{incident}/commands", {"do": "close"})
    newest = post(client, INCIDENTS, {"name": "Barn"}).json()["id"]
    listed = {
        query: [row["name"] for row in client.get(f"{INCIDENTS}?{query}").json()]
        for query in ("", "open=true", f"before={newest}")
    }
    assert list(listed.values()) == [["Barn", "House fire"], ["Barn"], ["House fire"]]


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ({}, "name"),
        ({"name": " "}, "name"),
        ({"name": "a\0b"}, "name"),
        ({"name": "Barn", "address": "x" * 2000}, "address"),
        ({"name": "Barn", "policy": "genral"}, "general"),
        ({"name": "Barn", "policy": "../x\0"}, "policy"),
        ({"name": "Barn", "polciy": "mabas-5"}, "polciy"),
        (b'{"name": "Barn"', "not JSON"),
        (b"[]", ""),
    ],
)
def test_a_mistaken_incident_is_refused_by_field(client, body, named):
    answer = post(client, INCIDENTS, body)
    assert (answer.status_code, named in answer.json()["detail"]) == (422, True)
    assert not Incident.objects.exists()


@pytest.mark.parametrize(
    ("body", "status", "named"),
    [
        ({"do": "complete"}, 409, "PAR"),
        ({"do": "report", "unit": "E1"}, 422, "count"),
        ({"do": "evacuate"}, 422, "do"),
        ([], 422, "JSON object"),
        (b"", 422, "not JSON"),
        (b"\xff\xfe", 422, "not JSON"),
        (b'{"do": "note", "text": "\\ud800"}', 422, "not JSON"),
        (b'{"do": "report", "unit": "E1", "count": NaN}', 422, "not JSON"),
        pytest.param(b"[" * 100_000, 422, "recursion limit", id="deep nesting"),
    ],
)
def test_a_refused_command_says_why_and_changes_nothing(client, incident, body, status, named):
    answer = post(client, f"{incident}/commands", body)
    assert (answer.status_code, named in answer.json()["detail"]) == (status, True)
    assert Incident.objects.get().seq == 1


@pytest.mark.parametrize("id", [0, 7777, 10**30])
def test_an_unknown_incident_is_not_found(client, id):
    answers = [client.get(f"{INCIDENTS}/{id}/{part}") for part in ("board", "journal", "members/1")]
    answers.append(post(client, f"{INCIDENTS}/{id}/commands", {"do": "mayday"}))
    assert [answer.status_code for answer in answers] == [404] * 4


scalars = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8) | st.just("zone")
values = st.recursive(scalars, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner))


@settings(derandomize=True, max_examples=80, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(st.data())
def test_no_damaged_command_makes_the_server_fail(client, incident, data):
    do = data.draw(st.sampled_from(sorted(set(COMMANDS) - {"close"})))
    fields = data.draw(st.dictionaries(st.sampled_from(["key", *COMMANDS[do].model_fields]), values))
    assert post(client, f"{incident}/commands", {"do": do, **fields}).status_code in (200, 409, 422)


def test_an_incident_is_fetched_by_its_id_or_its_number(client, incident):
    post(client, INCIDENTS, {"name": "Another"})
    found = client.get(incident).json()
    assert found["name"] == "House fire"
    assert client.get(f"{INCIDENTS}/{found['number']}").json() == found
    assert client.get(INCIDENTS, {"number": found["number"]}).json() == [found]
    assert client.get(INCIDENTS, {"number": ""}).json() == []
    assert [client.get(f"{INCIDENTS}/{name}").status_code for name in ("1999-0001", "9" * 30, "%00")] == [404] * 3


@pytest.mark.parametrize("path", ["{all}?opne=true", "{one}/journal?since=3", "{one}/board?incident_id=1"])
def test_an_unknown_query_parameter_is_refused_by_name(client, incident, path):
    answer = client.get(path.format(all=INCIDENTS, one=incident))
    assert answer.status_code == 422
    assert repr(path.partition("?")[2].partition("=")[0]) in answer.json()["detail"]
    assert client.get(f"{INCIDENTS}?_=17&open=true").status_code == 200


def test_a_practice_incident_uses_no_real_number_and_is_listed_apart(client):
    practice = post(client, INCIDENTS, {"name": "Drill", "practice": True}).json()
    real = post(client, INCIDENTS, {"name": "Fire"}).json()
    assert (practice["number"], real["number"][4:]) == ("practice-0001", "-0001")
    assert [each["id"] for each in client.get(INCIDENTS).json()] == [real["id"]]
    assert [each["id"] for each in client.get(f"{INCIDENTS}?practice=true").json()] == [practice["id"]]
    assert client.get(f"{INCIDENTS}/{practice['id']}/board").json()["incident"]["practice"]
