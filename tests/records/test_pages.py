import re
from datetime import timedelta

import pytest
from django.test import Client

from accountability.access.roles import Role
from accountability.records import views
from accountability.records.replay import moment
from accountability.storage.journal.models import Incident, Line
from tests.records.story import E1, EVENING, Story


@pytest.fixture
def find(client_as):
    for name, address, days in (("Barn", "4 Łódź Rd.", -30), ("House fire", "12 Elm Street", 0), ("100%", "", 10)):
        Story(name=name, address=address, at=EVENING + timedelta(days=days)).do(600, "close")
    client = client_as(Role.VIEWER)
    return lambda **query: client.get("/records/", query)


@pytest.mark.parametrize(
    ("query", "numbers"),
    [
        ({}, [3, 2, 1]),
        ({"q": "2026-0002"}, [2]),
        ({"q": "26-3"}, [3]),
        ({"number": "2026-0002"}, [2]),
        ({"number": "2026"}, []),
        ({"q": "ELM st., 12"}, [2]),
        ({"q": "lodz"}, [1]),
        ({"q": "%"}, [3]),
        ({"q": "3/14/2026"}, [2]),
        ({"q": "elm barn"}, []),
        ({"since": "2026-03-14", "until": "2026-03-14"}, [2]),
        ({"since": "2026-03-15", "until": "2026-03-15"}, [2]),
        ({"since": "2026-03-16"}, [3]),
        ({"until": "2026-03-13"}, [1]),
        ({"since": "0001-01-01", "until": "9999-12-31"}, [3, 2, 1]),
    ],
    ids=str,
)
def test_incidents_are_found_by_number_address_and_any_local_day_they_were_open(find, query, numbers):
    assert [int(n) for n in re.findall(r"<b>2026-(\d+)</b>", find(**query).text)] == numbers


def test_an_incident_is_fetched_by_its_number(fire, get, client_as):
    client = client_as(Role.VIEWER)
    assert client.get(f"/records/{fire.number}/people.csv").content == get(fire, "people.csv").content
    assert [client.get(f"/records/{number}/").status_code for number in (fire.number, "2026-0002")] == [200, 404]


def test_an_unknown_parameter_is_not_taken_for_all(fire, get, client_as):
    answers = [client_as(Role.VIEWER).get("/records/?from=2026-03-01"), get(fire, "ics-214.pdf", company="E1")]
    assert [answer.status_code for answer in answers] == [400, 400]
    assert "'company' here. This address takes unit, tags." in answers[1].text


def test_a_practice_is_not_among_the_records(find):
    Incident.objects.filter(name="Barn").update(practice=True)
    assert "Barn" not in find().text


def test_a_bad_date_is_named(find):
    assert "Enter a valid date" in find(since="2026-02-30").text
    assert "before the first date" in find(since="2026-03-02", until="2026-03-01").text


def test_paging_keeps_the_search(find, monkeypatch):
    monkeypatch.setattr(views, "INCIDENTS_A_PAGE", 2)
    assert "?q=2026&amp;page=2" in find(q="2026").text
    assert "Barn" in find(q="2026", page=2).text


def test_the_page_escapes_names_and_shows_the_hash(fire, get):
    page = get(fire).text
    assert "<b>Chief" not in page + get(fire, "replay", t=300).text
    assert "&lt;b&gt;Chief" in page
    assert f"verified. Last hash: <code>{fire.head}" in page
    assert "undone at 03/14 23:59:22" in page


def test_the_timeline_can_show_one_company_with_its_tags(fire, get):
    def timeline(**query):
        return get(fire, **query).text.split('id="timeline"')[1]

    assert "Tag of" not in timeline()
    ladder = timeline(unit="L2", tags="on")
    assert "Tag of Seán" in ladder
    assert "Tag of Nguy" not in ladder


def test_the_replay_is_the_live_board_whichever_way_it_is_dragged(db):
    story, live = Story(), {}
    story.arrive(5, "E1", E1)
    for t, command in ((10, {"do": "order", "kind": "evacuation"}), (140, {"do": "mayday", "member": "102"})):
        story.do(t, command.pop("do"), **command)
        live[t] = story.scene.board(t)
        assert moment(story.incident, t).board == live[t]
    other = Story(name="Another")
    for t in (10, 140, 140, 10):
        assert moment(story.incident, t).board == live[t]
    assert moment(other.incident, 0).board["name"] == "Another"
    assert moment(story.incident, 9.9).board["order"] is None
    assert (moment(story.incident, 10).earlier_t, moment(story.incident, 10).later_t) == (5, 140)


def test_the_replay_shows_a_tap_until_it_was_undone(fire):
    def status(t):
        return next(member["status"] for member in moment(fire, t).board["members"] if member["id"] == "103")

    assert [status(t) for t in (259, 261, 263, 321, 426)] == [
        "waiting",
        "confirmed",
        "waiting",
        "unaccounted",
        "confirmed",
    ]


def test_a_moment_beyond_the_incident_is_its_nearest_end_and_nonsense_is_refused(fire, get):
    assert (moment(fire, -5).t, moment(fire, 1e300).t) == (0, 500)
    assert {get(fire, "replay", t=t).status_code for t in ("", "noon", "nan", "inf")} == {400}


def test_an_altered_journal_is_flagged_on_the_page_and_on_paper(fire, get, pages_of):
    line = fire.lines.get(text__contains="spongy")
    Line.objects.filter(id=line.id).update(text=line.text.replace("spongy", "sound"))
    assert f"Entry {line.seq} was altered" in get(fire).text
    pages = pages_of(fire, "par-report.pdf")
    assert "THIS JOURNAL HAS BEEN CHANGED" in pages[0]
    assert all("FAILS VERIFICATION" in page for page in pages)


@pytest.mark.parametrize("damage", ["missing", "unknown member"])
def test_a_journal_too_damaged_to_follow_says_so_and_still_downloads(fire, get, damage):
    line = fire.lines.get(text__contains='"checked_in"')
    if damage == "missing":
        line.delete()
    else:
        Line.objects.filter(id=line.id).update(text=line.text.replace('"901"', '"902"'))
    for path in ("", "par-report.pdf", "people.csv", "replay"):
        response = get(fire, path, **({"t": 400} if path == "replay" else {}))
        assert (response.status_code, f"ntry {line.seq} " in response.text) == (409, True)
    assert get(fire, "journal.jsonl").status_code == 200


def test_only_command_and_viewers_read_records(db, client_as):
    path = f"/records/{Story().incident.id}/people.csv"
    assert [client_as(role).get(path).status_code for role in (Role.COMMAND, Role.CHECK_IN)] == [200, 403]
    assert Client().get(path).status_code in (302, 401)
    assert client_as(Role.VIEWER).get(f"/records/{10**30}/").status_code == 404
