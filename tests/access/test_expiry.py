from datetime import timedelta

import pytest
from django.utils import timezone

from accountability.access.cache import known
from accountability.access.expiry import QUIET_S, Housekeeper
from accountability.access.models import Token
from accountability.access.roles import Role
from accountability.access.tokens import live_tokens, revoke
from accountability.live import service


@pytest.fixture
def idle(client_as):
    browser = client_as(Role.COMMAND)
    age(31)
    return browser


def age(days):
    known.take_used()
    Token.objects.update(created_at=timezone.now() - timedelta(days=days))


def test_a_browser_idle_for_a_month_is_signed_out(idle, who):
    Housekeeper(0).tidy(QUIET_S)
    assert who(idle) is None


@pytest.mark.parametrize("how", ["lapsed", "lost its cookie", "signed out on another port", "revoked", "signed out"])
def test_only_a_persons_decision_tells_a_browser_to_erase_its_unsent_taps(idle, who, how):
    if how == "lapsed":
        Housekeeper(0).tidy(QUIET_S)
    elif how == "revoked":
        revoke(live_tokens())
    elif how == "signed out":
        idle.post("/access/sign-out")
    else:
        idle.cookies.clear()
        if how == "signed out on another port":
            idle.post("/access/sign-out", headers={"Host": "localhost:8001"})
    assert who(idle) is None
    assert ("data-put-out" in idle.get("/access/sign-in").text) == (how in ("revoked", "signed out"))


def test_one_idle_for_less_is_not(idle, who):
    age(29)
    Housekeeper(0).tidy(QUIET_S)
    assert who(idle)


def test_a_browser_in_use_is_never_idle(idle, who):
    assert who(idle)
    Housekeeper(0).tidy(QUIET_S)
    assert who(idle)
    assert Token.objects.get().last_used_at > timezone.now() - timedelta(hours=1)


def test_nobody_is_signed_out_in_the_first_hour_after_the_server_starts(idle, who):
    Housekeeper(500).tidy(499 + QUIET_S)
    assert who(idle)


def test_nobody_is_signed_out_during_an_incident_or_for_an_hour_after(idle, incident):
    keeper = Housekeeper(0)
    keeper.tidy(100 * QUIET_S)
    service.submit(incident.id, {"do": "close"}, "Test")
    keeper.tidy(101 * QUIET_S - 1)
    assert live_tokens().exists()
    keeper.tidy(101 * QUIET_S)
    assert not live_tokens().exists()


def test_the_token_of_a_spare_node_never_lapses(program_as, who):
    node = program_as(Role.NODE)
    age(3000)
    Housekeeper(0).tidy(QUIET_S)
    assert who(node)
