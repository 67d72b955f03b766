import csv
import html
import io
import re
from datetime import timedelta

import pytest
from pypdf import PdfReader

from accountability.access.roles import Role
from accountability.core import events
from accountability.core.directory import Person
from accountability.records.history import cache, views
from accountability.roster.models import Agency, Member
from accountability.storage.home import home_dir
from accountability.storage.journal.models import Incident, Line
from tests.records.story import EVENING, Story, tag

MEMBERS = "/records/members/"


@pytest.fixture
def client(client_as):
    cache.Cache().discard()
    return client_as(Role.COMMAND)


def fire(day, crew, minutes=10, close=True, address="12 Elm Street", **arrival):
    story = Story(address=address, at=EVENING + timedelta(days=day))
    story.untagged(5, "E1", crew, **arrival)
    story.do(60, "assign", unit="E1", division="Division 2", task="Search")
    story.do(60 + minutes * 60, "assign", unit="E1", division="Rehab", task="Rest")
    if close:
        story.do(story.t, "close")
    return story


def found(client, q=""):
    """Each person who is listed, and the query of their history."""
    links = re.findall(r'history\?([^"]+)"><b>(.*?)</b>', client.get(MEMBERS, {"q": q}).text)
    return [(html.unescape(name), html.unescape(query)) for query, name in links]


def rows(client, query):
    text = client.get(f"{MEMBERS}history.csv?{query}").content.decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def minutes(client, q=""):
    return sorted(
        (name, [float(row["hazard_zone_min"]) for row in rows(client, who)]) for name, who in found(client, q)
    )


