from django.utils import timezone

from accountability.live import service
from accountability.roster.models import Member
from accountability.setup.department.first_day import is_first_day, items

NAMED = {"name": "Riverton", "time_zone": "Pacific/Auckland"}


def done():
    return [item.key for item in items() if item.done]


def test_each_item_ticks_itself_and_unticks(chief):
    assert done() == []
    chief.post("/department/name", NAMED)
    member = Member.objects.create(number="1", name="Ada Vance")
    chief.post("/procedures/general/default")
    assert done() == ["name", "roster", "procedure"]
    member.delete()
    assert "4 to do" in chief.get("/department/").text
    assert done() == ["name", "procedure"]


def test_a_downloaded_backup_ticks_its_item(server):
    def left():
        return server.get("/department/", "administrator").text.count('aria-label="To do"')

    before = left()
    assert server.post("/standby/backup", {}, "administrator").status_code == 200
    assert left() == before - 1


def test_the_chosen_zone_is_that_of_new_incidents_and_not_of_old_ones(chief):
    old = service.open_incident("Old", "", "general", "Test")
    chief.post("/department/name", NAMED)
    old.refresh_from_db()
    assert (old.time_zone, service.open_incident("New", "", "general", "Test").time_zone) == ("UTC", "Pacific/Auckland")
    assert str(timezone.localtime().tzinfo) == "Pacific/Auckland"


def test_an_unknown_zone_is_refused_and_the_environments_wins(chief, monkeypatch):
    assert chief.post("/department/name", NAMED | {"time_zone": "Mars/Olympus"}).status_code == 422
    monkeypatch.setenv("PARBOARD_TIME_ZONE", "UTC")
    assert "PARBOARD_TIME_ZONE sets it" in chief.post("/department/name", NAMED, follow=True).text
    assert (done(), str(timezone.localtime().tzinfo)) == (["name"], "UTC")


def test_a_real_incident_ends_the_first_day_and_a_practice_does_not(chief):
    service.open_incident("Practice", "", "general", "Test", practice=True)
    assert is_first_day()
    service.open_incident("Fire", "", "general", "Test")
    assert not is_first_day()


def test_the_list_can_be_hidden(chief):
    chief.post("/department/checklist")
    assert not is_first_day()
