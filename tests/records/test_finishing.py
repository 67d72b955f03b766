import csv
import io
from datetime import timedelta

import pytest

from accountability.live import service
from accountability.records.record import read_record
from accountability.storage.journal.verify import verify
from tests.records.story import EVENING, Story


def barn_fire(at=EVENING, closed=True):
    """Ann Li is the first person in its record, and E32's two unnamed members are the last."""
    story = Story(at=at)
    story.untagged(0, "E1", {"1": "Ann Li"})
    story.untagged(0, "E5", {"5": "Ed Oak"}, zone="away")
    story.do(60, "arrive", unit="E32", count=2, agency="Riverton")
    story.do(60, "assign", unit="E32", division="Barn", zone="hazard")
    story.do(100, "par")
    story.do(300, "mayday", member="E32-2")
    story.do(360, "transport", member="E32-2", to="County General")
    story.do(360, "report", unit="E32", count=1, zone="outside")
    story.do(370, "report", unit="E1", count=1, zone="outside")
    story.do(380, "complete")
    if closed:
        story.do(1800, "close")
    return story.incident


@pytest.fixture
def finish(client_as):
    """Posts the form as a browser does that was shown it `since` then, or else just now."""
    chief = client_as("command", "Chief Ruiz")

    def shown(incident):
        fields = chief.get(f"/records/{incident.id}/finish").context["form"]
        values = {field.name: field.value() or "" for field in fields}
        return values | {f"initial-{name}": value for name, value in values.items()}

    def finish(incident, changes, since=None):
        answer = chief.post(f"/records/{incident.id}/finish", (since or shown(incident)) | changes)
        incident.refresh_from_db()
        return answer

    finish.shown = shown
    return finish


def test_amendments_are_signed_dated_and_added_to_a_chain_that_still_holds_its_old_hash(db, finish, rows_of, get):
    incident = barn_fire()
    before, board = list(incident.lines.values_list("text", "hash")), service.read_board(incident.id)
    changes = {"name-3": "Ida Orr", "id-3": "77", "exposed-3": "on", "address": "21 Elm Street"}
    finish(incident, changes | {"note": "=Burnt <b>wrist", "about": "3"})
    assert list(incident.lines.order_by("seq").values_list("text", "hash"))[:-4] == before
    assert (verify(incident), incident.address) == ([], "21 Elm Street")
    assert service.read_board(incident.id)["members"] == board["members"]
    record = read_record(incident)
    assert (record.times.end_t, record.hash_at_the_close, record.clock_steps()) == (1800, before[-1][1], [])
    assert [(row["by"], row["text"]) for row in rows_of(incident, "timeline.csv")[-4:]] == [
        ("Chief Ruiz", "The address is corrected to 21 Elm Street"),
        ("Chief Ruiz", "E32 member 2 is Ida Orr, id 77"),
        ("Chief Ruiz", "Ida Orr: exposed, not decontaminated"),
        ("Chief Ruiz", "Note on Ida Orr: =Burnt <b>wrist"),
    ]
    assert record.amendments.all[0].wall > incident.closed_at + timedelta(hours=1)
    assert "Burnt &lt;b&gt;wrist" in get(incident).text
    assert "Incident closed" in get(incident, "replay", t=1800).text


def test_a_member_who_is_named_afterwards_is_named_everywhere(db, finish, rows_of, pages_of, client_as):
    incident = barn_fire()
    finish(incident, {"name-3": "Ida Orr", "exposed-3": "on", "decontaminated-3": "on"})
    *_, other, ida = rows_of(incident, "people.csv")
    assert [ida[key] for key in ("name", "agency", "exposed", "decontaminated")] == [
        "Ida Orr",
        "Riverton",
        "yes",
        "yes",
    ]
    assert (other["name"], other["exposed"]) == ("E32 member 1", "")
    report = " ".join(pages_of(incident, "par-report.pdf"))
    assert "Mayday for E32 member 2 [Ida Orr]" in report
    assert "E32 member 2 is Ida Orr Chief Ruiz" in report
    assert "Ida Orr" in pages_of(incident, "ics-214.pdf", unit="E32")[0].partition("7. Activity")[0]
    chief = client_as("command")
    link = chief.get("/records/members/", {"q": "Orr"}).context["page"][0].query
    history = chief.get(f"/records/members/history?{link}").text
    assert all(said in history for said in ("ended by transport", "taken to County General", "exposed, decontaminated"))


def test_a_mistake_is_taken_back_by_another_amendment_and_a_second_tablet_undoes_nothing(db, finish):
    incident = barn_fire()
    second_tablet = finish.shown(incident)
    finish(incident, {"name-3": "Ida Orr", "exposed-0": "on"})
    finish(incident, {"decontaminated-0": "on"}, since=second_tablet)
    record = read_record(incident)
    assert (record.people[3].name, record.people[0].exposure) == ("Ida Orr", (True, True))
    finish(incident, {})
    finish(incident, {"name-3": ""})
    record = read_record(incident)
    assert (record.people[3].name, len(record.amendments.all)) == ("E32 member 2", 4)


def test_what_cannot_be_true_or_cannot_be_added_is_refused(db, finish, client_as):
    incident = barn_fire()
    entries = incident.seq
    twice = {"name-2": "Ida Orr", "id-2": "77", "name-3": "Al Orr", "id-3": "77"}
    assert "Ida Orr is already in this record" in finish(incident, twice).text
    assert "Give the name too" in finish(incident, {"id-3": "77"}).text
    assert client_as("viewer").post(f"/records/{incident.id}/finish", {"note": "Hello"}).status_code == 403
    incident.lines.filter(seq=2).update(hash="0")
    assert "nothing can be added" in finish(incident, {"note": "Hello"}).text
    assert incident.seq == entries
    assert "still open" in finish(barn_fire(closed=False), {"note": "Hello"}).text


def test_an_address_that_the_journal_never_gave_is_still_found_out(db, finish):
    incident = barn_fire()
    finish(incident, {"address": "21 Elm Street"})
    incident.address = "9 Oak Lane"
    assert "listed as '9 Oak Lane'" in verify(incident)[0]


def test_attendance_between_two_dates_credits_those_who_came(db, finish, client_as):
    fires = [barn_fire(EVENING + timedelta(days=days)) for days in range(3)]
    for fire in fires:
        finish(fire, {"name-3": "Ida Orr", "id-3": "77"})
    chief = client_as("command")

    def sheet(*columns, **query):
        text = chief.get("/records/attendance.csv", query).content.decode("utf-8-sig")
        return [tuple(row[column] for column in columns) for row in csv.DictReader(io.StringIO(text))]

    assert sheet("incident", "name", "on_scene", "on_scene_min", since="2026-03-15", until="2026-03-15") == [
        (f"'{fires[1].number}", "Ann Li", "yes", "30.0"),
        (f"'{fires[1].number}", "Ed Oak", "no", "0.0"),
        (f"'{fires[1].number}", "Ida Orr", "yes", "5.0"),
    ]
    assert sheet("name", "incidents", "en_route_only", "hazard_zone_min", since="2026-03-15", totals="") == [
        ("Ann Li", "2", "0", "0.0"),
        ("Ed Oak", "0", "2", "0.0"),
        ("Ida Orr", "2", "0", "10.0"),
    ]
    assert "since: Enter a valid date" in chief.get("/records/attendance.csv", {"since": "March"}).text