def printed(client, query):
    pages = PdfReader(io.BytesIO(client.get(f"{MEMBERS}history.pdf?{query}").content)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def test_a_member_who_is_on_no_roster_has_a_page_a_sheet_and_a_pdf(client):
    fire(0, {"7": "Łucja <b>Żółć", "8": "Bo Diaz"}, address="=4 Oak Lane")
    story = fire(400, {"7": "Łucja <b>Żółć"}, minutes=15, close=False)
    story.do(1000, "assign", unit="E1", division="Roof", task="Vent", fresh_air=True)
    story.do(1090, "transport", member="7", to="Mercy")
    story.do(1100, "close")
    ((_, who),) = found(client, "ZOŁC")
    columns = ("date", "address", "task", "hazard_zone_min", "cylinders", "remark")
    assert [tuple(map(row.get, columns)) for row in rows(client, who)] == [
        ("2027-04-18T23:55:00-05:00", "12 Elm Street", "Division 2: Search; Rehab: Rest; Roof: Vent", "16.5", "2",
         "taken to Mercy at 04/19 00:13:10"),
        ("2026-03-14T23:55:00-05:00", "'=4 Oak Lane", "Division 2: Search; Rehab: Rest", "10.0", "1", ""),
    ]  # fmt: skip
    page = client.get(f"{MEMBERS}history?{who}").text
    assert ("<dd>26.5</dd>" in page, "<b>Żółć" in page, "Bo Diaz" in page) == (True, False, False)
    assert "Incidents 2 Minutes in the hazard zone 26.5 Minutes indoors 0.0 Cylinders 3" in printed(client, who)


def test_only_command_and_administrators_read_it(client, client_as):
    fire(0, {"7": "Ann Lee"})
    who = found(client)[0][1]
    for role, status in ((Role.ADMINISTRATOR, 200), (Role.VIEWER, 403), (Role.CHECK_IN, 403)):
        reader = client_as(role)
        paths = ["", *(f"history{ending}?{who}" for ending in ("", ".csv", ".pdf"))]
        assert [reader.get(MEMBERS + path).status_code for path in paths] == [status] * 4
        assert (MEMBERS in reader.get("/records/").text) == (status == 200)
    assert client.get(f"{MEMBERS}history.csv?{who}&who=nobody").status_code == 404
    assert client.get(f"{MEMBERS}history.csv?{who}&since=2020").status_code == 400


def test_a_new_surname_and_a_new_id_are_followed_even_after_leaving_the_roster(client):
    member = Member.objects.create(number="7", name="Ann Lee")
    fire(0, {"7": "Ann Lee"}, minutes=1)
    member.name = "Ann Park"
    member.save()
    assert minutes(client, "park") == [("Ann Park", [1])]
    fire(1, {"7": "Ann Park"}, minutes=2)
    member.number = "C-12"
    member.save()
    assert minutes(client, "c-12") == [("Ann Park", [2, 1])]
    fire(2, {"C-12": "Ann Park"}, minutes=3)
    member.delete()
    assert minutes(client, "lee") == minutes(client, "7") == [("Ann Park", [3, 2, 1])]


@pytest.mark.parametrize(("later", "by_editing"), [("Tom Baker", False), ("Ana Ruiz", True), ("Tom Ruiz Jr.", True)])
def test_an_id_that_was_handed_on_is_two_people_until_a_reader_says_otherwise(client, later, by_editing):
    member = Member.objects.create(number="7", name="Tom Ruiz")
    if not by_editing:
        member.delete()
    member.name = later
    member.save()
    fire(0, {"7": "Tom Ruiz"}, minutes=1)
    fire(1, {"7": later}, minutes=2)
    assert minutes(client, "7") == sorted([("Tom Ruiz", [1]), (later, [2])])
    one, other = (who for _, who in found(client))
    assert f'value="{other.removeprefix("who=")}">' in client.get(f"{MEMBERS}history?{one}").text
    assert len(rows(client, f"{one}&{other}")) == 2
    assert ["together by the reader" in printed(client, who) for who in (one, f"{one}&{other}")] == [False, True]


def test_mutual_aid_with_the_same_id_and_name_is_someone_else_whatever_company_they_join(client):
    fire(0, {"7": "Ann Lee"}, minutes=1)
    story = fire(1, {"8": "Bo Diaz"}, close=False)
    story.untagged(700, "M7", {"7": "Ann Lee"}, agency="Riverton")
    story.do(710, "move", member="7", unit="E1")
    assert minutes(client, "ann") == [("Ann Lee", [0]), ("Ann Lee", [1])]


def test_someone_whom_the_roster_puts_in_an_agency_is_one_person_however_they_arrived(client):
    Member.objects.create(number="07", name="Ann Lee", agency=Agency.objects.create(name="Riverton"))
    fire(0, {"07": "Ann Lee"}, minutes=1)
    fire(1, {"7": "ANN LEE"}, minutes=2, agency="riverton")
    assert minutes(client) == [("Ann Lee", [2, 1])]


def test_head_counts_and_strangers_tags_are_nobody_until_named_and_then_only_for_that_incident(client):
    for day, name in enumerate(("Pat Doe", "Pat Doe", "Sam Roe")):
        story = Story(at=EVENING + timedelta(days=day))
        story.do(5, "arrive", unit="M7", count=3)
        for stranger in (tag(1), tag(2)):
            story.record(6, events.StrayFound(Person(id=stranger, name="Unknown tag", tags=(stranger,)), False))
        story.do(7, "move", member=tag(2), unit="M7")
        story.do(8, "identify", member="M7-1", name=name)
        story.do(9, "identify", member=tag(1), name="Kim Poe")
    assert minutes(client) == [(name, [0]) for name in ["Kim Poe"] * 3 + ["Pat Doe"] * 2 + ["Sam Roe"]]


def test_practice_and_a_listed_rider_who_never_came_are_left_out(client):
    Incident.objects.filter(id=fire(0, {"7": "Ann Lee"}).incident.id).update(practice=True)
    story = fire(1, {"7": "Ann Lee"}, close=False)
    story.untagged(700, "E1", {"9": "Stand In"}, replaces="7")
    assert minutes(client) == [("Stand In", [10])]


def test_an_incident_of_release_0_1_0_is_included(client, released):
    (row,) = rows(client, found(client, "zoe")[0][1])
    assert (row["member_id"], row["task"], row["cylinders"]) == ("'0101", "Division 2: Search", "")
    assert "under later rules" in row["remark"]


def test_an_open_incident_is_kept_up_with(client):
    story = fire(0, {"7": "Ann Lee"}, close=False)
    who = found(client)[0][1]
    story.do(700, "assign", unit="E1", division="Roof", task="Vent")
    story.do(760, "note", text="Roof is open")
    (row,) = rows(client, who)
    assert (row["hazard_zone_min"], row["no_way_out_min"], "still open" in row["remark"]) == ("11.0", "1.0", True)


def test_a_damaged_journal_is_named_until_it_is_mended(client):
    fire(0, {"7": "Ann Lee"})
    line = fire(1, {"7": "Ann Lee"}).incident.lines.get(seq=2)
    Line.objects.filter(id=line.id).update(text="{")
    who = found(client)[0][1]
    assert "2026-0002 cannot be read" in printed(client, who)
    assert "cannot be read" in rows(client, who)[1]["remark"]
    line.save()
    assert minutes(client) == [("Ann Lee", [10, 10])]


def test_nothing_is_given_in_part_each_journal_is_read_once_and_a_damaged_cache_is_made_again(client, monkeypatch):
    for day in range(3):
        fire(day, {"7": "Ann Lee"})
    monkeypatch.setattr(views, "READING_S", 0)
    for _ in range(2):
        answers = [client.get(MEMBERS) for _ in range(4)]
        assert [answer.status_code for answer in answers] == [503, 503, 200, 200]
        assert ("2 of 3" in answers[1].text, answers[1]["Retry-After"]) == (True, "1")
        assert minutes(client) == [("Ann Lee", [10] * 3)]
        (home_dir() / cache.FILE).write_bytes(b"not a database" * 100)
