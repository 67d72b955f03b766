import pytest

from accountability.access.roles import Role
from accountability.live import service
from accountability.setup.kits.editing import save_kit
from accountability.setup.kits.models import Kit
from accountability.storage.journal import clock

PORTAL = [("a-in", "inside", "Side A"), ("a-out", "outside", "Side A")]


class Node:
    """Posts batches timed on the server's own clock."""

    def __init__(self, client):
        self.client, self.seq = client, 0

    def report(self, sightings=(), receivers=("a-in", "a-out"), down=(), status_code=200, **fields):
        self.seq += 1
        now = clock.now()
        health = {id: id not in down for id in receivers}
        batch = {"boot": "b", "seq": self.seq, "now": now, "echo": [now, now], "receivers": health, **fields}
        response = self.client.post("/api/v1/sightings", {**batch, "sightings": list(sightings)}, "application/json")
        assert response.status_code == status_code, response.content


@pytest.fixture
def new_node(program_as, later):
    """With the clock held, a node that has just reported is not silent, however slow the machine."""
    return lambda name="Door A": Node(program_as(Role.NODE, name))


@pytest.fixture
def node(new_node):
    return new_node()


@pytest.fixture
def officer(client_as):
    return client_as(Role.COMMAND)


@pytest.fixture
def administrator(client_as):
    return client_as(Role.ADMINISTRATOR)


@pytest.fixture
def kit(db):
    kit = Kit()
    save_kit(kit, "Battalion 1", True, PORTAL)
    return kit


@pytest.fixture
def incident(db):
    return service.open_incident("House fire", "12 Elm Street", "general", "Test")


@pytest.fixture
def pass_time(later):
    return later
