import pytest

from accountability.live import service
from accountability.storage.home import home_dir
from accountability.storage.journal.models import Incident

pytestmark = pytest.mark.django_db


def incident(name="House fire", policy="general"):
    return service.open_incident(name, "12 Elm Street", policy, "Chief")


def test_an_incident_opens_with_nothing_typed(client_as):
    response = client_as("command").post("/incidents/new", {"name": " ", "address": "", "policy": "mabas-5"})
    opened = Incident.objects.get()
    assert response.url == f"/incidents/{opened.id}/"
    assert opened.name.startswith("Incident at ")
    assert opened.policy == "mabas-5"


def test_the_last_policy_is_offered_first(client_as):
    incident(policy="cresa-307")
    assert 'value="cresa-307" selected' in client_as("command").get("/").text


@pytest.mark.parametrize(("field", "value", "why"), [("policy", "mabas5", "mabas-5"), ("name", "x" * 161, "160")])
def test_a_refused_incident_says_why_and_keeps_what_was_typed(client_as, field, value, why):
    response = client_as("command").post("/incidents/new", {"address": "9 Mill Lane", field: value})
    assert response.status_code == 422
    assert why in response.context["error"]
    assert 'value="9 Mill Lane"' in response.text
    assert not Incident.objects.exists()


def test_a_mistaken_pack_is_named_and_the_others_stay_usable(client_as):
    pack = home_dir() / "policies" / "mistaken.toml"
    pack.parent.mkdir(exist_ok=True)
    pack.write_text("title = ")
    try:
        page = client_as("command").get("/").text
    finally:
        pack.unlink()
    assert "The procedure mistaken cannot be used" in page
    assert 'value="general"' in page


def test_a_viewer_gets_a_board_without_commands_and_cannot_open_an_incident(client_as):
    viewer = client_as("viewer")
    assert 'data-mode="view"' in viewer.get(f"/incidents/{incident().id}/").text
    assert "New incident" not in viewer.get("/").text
    assert viewer.post("/incidents/new").status_code == 403


def test_a_check_in_tablet_goes_straight_to_the_only_open_incident(client_as):
    tablet = client_as("check-in")
    assert "No incident is open" in tablet.get("/").text
    first = incident()
    assert tablet.get("/").url == f"/incidents/{first.id}/check-in"
    incident("Barn fire")
    assert all(name in tablet.get("/").text for name in ("House fire", "Barn fire"))


@pytest.mark.parametrize("path", ["/incidents/99/", f"/incidents/{10**30}/wall", "/incidents/99/check-in", "/nowhere"])
def test_a_wrong_address_gets_a_plain_page(client_as, path):
    response = client_as("command").get(path)
    assert response.status_code == 404
    assert "No such page" in response.text


@pytest.mark.parametrize("role", ["administrator", "command", "viewer", "check-in"])
def test_every_link_in_a_roles_navigation_admits_that_role(client_as, role):
    client = client_as(role)
    navigation = client.get("/").text.partition("<nav")[2].partition("</nav>")[0]
    links = [part.partition('"')[0] for part in navigation.split('href="')[1:]]
    assert ("/roster/" in links, "/records/" in links) == (role in ("administrator", "command"), role != "check-in")
    assert links
    assert {link: client.get(link, follow=True).status_code for link in links} == dict.fromkeys(links, 200)
