"""Ordinary acts that must not put the wrong people, companies or counts in the record."""

import pytest

from accountability.records.record import read_record
from tests.records.story import Story

FIRE_FLOOR = {"division": "Division 2", "task": "Attack", "zone": "hazard"}


@pytest.fixture
def story(db):
    story = Story()
    crew = [{"id": "1", "name": "Ann Li", "role": "officer"}, {"id": "2", "name": "Bo Roy"}]
    story.do(10, "arrive", unit="E1", members=crew)
    story.untagged(20, "L2", {"3": "Cy Ng"})
    return story


def history_of(client_as, name):
    chief = client_as("command")
    link = chief.get("/records/members/", {"q": name}).context["page"][0].query
    return chief.get(f"/records/members/history?{link}").text


def test_a_rider_who_was_replaced_is_in_no_list_and_leads_nothing(story, pages_of, rows_of, get):
    story.do(25, "par")
    story.do(26, "report", unit="E1", count=2, zone="outside")
    story.do(27, "par")
    story.do(30, "arrive", unit="E1", members=[{"id": "9", "name": "Di Fox", "role": "officer"}], replaces="1")
    record = read_record(story.incident)
    assert [(c.t, c.unit, c.leader, c.count) for c in record.check_ins] == [(10, "E1", "Di Fox", 2), (20, "L2", "", 1)]
    assert [(p.name, p.on_scene_at) for p in record.people] == [("Bo Roy", 10), ("Di Fox", 10), ("Cy Ng", 20)]
    assert "Ann Li" not in " ".join(pages_of(story.incident, "ics-211.pdf"))
    assert "Ann Li" not in pages_of(story.incident, "ics-214.pdf", unit="E1")[0].partition("7. Activity")[0]
    assert "Ann Li [was not there]" in [row["name"] for row in rows_of(story.incident, "pars.csv")]
    assert "<dt>People</dt><dd>3</dd>" in get(story.incident).text


def test_work_is_credited_to_the_company_that_the_member_was_in_at_the_time(story, rows_of, pages_of, client_as):
    story.do(60, "assign", unit="E1", **FIRE_FLOOR)
    story.do(60, "assign", unit="L2", **FIRE_FLOOR)
    story.do(300, "move", member="2", unit="L2")
    story.until(360)
    story.do(360, "note", text="Still at work")
    bo = [row for row in rows_of(story.incident, "places.csv") if row["name"] == "Bo Roy"]
    assert [row["unit"] for row in bo] == ["E1", "L2"]
    assert float(bo[0]["duration_s"]) == 240
    assert [(c.unit, c.stint.since) for c in read_record(story.incident).crews if "Bo Roy" in c.names] == [
        ("E1", 60),
        ("L2", 300),
    ]
    for unit in ("E1", "L2"):
        assert "Bo Roy firefighter E1, then L2" in pages_of(story.incident, "ics-214.pdf", unit=unit)[0]
    assert "Division 2: Attack (with E1)" in history_of(client_as, "Bo Roy")


def test_an_incomplete_par_lists_the_report_that_later_accounted_for_the_missing(story, pages_of):
    story.do(60, "assign", unit="E1", **FIRE_FLOOR)
    story.do(100, "order", kind="evacuation")
    story.do(110, "report", unit="L2", count=1, zone="outside")
    story.do(300, "close_par", reason="E1 is silent")
    story.do(310, "report", unit="L2", count=1, zone="outside")
    found = story.do(320, "report", unit="E1", count=2, zone="outside")
    story.do(400, "report", unit="E1", count=2, zone="outside")
    assert [line.seq for line in read_record(story.incident).pars[0].afterwards] == [found]
    assert "E1 reports 2 of 2" in " ".join(pages_of(story.incident, "par-1.pdf")).partition("Afterwards")[2]


def test_the_replay_keeps_a_finished_pars_count_after_a_release(story, get):
    story.do(30, "par")
    story.do(31, "report", unit="E1", count=2, zone="outside")
    story.do(32, "report", unit="L2", count=1, zone="outside")
    story.do(33, "complete")
    story.do(40, "release", unit="E1")
    assert "It ended with 3 confirmed." in get(story.incident, "replay", t=40).text


def test_the_activity_log_takes_all_that_the_timelines_form_sends(fire, pages_of):
    assert "Tag of" not in " ".join(pages_of(fire, "ics-214.pdf", unit=""))
    for unit in ("", "E1"):
        assert "Tag of" in " ".join(pages_of(fire, "ics-214.pdf", unit=unit, tags="on"))


def test_a_members_history_has_their_own_mayday_and_no_one_elses(story, client_as):
    story.do(60, "mayday", member="2")
    story.do(90, "resolve_mayday", member="2", outcome="Walked out", out=True)
    assert "Mayday at 23:56:00: Walked out" in history_of(client_as, "Bo Roy")
    assert "Mayday" not in history_of(client_as, "Ann Li")


def test_time_indoors_is_apart_from_the_hazard_zone_and_both_count_from_when_the_crew_got_there(story, get):
    story.do(60, "assign", unit="E1", division="Lobby", zone="indoors")
    story.do(300, "assign", unit="E1", since_s=60, **FIRE_FLOOR)
    story.do(600, "assign", unit="E1", division="Rehab", zone="outside", count=2)
    ann = read_record(story.incident).people[0]
    assert (ann.indoors_s, ann.hazard_zone_s, ann.inside_s, ann.cylinders) == (180, 360, 540, 1)
    hazard_zone, _, indoors = get(story.incident).text.partition('id="stints"')[2].partition("Time indoors")
    assert "Lobby" not in hazard_zone
    assert "Lobby" in indoors.partition("</section>")[0]


def test_a_company_is_present_from_when_it_came_and_not_from_when_it_was_paged(story):
    story.untagged(30, "E5", {"5": "Ed Oak"}, zone="away")
    story.untagged(30, "E6", {"6": "Flo Ash"}, zone="away")
    story.do(200, "arrive", unit="E5")
    record = read_record(story.incident)
    assert [(c.unit, c.t, c.assignment) for c in record.check_ins][2:] == [("E5", 200, "")]
    assert [p.name for p in record.people if p not in record.present] == ["Flo Ash"]
