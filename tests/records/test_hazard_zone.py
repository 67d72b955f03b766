"""Time in the hazard zone: how long, on what evidence, and what ended it."""

import pytest

from accountability.core import events
from accountability.records.record import read_record
from tests.records.story import E1, Story, tag


@pytest.fixture
def story(db):
    """A crew with no tags is sent in at 60 s. Its driver stays at the pump."""
    story = Story()
    story.untagged(5, "E1", {"1": "Ann Lee", "2": "Bo Diaz", "3": "Cy Park"}, driver="3")
    story.do(60, "assign", unit="E1", division="Division 2", task="Search")
    return story


def person(story, id):
    (found,) = [person for person in read_record(story.incident).people if person.id == id]
    return found


def stints(story, id):
    return [(s.since, s.until, s.work, s.basis, s.ending) for s in person(story, id).stints]


def test_a_crew_with_no_tags_has_its_time_on_the_page_on_paper_and_in_csv(story, get, pages_of, rows_of):
    story.do(300, "assign", unit="E1", division="Roof", task="Vent", building="Barn")
    story.do(660, "assign", unit="E1", division="Rehab", task="Rest")
    story.do(700, "close")
    assert stints(story, "1") == [
        (60, 300, "Division 2: Search", "assignment", "assignment: moved to Barn, Roof"),
        (300, 660, "Barn, Roof: Vent", "assignment", "a person's word: sent to Rehab"),
    ]
    people = rows_of(story.incident, "people.csv")
    assert [(row["inside_s"], row["hazard_zone_s"], row["rests_on"], row["cylinders"]) for row in people] == [
        *[("600", "600", "assignment", "1")] * 2,
        ("0", "0", "", "0"),
    ]
    columns = ("was", "duration_s", "rests_on", "ended_by", "stint", "building", "task")
    assert [tuple(map(row.get, columns)) for row in rows_of(story.incident, "places.csv")[:3]] == [
        ("inside", "240", "assignment", "assignment", "1", "", "Search"),
        ("inside", "360", "assignment", "word", "2", "Barn", "Vent"),
        ("outside", "40", "word", "close", "", "", ""),
    ]
    page = get(story.incident).text
    assert page.count('<rect class="inside by-assignment"') == 4
    assert "Barn, Roof: Vent. Rests on assignment. Ended by a person&#x27;s word: sent to Rehab" in page
    assert "6 min 00 s assignment a person's word: sent to Rehab" in pages_of(story.incident, "par-report.pdf")[0]
    assert "10 min 00 s assignment 1 no tag" in pages_of(story.incident, "ics-211.pdf")[0]


def test_released_columns_keep_their_names_and_places(story, rows_of):
    story.do(70, "par")
    released = {
        "timeline": "entry time elapsed_s happened server_clock by event text undone_by_entry hash",
        "pars": "par order opened ended duration_s state member_id name unit division status place evidence "
        "evidence_time seen_by_tag last_hash",
        "people": "member_id name role unit agency arrived released inside_s tags remark last_hash",
        "places": "member_id name unit was from to duration_s began ended last_hash",
    }
    for name, columns in released.items():
        assert " ".join(rows_of(story.incident, f"{name}.csv")[0]).startswith(f"{columns} ")


def test_a_tag_that_bears_out_an_assignment_is_named_beside_it(record):
    (stint,) = record.people[0].stints
    assert (stint.basis, stint.ending) == ("assignment and tag", "tag: out by Side A")


def test_someone_placed_inside_by_hand_rests_on_that_word_and_an_unknown_place_is_no_way_out(story):
    story.do(100, "place", member="3", place="inside")
    story.do(130, "place", member="3", place="unknown")
    story.do(160, "check_in", member="3")
    assert stints(story, "3") == [
        (100, 160, "Not assigned there", "a person's word", "a person's word: checked in at the command post")
    ]


def test_a_way_out_that_was_taken_back_leaves_no_hole(db):
    story = Story()
    story.arrive(5, "E1", E1)
    story.do(10, "assign", unit="E1", division="Roof", task="Vent")
    story.record(100, events.TagPlaced(tag("101"), "outside", 100, 99, "Rehab", "zone", "", "loud", (0, 98)))
    assert story.scene.incident.members["101"].now.place == "outside"
    story.record(112, events.TagFellSilent("101"))
    story.do(200, "place", member="101", place="outside")
    assert (person(story, "101").hazard_zone_s, person(story, "101").inside_s) == (190, 190)


def test_late_and_undone_taps_count_as_they_really_happened(story):
    story.do(200, "undo", entry=story.do(190, "assign", unit="E1", division="Rehab", task="Rest"))
    story.do(500, "assign", unit="E1", division="Staging", task="Wait", made_at=360)
    assert person(story, "1").hazard_zone_s == 300


def test_time_away_is_not_counted_for_someone_who_was_released_and_came_back(story):
    story.do(120, "release", unit="E1", count=3)
    story.untagged(1000, "E1", {"1": "Ann Lee"})
    story.do(1060, "assign", unit="E1", division="Division 1", task="Overhaul", fresh_air=True)
    story.do(1180, "release", unit="E1", count=1)
    back = person(story, "1")
    assert (back.hazard_zone_s, back.no_way_out_s, back.cylinders, back.released_at) == (180, 0, 2, 1180)
    assert back.absences == ["released at 03/14 23:57:00, back at 03/15 00:11:40"]
    assert not [span for span in back.spans if span.since < 1000 and span.until > 120]
    check_ins = read_record(story.incident).check_ins
    assert [(c.count, c.assignment) for c in check_ins] == [(3, "Division 2: Search"), (1, "Division 1: Overhaul")]


def test_hospital_ends_the_stint_and_the_mayday(story):
    story.do(100, "mayday", member="2")
    story.do(160, "transport", member="2", to="Mercy Hospital")
    assert stints(story, "2")[0][1::3] == (160, "a person's word: taken to Mercy Hospital")
    assert person(story, "2").notes == "no tag; taken to Mercy Hospital at 23:57:40"
    assert [(mayday.state, mayday.duration_s) for mayday in read_record(story.incident).maydays] == [("resolved", 60)]


def test_a_volunteer_is_checked_in_and_keeps_their_own_agency_in_another_company(story):
    story.do(100, "arrive", members=[{"id": "v7", "name": "Di Volk"}], agency="Riverton")
    story.do(110, "move", members=["v7"], unit="E1")
    story.do(170, "assign", unit="E1", division="Rehab", task="Rest")
    assert (person(story, "v7").agency, person(story, "v7").hazard_zone_s) == ("Riverton", 60)
    check_in = read_record(story.incident).check_ins[1]
    assert (check_in.unit, check_in.count, check_in.assignment) == ("Di Volk", 1, "Division 2: Search")


def test_work_without_breathing_apparatus_uses_no_cylinder(story):
    story.do(70, "assign", unit="E1", members=["3"], division="Roof", task="Tarp", on_air=False)
    story.do(130, "place", member="3", place="outside")
    assert (person(story, "3").hazard_zone_s, person(story, "3").cylinders) == (60, 0)
