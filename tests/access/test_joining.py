import re

import pytest
from django.test import Client

from accountability.access.accounts import create_account, set_role
from accountability.access.models import Link
from accountability.access.roles import Role


def show_code(commander, role="command"):
    page = commander.post("/access/tablets", {"role": role}).text
    return re.search(r'short-code">([\w-]+)<', page)[1], re.search(r"/access/join/\w+", page)[0]


def type_code(tablet, code, user="Safety"):
    return tablet.post("/access/sign-in?next=/incidents/7/", {"code": code, "user": user})


def join(commander, user, role="command"):
    tablet = Client()
    assert type_code(tablet, show_code(commander, role)[0], user).status_code == 302
    return tablet


@pytest.fixture
def ana(chief, password):
    return create_account("Ana", Role.COMMAND, password)


def test_a_typed_code_admits_one_tablet_however_it_is_spelt_and_spends_the_link(client_as, who):
    code, link = show_code(client_as("command"), "viewer")
    sloppy = f" {code.lower().replace('-', ' – ').replace('0', 'O').replace('1', 'l')} "
    tablet = Client()
    assert type_code(tablet, sloppy).url == "/incidents/7/"
    assert who(tablet) == ("Safety (tablet)", "viewer")
    assert (type_code(Client(), code).status_code, Client().get(link).status_code) == (403, 410)


def test_a_slip_is_named_and_does_not_spend_the_code(client_as):
    code, _ = show_code(client_as("command"))
    assert "this one has 7" in type_code(Client(), code[:-1]).text
    assert "The name is empty" in type_code(Client(), code, " ").text
    assert type_code(Client(), code).status_code == 302


def test_guessing_is_throttled_and_an_old_code_is_refused(client_as):
    code, _ = show_code(client_as("command"))
    assert [type_code(Client(), "UUUU-UUUU").status_code for _ in range(6)] == [403] * 5 + [429]
    assert type_code(Client(), code).status_code == 429
    Link.objects.update(expires_at="2000-01-01T00:00Z")
    assert type_code(Client(REMOTE_ADDR="192.0.2.9"), code).status_code == 403


def test_tablets_name_who_added_them_and_go_with_that_account(ana, signed_in, who):
    admin = signed_in("Chief Ruiz")
    first, chiefs = join(signed_in("Ana"), "Battalion 1"), join(admin, "Staging")
    second = join(first, "Safety", "viewer")
    listed = re.findall(r'"row">([^<]+)</th>\s*<td>\w+</td>\s*<td>([^<]+)<', admin.get("/access/tablets").text)
    assert dict(listed) == {
        "Battalion 1 (tablet)": "Ana",
        "Staging (tablet)": "Chief Ruiz",
        "Safety (tablet)": "Battalion 1 (tablet)",
    }
    unused, _ = show_code(first)

    question = admin.get(f"/access/accounts/{ana.id}/remove").text
    assert "Battalion 1" in question and "Safety" in question and "Staging" not in question
    assert who(first)
    assert "Battalion 1 (tablet), Safety (tablet)" in admin.post(f"/access/accounts/{ana.id}/remove", follow=True).text
    assert (who(first), who(second), who(chiefs)) == (None, None, ("Staging (tablet)", "command"))
    assert type_code(Client(), unused).status_code == 403


def test_an_account_that_loses_command_leaves_no_tablet_in_command(ana, signed_in, who):
    board, door = join(signed_in("Ana"), "Board"), join(signed_in("Ana"), "Door", "check-in")
    set_role(ana, Role.ADMINISTRATOR)
    assert who(board)[1] == "command"
    set_role(ana, Role.VIEWER)
    assert (who(board)[1], who(door)[1]) == ("viewer", "check-in")
