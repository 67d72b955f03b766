import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from accountability.access.roles import Role
from accountability.live import service
from accountability.setup.webhooks.forms import EndpointForm
from accountability.setup.webhooks.models import Delivery, Endpoint
from accountability.setup.webhooks.rounds import run_round


@pytest.fixture
def admin(client_as):
    return client_as(Role.ADMINISTRATOR)


@pytest.fixture
def page(admin, dispatch):
    return admin.post("/webhooks/", {"name": "CAD", "url": f" {dispatch.url} "}).url


def test_a_test_is_signed_with_the_secret_on_the_page_and_its_outcome_is_shown(admin, page, dispatch):
    first = Endpoint.objects.get().secret
    admin.post(f"{page}/secret")
    admin.post(f"{page}/test")
    endpoint = Endpoint.objects.get()
    run_round(endpoint.id)
    shown = admin.get(page).text
    assert (dispatch.types, list(dispatch.signed_with(endpoint.secret))) == (["test"], [True])
    assert (endpoint.secret in shown, first in shown, "Answered 204" in shown) == (True, False, True)


def test_a_paused_webhook_is_not_told(admin, page):
    incident = service.open_incident("Drill", "Tower", "general", "Test")
    admin.post(f"{page}/pause")
    service.submit(incident.id, {"do": "mayday"}, "Test")
    admin.post(f"{page}/resume")
    service.submit(incident.id, {"do": "order", "kind": "evacuation"}, "Test")
    assert Delivery.objects.get().message["type"] == "order.given"


def test_removing_a_webhook_drops_its_queue(admin, page):
    admin.post(f"{page}/test")
    admin.post(f"{page}/remove")
    assert (Endpoint.objects.count(), Delivery.objects.count()) == (0, 0)


def test_the_list_hides_a_password_or_key_in_the_address(admin, page):
    admin.post(page, {"name": "CAD", "url": "https://fire:hunter2@cad.test/in?key=k3y"})
    listed = admin.get("/webhooks/").text
    assert ("https://cad.test/in?…" in listed, "hunter2" in listed, "k3y" in listed) == (True, False, False)


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("cad.test/in", "begins with https://"),
        ("ftp://cad.test/", "begins with https://"),
        ("http://", "begins with https://"),
        ("http://cad.test/a b", "space"),
        ("http://cad.test:99999/", "1 to 65535"),
        ("http://cad.test:x/", "not an address"),
        ("http://xn--/", "not an address"),
    ],
)
def test_a_bad_address_is_refused_with_its_cause(admin, url, cause):
    response = admin.post("/webhooks/", {"name": "CAD", "url": url})
    assert (response.status_code, cause in response.text, Endpoint.objects.count()) == (422, True, 0)


def test_one_address_is_added_once_and_there_are_at_most_ten(admin):
    def add(n):
        return admin.post("/webhooks/", {"name": "CAD", "url": f"https://cad.test/{n}"}).status_code

    assert [add(n) for n in (0, *range(11))] == [302, 422, *[302] * 9, 422]


@settings(derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.text(alphabet="a1.:/@[]%?#-é\\\x7f", max_size=12))
def test_a_damaged_address_is_refused_or_can_be_shown(db, rest):
    form = EndpointForm({"name": "CAD", "url": f"http://{rest}"})
    assert form.errors.get("url") or Endpoint(**form.cleaned_data).shown_url.startswith("http://")
