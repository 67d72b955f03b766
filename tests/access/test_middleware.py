import pytest
from django.test import Client
from hypothesis import given, settings
from hypothesis import strategies as st

from accountability.access.credentials import Credentials
from accountability.access.errors import Denied
from accountability.access.hosts import check_host, check_origin
from accountability.access.roles import Role

INCIDENT = {"name": "Fire", "address": "1 Elm St", "policy": "general"}
LAN_HOSTS = ["192.168.8.20:8000", "100.64.1.1", "[fd00::2]:8000", "localhost", "TRUCK-1:8443", "parboard.local."]
LAN_HOSTS += ["board.test:8000", "bc1.lan", "mdt.home.arpa", "bc1.fire.internal"]


def open_incident(client, **headers):
    return client.post("/api/v1/incidents", INCIDENT, content_type="application/json", headers=headers).status_code


@pytest.mark.parametrize("host", LAN_HOSTS)
def test_any_address_or_local_name_is_served(client, host):
    assert client.get("/health", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize("host", ["other.example", "local.example", "192.168.1.1.example", "a b", "x/y", "a@b"])
def test_a_name_that_a_web_site_could_own_is_refused(client, host):
    assert client.get("/health", headers={"Host": host}).status_code == 400


def test_a_public_name_is_served_once_it_is_listed(client, monkeypatch):
    assert "PARBOARD_HOSTS" in client.get("/health", headers={"Host": "par.county.example"}).text
    monkeypatch.setenv("PARBOARD_HOSTS", "Par.County.example, .city.example")
    hosts = ["par.county.example:8443", "bc1.city.example", "x.county.example"]
    assert [client.get("/health", headers={"Host": host}).status_code for host in hosts] == [200, 200, 400]


@pytest.mark.parametrize("path", ["/health", "/access/sign-in", "/api/v1/me", "/nowhere", "/static/access/access.css"])
def test_every_answer_carries_the_strict_policy(client, db, path):
    response = client.get(path)
    policy = response["Content-Security-Policy"]
    assert all(part in policy for part in ("default-src 'none'", "script-src 'self';", "frame-ancestors 'none'"))
    but_for_standbys = policy.replace(" http://*:*/health https://*:*/health", "")
    assert not any(loose in but_for_standbys for loose in ("unsafe", "*", "http"))
    assert response["X-Content-Type-Options"] == "nosniff"


def test_a_program_needs_neither_origin_nor_csrf_token(program_as):
    assert open_incident(program_as(Role.COMMAND)) in (200, 201)


def test_a_browser_needs_its_csrf_token_for_the_api_and_for_forms(client_as):
    browser = client_as(Role.COMMAND, enforce_csrf_checks=True)
    browser.get("/access/me")
    token = {"X-CSRFToken": browser.cookies["csrftoken"].value}
    assert (open_incident(browser), open_incident(browser, **{"X-CSRFToken": "x" * 32})) == (403, 403)
    assert open_incident(browser, **token) in (200, 201)
    assert "nothing was changed" in browser.post("/access/tablets", {"role": "viewer"}).text
    assert browser.post("/access/tablets", {"role": "viewer"}, headers=token).status_code == 200


def test_signing_in_needs_a_csrf_token_too(chief, password):
    response = Client(enforce_csrf_checks=True).post("/access/sign-in", {"name": chief.name, "password": password})
    assert response.status_code == 403


def test_a_bad_bearer_token_never_falls_back_on_the_cookie(client_as):
    browser = client_as(Role.COMMAND, enforce_csrf_checks=True)
    assert open_incident(browser, Authorization="Bearer x") == 401
    assert browser.post("/access/tablets", {"role": "viewer"}, headers={"Authorization": "Bearer"}).status_code == 401


@pytest.mark.parametrize("origin", ["http://other.test", "http://testserver:81", "null", "", "ftp://testserver"])
def test_a_change_asked_for_by_another_site_is_refused(program_as, origin):
    assert open_incident(program_as(Role.COMMAND), Origin=origin) == 403


@pytest.mark.parametrize(("origin", "host"), [("https://a.lan", "A.lan:443"), ("http://[::1]:8000", "[::1]:8000")])
def test_an_origin_matches_its_own_host(program_as, origin, host):
    assert open_incident(program_as(Role.COMMAND), Origin=origin, Host=host) in (200, 201)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.text(), st.text(alphabet="ab.:[]%0-/\0é²"), st.dictionaries(st.text().map("parboard_session".__add__), st.text())
)
def test_damaged_headers_are_read_or_refused_but_never_crash(text, host, cookies):
    assert len(Credentials.read(text, cookies, host).secrets) <= 8
    for check in (lambda: check_host(host), lambda: check_origin(text, host)):
        try:
            check()
        except Denied as denied:
            assert denied.status in (400, 403)
