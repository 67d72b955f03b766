"""What needs no second process."""

import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from accountability.access.roles import Role
from accountability.copies.standby import status, terms
from accountability.copies.standby.errors import StandbyError
from accountability.copies.standby.link import url_of
from accountability.copies.standby.pairing import checked_url
from accountability.copies.standby.wire import Address, Greeting, Held, Signed
from accountability.live import duty, service
from accountability.live.errors import NotTheServer
from accountability.storage import this_computer
from accountability.storage.journal.models import Incident
from accountability.storage.journal.series import begin_new_series
from accountability.storage.journal.verify import missing_incidents
from scanners.pairing.code import Code


@pytest.fixture(autouse=True)
def _own_duty(later, monkeypatch):
    monkeypatch.setattr(duty, "current", duty.Duty())
    monkeypatch.setattr(status, "stored", status.Stored())


def post(path, body):
    return Client().post(f"/api/v1/{path}", body, content_type="application/json")


def greet(number, ago_s=0, forks=()):
    began = timezone.now() - timedelta(seconds=ago_s)
    greeting = Greeting(number=number, began_at=began, by="Chief", forks=forks, address=Address(port=9))
    return post("standby/greeting", Signed.of(greeting).model_dump())


def test_only_a_computer_of_the_same_home_can_stand_a_server_down(settings):
    ours, settings.SECRET_KEY = settings.SECRET_KEY, "another home's"
    forged = Signed.of(terms.greeting().model_copy(update={"number": 9})).model_dump()
    settings.SECRET_KEY = ours
    assert [post(f"standby/{path}", forged).status_code for path in ("greeting", "strays")] == [401, 401]
    assert duty.is_server()
    assert greet(2).status_code == 200
    with pytest.raises(NotTheServer, match=r"replaced.*127\.0\.0\.1:9"):
        service.open_incident("A rival", "", "general", "Chief")


def test_a_replaced_server_can_take_over_again_and_of_two_takeovers_the_later_stands():
    greet(2)
    assert terms.take_over("Chief") and not terms.take_over("Chief")
    greet(2), greet(3, ago_s=60)
    assert (duty.current.role, duty.current.term) == ("server", 3)
    greet(3)
    assert duty.current.role == "replaced"


@pytest.mark.parametrize("ours", ["the first server", "a restore", "a takeover"])
@pytest.mark.parametrize("further", [0, 50])
def test_a_replaced_server_lists_all_since_the_two_parted_however_long_the_other_journal(client_as, ours, further):
    incident = service.open_incident("House fire", "", "general", "Chief")
    service.submit(incident.id, {"do": "note", "text": "On both"}, "Chief")
    incident.refresh_from_db()
    theirs = [Held(last_id=incident.id, seqs={incident.id: incident.seq + further}, fork="theirs")]
    if ours == "a restore":
        this_computer.change(restoring=timezone.now())
        terms.finish_restoring()
    elif ours == "a takeover":
        greet(2), terms.take_over("Chief")
    else:  # it slept through two takeovers
        theirs.append(Held(last_id=incident.id, seqs={incident.id: incident.seq}, fork="their first"))
    service.submit(incident.id, {"do": "note", "text": "Here alone"}, "Chief")
    greet(9, forks=theirs)
    page = client_as(Role.COMMAND).get("/standby/").text
    assert "Here alone" in page and "On both" not in page


def test_a_takeover_that_both_have_come_through_is_not_where_they_parted(client_as):
    greet(2), terms.take_over("Chief")
    incident = service.open_incident("House fire", "", "general", "Chief")
    greet(4, forks=[*terms.greeting().forks, Held(last_id=incident.id, seqs={incident.id: incident.seq}, fork="last")])
    assert "the standby had every entry" in client_as(Role.COMMAND).get("/standby/").text


def test_a_pairing_code_makes_one_standby_and_no_node(client_as):
    page = client_as(Role.ADMINISTRATOR).post("/standby/pair").text
    asked = {"secret": Code.read(re.search(r"--code ([\w-]+)", page)[1]).secret, "name": "Spare"}
    assert [post(path, asked).status_code for path in ("pair", "standby/pair", "standby/pair")] == [401, 200, 401]


def test_the_home_is_never_sent_over_plain_http_beyond_loopback():
    with pytest.raises(StandbyError, match="plain HTTP"):
        checked_url("http://192.0.2.7:8000")
    assert url_of(Address(port=8000), "192.0.2.7") == ""
    assert url_of(Address(scheme="https", port=8000), "192.0.2.7") == "https://192.0.2.7:8000"


def test_a_standby_is_in_step_for_two_seconds_then_behind_then_lost(monkeypatch):
    now, labels = 1000.0, []
    server = duty.Duty(copies=(duty.Copy("Standby", "", now, now), duty.Copy("USB copy")))
    for seconds in (2, 2.1, 6.1):
        monkeypatch.setattr(duty.clock, "now", lambda seconds=seconds: now + seconds)
        labels.append(server.view()["label"])
    assert labels == ["USB copy lost; Standby in step", "USB copy lost; Standby behind", "Standby lost; USB copy lost"]


def test_numbers_of_a_new_series_are_not_taken_for_missing_incidents():
    first = service.open_incident("Before", "", "general", "Chief")
    begin_new_series()
    second = service.open_incident("After", "", "general", "Chief")
    assert re.fullmatch(r"\d{4}-0002-[A-Z]{3}", second.number) and second.id > first.id + 1000
    assert missing_incidents() == [] and Incident.objects.count() == 2


@pytest.mark.parametrize("folder", ["", "/no/such/stick", "~my-stick", "\0"])
def test_a_folder_that_cannot_hold_the_copy_is_named(client_as, folder):
    answer = client_as(Role.ADMINISTRATOR).post("/standby/copy", {"folder": folder})
    assert answer.status_code == 422 and "no folder" in answer.text
