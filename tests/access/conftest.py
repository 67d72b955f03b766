import pytest
from django.test import Client

from accountability.access.accounts import create_account
from accountability.access.roles import Role
from accountability.live import service
from accountability.storage.journal.models import Incident

PASSWORD = "ladder hydrant nozzle"


@pytest.fixture
def password():
    return PASSWORD


@pytest.fixture
def chief(db):
    return create_account("Chief Ruiz", Role.ADMINISTRATOR, PASSWORD)


@pytest.fixture
def signed_in(db):
    """A browser that has signed in with a password."""

    def sign_in(name, password=PASSWORD):
        browser = Client()
        assert browser.post("/access/sign-in", {"name": name, "password": password}).status_code == 302
        return browser

    return sign_in


@pytest.fixture
def who():
    """The name and role that the server knows a client by, or None."""

    def ask(client):
        response = client.get("/api/v1/me")
        return None if response.status_code == 401 else tuple(response.json().values())

    return ask


@pytest.fixture
def incident(db) -> Incident:
    return service.open_incident("House fire", "12 Elm St", "general", "Test")
