import re

import pytest

from accountability.access.accounts import create_account
from accountability.access.models import Account
from accountability.access.roles import Role
from accountability.live import service

NEW = "a different long phrase"


@pytest.fixture
def admin(chief, signed_in):
    return signed_in(chief.name)


@pytest.fixture
def ana(db, password):
    return create_account("Ana", Role.COMMAND, password)


def test_an_administrator_adds_an_account_with_a_password(admin, signed_in, who):
    admin.post("/access/", {"name": "Bo", "role": "check-in", "password": NEW, "again": NEW})
    assert who(signed_in("Bo", NEW)) == ("Bo", "check-in")


def test_without_a_password_the_new_account_gets_a_link(admin, client, who):
    link = re.search(r"/access/password/\w+", admin.post("/access/", {"name": "Bo", "role": "viewer"}).text)[0]
    client.post(link, {"password": NEW, "again": NEW})
    assert who(client) == ("Bo", "viewer")


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        ({"name": "chief RUIZ", "role": "viewer"}, "already an account"),
        ({"name": "Bo", "role": "node"}, "Choose a role"),
    ],
)
def test_a_bad_account_is_refused_with_its_cause(admin, form, cause):
    response = admin.post("/access/", form)
    assert (response.status_code, cause in response.text, Account.objects.count()) == (422, True, 1)


def test_a_name_stays_text(admin):
    admin.post("/access/", {"name": "<b>O'Neil</b>", "role": "viewer"})
    assert "&lt;b&gt;O&#x27;Neil&lt;/b&gt;" in admin.get("/access/").text


def test_a_new_role_holds_at_once_in_a_browser_that_is_signed_in(admin, ana, signed_in, who):
    browser = signed_in("Ana")
    assert who(browser) == ("Ana", "command")
    admin.post(f"/access/accounts/{ana.id}", {"role": "viewer"})
    assert who(browser) == ("Ana", "viewer")


def test_removing_an_account_signs_it_out_at_once(admin, ana, signed_in, who):
    browser = signed_in("Ana")
    assert who(browser)
    admin.post(f"/access/accounts/{ana.id}/remove")
    assert who(browser) is None


@pytest.mark.parametrize(("path", "change"), [("/remove", {}), ("", {"role": "command"})])
def test_the_last_administrator_who_can_sign_in_stays(admin, chief, path, change):
    create_account("Invited", Role.ADMINISTRATOR, None)
    assert "only administrator" in admin.post(f"/access/accounts/{chief.id}{path}", change).text
    create_account("Deputy", Role.ADMINISTRATOR, NEW)
    assert admin.post(f"/access/accounts/{chief.id}{path}", change).status_code == 302


def test_changing_a_password_needs_the_current_one(ana, signed_in):
    assert signed_in("Ana").post("/access/me", {"current": "no", "password": NEW, "again": NEW}).status_code == 422
    signed_in("Ana")


def test_changing_a_password_signs_the_other_browsers_out(ana, signed_in, password, who):
    here, there = signed_in("Ana"), signed_in("Ana")
    here.post("/access/me", {"current": password, "password": NEW, "again": NEW})
    assert (bool(who(here)), who(there)) == (True, None)
    signed_in("Ana", NEW)


def test_changing_a_password_signs_nobody_out_during_an_incident(ana, signed_in, password, who, incident):
    here, board = signed_in("Ana"), signed_in("Ana")
    response = here.post("/access/me", {"current": password, "password": NEW, "again": NEW}, follow=True)
    assert "An incident is open" in response.text
    assert who(board) == ("Ana", "command")


def test_a_practice_keeps_nobody_signed_in_through_a_new_password(ana, signed_in, password, who):
    service.open_incident("Drill", "", "general", "Test", practice=True)
    here, there = signed_in("Ana"), signed_in("Ana")
    here.post("/access/me", {"current": password, "password": NEW, "again": NEW})
    assert who(there) is None


def test_signing_out_one_browser_does_not_claim_to_end_the_account(admin, ana, signed_in, who):
    lost, kept = signed_in("Ana"), signed_in("Ana")
    path = f"/access/tokens/{ana.sessions.first().id}/revoke"
    assert "sign straight back in" in admin.get(path).text
    said = admin.post(path, follow=True).text
    assert "They can sign in again" in said and "no longer has access" not in said
    assert (who(lost), who(kept)) == (None, ("Ana", "command"))
