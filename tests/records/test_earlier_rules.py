"""Journals that release 0.1.0 wrote."""

import json

import pytest

from accountability.core import events
from accountability.records.record import read_record
from tests.records.story import EVENING, Story


def test_its_entries_hashes_and_results_are_as_stored(released, get, rows_of):
    lines = list(released.lines.order_by("seq").values_list("text", "hash"))
    assert get(released, "journal.jsonl").text.splitlines() == [f'{text[:-1]},"hash":"{h}"}}' for text, h in lines]
    assert [row["hash"] for row in rows_of(released, "timeline.csv")] == [h for _, h in lines]
    (ended,) = [json.loads(text) for text, _ in lines if '"par_ended"' in text]
    columns = ("name", "status", "place", "evidence")
    assert sorted([row[c] for c in columns] for row in rows_of(released, "pars.csv")) == sorted(
        [result[c] for c in columns] for result in ended["results"]
    )
    assert (read_record(released).problems, read_record(released).pars[0].outcome) == ([], "complete")


def test_its_record_and_replay_say_that_they_are_drawn_under_later_rules(released, get, pages_of):
    def texts(incident):
        pdfs = [pages_of(incident, name)[0] for name in ("par-report.pdf", "ics-211.pdf", "ics-214.pdf")]
        return [get(incident).text, get(incident, "replay", t=1).text, *pdfs]

    assert all("under later rules" in text for text in texts(released))
    assert not any("later rules" in text for text in texts(Story(at=EVENING.replace(year=2001)).incident))


@pytest.mark.parametrize("place", [None, "unknown"])
def test_a_stint_left_open_stops_at_the_release_or_the_close_and_is_an_upper_limit(db, get, place):
    story = Story(format=1)
    for unit, id in (("E1", "1"), ("L2", "2")):
        story.untagged(5, unit, {id: f"Member {id}"})
        story.do(5, "assign", unit=unit, division="Division 1", task="Search")
        if place:
            story.record(5, events.PlacedByHand(id, place))
    story.record(65, events.Released("E1", ("1",)))
    story.untagged(300, "E1", {"1": "Member 1"})
    story.record(605, events.Closed())
    record = read_record(story.incident)
    assert [(p.hazard_zone, p.inside_s, p.no_way_out_s, p.cylinders) for p in record.people] == [
        ("up to 1 min 00 s", 60, 60, None),
        ("up to 10 min 00 s", 600, 600, None),
    ]
    assert [p.stints[0].ended_by for p in record.people] == ["release", "close"]
    assert "the close: no way out was recorded" in get(story.incident).text


def test_a_tick_is_kept_though_later_rules_would_not_have_shown_its_step(db):
    story = Story(format=1)
    story.record(9, events.StepTicked("missing-1/search", "Member unaccounted", "Command", "Search for them"))
    (checklist,) = read_record(story.incident).checklists
    assert (checklist.title, checklist.steps["missing-1/search"].done.t) == ("Member unaccounted", 9)
