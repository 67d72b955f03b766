"""Every route, with every role. The lists here are the rules; the guards on the routes must agree with them."""

import pytest
from django.http import HttpResponse
from django.test import Client
from django.urls import include, path
from ninja import NinjaAPI

from accountability.access.guards import allow, public, require
from accountability.access.roles import Role
from accountability.access.tokens import revoke_token
from tests.access.routes import http_routes, socket_routes, unguarded

PUBLIC = {
    "/health",
    "/trust",
    "/ca.pem",
    "/ca.crt",
    "/access/sign-in",
    "/access/sign-out",
    "/access/sign-in/<str:secret>",
    "/access/setup/<str:secret>",
    "/access/join/<str:secret>",
    "/access/password/<str:secret>",
    "/api/v1/pair",
    "/standby/arrive",
    *(f"/api/v1/standby/{name}" for name in ("pair", "authority", "greeting", "strays")),
}
ONE = "/incidents/<int:incident_id>"
# All that these roles can reach.
REACH = {
    Role.NODE: {f"/api/v1/{path}" for path in ("me", "sightings", "enrolled", "gateways/ingics", "gateways/minew")},
    Role.STANDBY: {f"/api/v1/{path}" for path in ("me", "standby/changes", "standby/seed")},
    Role.DISPATCH: {"/api/v1/me", "/api/v1/dispatch/pages"},
    Role.CHECK_IN: {
        "/",
        "/api/v1/me",
        "/access/me",
        f"{ONE}/check-in",
        f"/api/v1{ONE}/check-in",
        f"/api/v1{ONE}/lacking",
        "/api/v1/standby/ticket",
        "/board-worker.js",
    },
}
ADMINISTRATORS_ONLY = ("/access/", "/webhooks/")
BUT_FOR = ("/access/me", "/access/tablets")


def verdict(client, route, **options):
    response = client.generic(route.method, route.path, "{}", "application/json", **options)
    if response.status_code == 302 and response.url.startswith("/access/sign-in"):
        return 401
    return response.status_code if response.status_code in (401, 403, 500) else "admitted"


@pytest.fixture(scope="module")
def guarded():
    return [route for route in http_routes() if route.roles]


def test_every_route_and_socket_is_guarded_or_public_on_purpose():
    routes = [*http_routes(), *socket_routes()]
    assert unguarded(routes) == []
    assert {route.pattern for route in routes if route.roles is None} == PUBLIC
    assert {"POST /api/v1/sightings", "GET /webhooks/", "WS /ws/incidents/<int:incident_id>"} <= set(map(str, routes))


def test_the_walk_finds_a_page_or_an_operation_that_has_no_guard():
    api = NinjaAPI(urls_namespace="walked", docs_url=None, openapi_url=None)
    api.get("/thing", auth=allow(Role.VIEWER), url_name="read")(lambda request: {})
    api.delete("/thing", url_name="remove")(lambda request: {})
    pages = [
        path("kept", require(Role.VIEWER)(lambda request: HttpResponse())),
        path("open", public(lambda request: HttpResponse())),
        path("forgotten", lambda request: HttpResponse()),
    ]
    routes = http_routes([path("a/", include(pages)), path("api/", api.urls)])
    assert unguarded(routes) == ["DELETE /api/thing", "GET /a/forgotten", "POST /a/forgotten"]


@pytest.mark.parametrize("role", Role)
@pytest.mark.parametrize("holder", ["client_as", "program_as"])
def test_each_route_admits_its_roles_and_refuses_the_others(request, guarded, holder, role):
    client = request.getfixturevalue(holder)(role)
    found = {str(route): verdict(client, route) for route in guarded}
    assert found == {str(route): "admitted" if role in route.roles else 403 for route in guarded}


def test_no_route_admits_a_stranger_or_a_revoked_token(guarded, client_as, program_as):
    revoked = [client_as(Role.ADMINISTRATOR), program_as(Role.ADMINISTRATOR), program_as(Role.NODE)]
    for client in revoked:
        assert client.get("/api/v1/me").status_code == 200
        revoke_token(client.token.id)
    for client in [Client(), *revoked]:
        assert [str(route) for route in guarded if verdict(client, route) != 401] == []


def test_no_route_takes_a_change_from_a_browser_without_its_csrf_token(guarded, client_as):
    browser = client_as(Role.ADMINISTRATOR, enforce_csrf_checks=True)
    assert [str(route) for route in guarded if route.method != "GET" and verdict(browser, route) != 403] == []


@pytest.mark.parametrize("role", REACH)
def test_nodes_and_check_in_tablets_reach_only_their_own_routes(guarded, role):
    assert {route.pattern for route in guarded if role in route.roles} == REACH[role]


def test_only_nodes_send_sightings(guarded):
    assert [route.roles for route in guarded if route.pattern == "/api/v1/sightings"] == [{Role.NODE}]


def test_only_administrators_manage_access_and_webhooks(guarded):
    kept = [r for r in guarded if r.pattern.startswith(ADMINISTRATORS_ONLY) and not r.pattern.startswith(BUT_FOR)]
    assert {route.roles for route in kept} == {frozenset({Role.ADMINISTRATOR})}


def test_a_viewer_has_no_operation_that_changes_anything(guarded):
    open_to_viewers = [route for route in guarded if Role.VIEWER in route.roles and route.pattern.startswith("/api/")]
    assert {route.method for route in open_to_viewers} == {"GET"}
