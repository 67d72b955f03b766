from datetime import timedelta

import pytest
from django.utils import timezone

from accountability.live import service
from accountability.setup.dispatch import inbox
from accountability.setup.dispatch.companies import Companies
from accountability.setup.dispatch.models import Call, Page
from accountability.storage.journal import store
from accountability.storage.journal.models import Incident
from accountability.storage.journal.verify import verify
from tests.support.rosters import load, sheet

PAGE = """Call No: 26-0107
Nature: Barn Fire
Address: 14 Oak Rd
Units: {}
Time: 2026-03-01T02:14:07-06:00
Caller: Ida Orr, 555-0142
"""
FIELDS = {"address": "14 Oak Rd", "nature": "Barn Fire", "call_number": "26-0107"}


@pytest.fixture(autouse=True)
def _roster(db):
    load(sheet("unit", "E1", "E1", "L2", "BC1", "T9", "Tanker 9", "R3"))


@pytest.fixture
def send(program_as):
    centre = program_as("dispatch", "County")
    return lambda page: centre.post("/api/v1/dispatch/pages", page, "text/plain")


@pytest.fixture
def answer(client_as):
    officer = client_as("command")

    def answer(**changes):
        call = Call.objects.latest("id")
        return officer.post(f"/dispatch/calls/{call.id}", {**FIELDS, "time": call.time, **changes}, follow=True)

    return answer


def zones():
    return {member["unit"]: member["zone"] for member in service.read_board(Incident.objects.get().id)["members"]}


def test_a_page_only_proposes_and_one_touch_opens_it_once_with_none_of_the_callers_details(send, answer, client_as):
    assert send(PAGE.format("E1, LD2, NE4")).json()["units"] == ["E1", "LD2", "NE4"]
    assert not Incident.objects.exists()
    assert "Orr" in client_as("command").get("/").text
    assert "Orr" not in client_as("viewer").get("/").text
    answer()
    answer()
    incident = Incident.objects.get()
    assert (incident.name, incident.address) == ("Barn Fire", "14 Oak Rd")
    assert service.read_board(incident.id)["call"] == FIELDS
    assert '"called_at":1772352847' in "".join(store.lines(incident))
    assert zones() == {"E1": "away", "L2": "away"}
    assert "Orr" not in "".join(store.lines(incident))


def test_a_second_page_adds_companies_and_moves_nobody(send, answer):
    send(PAGE.format("E1, L2"))
    send(PAGE.format("E1, L2, R3"))
    answer(shown=["E1", "L2"], sent=["E1"])
    assert zones() == {"E1": "away", "R3": "away"}
    inside = {"do": "assign", "unit": "E1", "division": "Barn", "zone": "hazard"}
    service.submit(Incident.objects.get().id, inside, "Chief")
    send(PAGE.format("Engine 1, B1"))
    assert zones() == {"E1": "hazard", "R3": "away", "BC1": "away"}


def test_a_later_pages_other_address_is_shown_and_only_a_person_changes_the_incidents(send, answer, client_as):
    send(PAGE.format("E1"))
    answer()
    incident = Incident.objects.get().id
    send(PAGE.format("E1, L2").replace("14 Oak", "41 Oak"))
    assert "another address: <strong>41 Oak Rd" in client_as("command").get("/").text
    assert service.read_board(incident)["call"]["address"] == "14 Oak Rd"
    answer(address="41 Oak Rd", incident=incident)
    assert service.read_board(incident)["call"]["address"] == "41 Oak Rd"
    assert (Incident.objects.get().address, verify(Incident.objects.get())) == ("41 Oak Rd", [])


def test_a_call_is_added_to_an_incident_that_is_already_open(send, answer):
    incident = service.open_incident("Smoke", "", "general", "Chief")
    service.submit(incident.id, {"do": "arrive", "unit": "E1"}, "Chief")
    on_scene = zones()
    send(PAGE.format("E1, L2"))
    assert "no longer open" in answer(incident=incident.id + 1).text
    answer(incident=incident.id)
    assert zones() == {**on_scene, "L2": "away"}
    assert Incident.objects.get().address == "14 Oak Rd"


def test_a_code_is_matched_only_when_it_can_be_one_company_or_has_been_taught(send, answer):
    def matched():
        return [match.unit for match in Companies().match(["Eng 01", "B1", "TK9", "WL2", "E7"])]

    assert matched() == ["E1", "BC1", None, None, None]
    send(PAGE.format("TK9, WL2"))
    answer(unknown=["TK9", "WL2"], **{"is": ["", "L2"]})
    assert zones() == {"L2": "away"}
    assert matched() == ["E1", "BC1", None, "L2", None]


def test_a_recent_time_of_call_starts_the_boards_clock(send, answer):
    send(f"Barn Fire at 14 Oak Rd {timezone.localtime() - timedelta(minutes=9):%H:%M:%S}")
    answer()
    assert service.read_board(Incident.objects.get().id)["called_at"] == pytest.approx(-540, abs=60)


def test_a_time_that_cannot_be_read_opens_nothing(send, answer):
    send(PAGE.format("E1"))
    assert "give a time such as" in answer(time="after lunch").text
    assert not Incident.objects.exists()


def test_a_pasted_page_stays_text_and_can_be_put_away(client_as):
    officer = client_as("command")
    page = officer.post("/dispatch/paste", {"page": 'Nature: <img src=x> "Fire'}, follow=True).text
    assert "&lt;img src=x&gt; &quot;Fire" in page
    assert "<img src=x" not in page
    officer.post(f"/dispatch/calls/{Call.objects.get().id}/dismiss")
    assert "Open this incident" not in officer.get("/").text
    assert "Open this incident" in officer.get("/dispatch/").text


def test_the_list_is_drawn_again_only_when_it_has_changed(send, client_as, set_clock):
    set_clock("2026-03-01 02:15")
    officer = client_as("command")
    asking = {"shown": officer.get("/dispatch/waiting").context["stamp"]}
    assert officer.get("/dispatch/waiting", asking).status_code == 204
    send(PAGE.format("E1"))
    assert "14 Oak Rd" in officer.get("/dispatch/waiting", asking).text


def test_a_page_that_is_sent_twice_is_one_and_each_is_deleted_after_a_day(send):
    send("Barn Fire at 14 Oak Rd")
    send("Barn Fire at 14 Oak Rd")
    assert Page.objects.count() == 1
    for age_h, left in [(23, 1), (25, 0)]:
        Page.objects.update(received_at=timezone.now() - timedelta(hours=age_h))
        inbox.forget_old_pages()
        assert (Page.objects.count(), Call.objects.count()) == (left, left)


def test_the_limits_on_size_rate_and_number_hold(send, monkeypatch):
    assert [send(page).status_code for page in ("x" * 300_000, "", '{"adress": 1}')] == [413, 422, 422]
    assert [send(f"Page {n}").status_code for n in range(61)] == [200] * 60 + [429]
    monkeypatch.setattr(inbox, "MOST_PAGES", 2)
    inbox.forget_old_pages()
    assert [page.text for page in Page.objects.all()] == ["Page 58", "Page 59"]
