import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from accountability.access.roles import Role
from scanners.wire import Batch
from tests.support.posting import TAG

PATH = "/api/v1/sightings"
GOOD = {"boot": "9f2c", "seq": 17, "now": 812.4, "receivers": {"a-in": True}, "sightings": [["a-in", TAG, -61, 812.1]]}


@pytest.fixture
def node(db, program_as):
    return program_as(Role.NODE)


@pytest.mark.parametrize(
    ("body", "status", "named"),
    [
        (json.dumps(GOOD), 200, ""),
        (json.dumps(GOOD | {"seq": 18, "sightings": [["a-in", TAG, float("nan"), 1]]}), 200, "rssi"),
        (json.dumps(GOOD | {"seq": "17"}), 422, "seq"),
        (json.dumps(GOOD | {"boot": "a\0"}), 422, "boot"),
        (json.dumps(GOOD | {"now": float("inf")}), 422, "now"),
        (json.dumps(GOOD | {"sightings": [0] * 5001}), 422, "5000"),
        ('{"sightings": ' + "[" * 100_000, 422, "recursion limit"),
        ("", 422, "JSON"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_the_shortcut_answers_as_the_route_does(node, shared_server, body, status, named):
    route = node.post(PATH, body, content_type="application/json")
    shortcut = shared_server.http.post(PATH, content=body, headers=shared_server.headers("node"))
    assert (shortcut.status_code, route.status_code, named in shortcut.text) == (status, status, True)
    assert shortcut.json() | {"clock": 0} == route.json() | {"clock": 0}
    assert shortcut.headers["Content-Security-Policy"] == route.headers["Content-Security-Policy"]


def test_only_a_node_gets_through_the_shortcut(shared_server):
    assert shared_server.http.post(PATH, json=GOOD).status_code == 401
    assert [shared_server.post(PATH, GOOD, role).status_code for role in ("command", "administrator")] == [403, 403]
    assert shared_server.get(PATH, "node").status_code == 405


def test_the_answer_names_the_version_of_the_enrolled_addresses(shared_server):
    enrolled = shared_server.get("/api/v1/enrolled", "node").json()
    assert shared_server.post(PATH, GOOD, "node").json()["enrolled"] == enrolled["version"]


times = st.floats(-1e11, 1e11) | st.floats(0, 20)
scalars = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4)
sighting = st.tuples(st.sampled_from(["a-in", "a-out"]) | scalars, st.just(TAG), st.integers(-130, 5), times)
damage = {
    "now": times | st.none(),
    "at": times,
    "since": times,
    "echo": st.tuples(times, times),
    "spans": st.dictionaries(st.just("a-in"), st.tuples(times, times)),
    "sightings": st.lists(sighting | st.lists(scalars, max_size=5), max_size=6),
    "batteries": st.dictionaries(st.just(TAG) | st.text(max_size=4), scalars),
}


@settings(derandomize=True, max_examples=100, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(
    st.integers(0, 2**63),
    st.fixed_dictionaries({}, optional=damage) | st.dictionaries(st.sampled_from(list(Batch.model_fields)), scalars),
)
def test_no_damaged_batch_makes_the_server_fail(door_and_incident, node, seq, fields):
    body = json.dumps(GOOD | {"seq": seq} | fields)
    assert node.post(PATH, body, content_type="application/json").status_code in (200, 422)
