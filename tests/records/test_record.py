import pytest

from accountability.core.events import TagPlaced
from accountability.records.record import read_record
from tests.records.story import E1, Story, tag


@pytest.fixture
def story(db):
    story = Story()
    story.arrive(5, "E1", E1)
    return story


def tag_placed(story, t, member, place, at=None):
    story.record(t, TagPlaced(tag(member), place, at or t, 0, "Side C", "portal", ""))


def test_each_par_has_its_outcome_and_duration(record):
    assert [(par.title, par.state, par.duration_s, par.filled_s) for par in record.pars] == [
        ("PAR 1: Tactical Withdrawal", "replaced", 20, None),
        ("PAR 2: Emergency Evacuation", "incomplete", 135, None),
        ("PAR 3: during the Emergency Evacuation", "complete", 20, 18),
    ]
    assert record.pars[0].tally == "4 waiting"


def test_a_par_keeps_each_members_evidence_as_it_stood_though_the_missing_one_was_later_found(record):
    members = {member.result.id: member for member in record.pars[1].members}
    assert next(iter(members)) == "103"
    assert members["103"].result.status == "unaccounted"
    assert members["103"].evidence.startswith("mayday; last known: Division 2; in by Side A")
    assert (members["102"].result.status, members["102"].evidence) == ("seen", "tag outside at Side A")
    assert (members["101"].evidence, members["101"].result.at) == ("confirmed by name", 250)
    assert 216 < members["101"].seen_at < 230
    assert (members["901"].evidence, members["901"].seen_at) == ("checked in at the command post", None)


def test_a_wrong_head_count_is_kept_with_position_and_status(record):
    report = record.pars[1].reports[1]
    assert (report.subject, report.count, report.position, report.status) == (
        "E1",
        "3 of 4 (wrong)",
        "Side A",
        "One short",
    )


def test_a_mistaken_tap_stays_in_the_timeline_as_undone(record):
    (mistake,) = [line for line in record.lines if line.kind == "confirmed" and E1["103"] in line.text]
    assert (mistake.t, mistake.undone_by.t) == (260, 262)


def test_a_mayday_has_what_was_known_and_how_it_ended(record):
    (mayday,) = record.maydays
    assert (mayday.who, mayday.state, mayday.duration_s) == (f"{E1['103']} (E1)", "resolved", 100)
    assert [line.t for line in mayday.lines] == [325, 330, 332, 425]
    assert mayday.fields[-1] == {"label": "Resources needed", "value": "Air and a saw"}


def test_checklists_show_ticked_undone_and_untouched_steps(record):
    steps = next(c for c in record.checklists if c.title == "Emergency Evacuation").steps
    assert (steps["order-2/announce"].after_s, steps["order-2/announce"].done.by) == (4, "Dana")
    assert (steps["order-2/horn"].done, steps["order-2/horn"].not_done) == (None, "tick undone")
    assert steps["order-2/tone"].not_done == "not ticked"


def test_an_outage_runs_from_the_last_word_of_health_to_the_next(record):
    (outage,) = record.outages
    assert (outage.receiver, outage.post, outage.ending) == ("a-out", "Side A", "working again")
    assert (outage.since, outage.until) == pytest.approx((100, 130), abs=1)


def test_time_inside_runs_from_being_sent_to_the_way_out_and_a_released_crew_is_still_listed(record):
    inside_s = {person.id: person.inside_s for person in record.people}
    assert inside_s == pytest.approx(
        {"101": 209, "102": 209, "007": 209, "103": 399, "201": 77, "202": 77, "901": 0}, abs=3
    )
    trapped = next(person for person in record.people if person.id == "103")
    assert [(span.since, span.until) for span in trapped.spans if span.kind == "unaccounted"] == [(320, 425)]


def test_an_outage_that_never_ends_is_not_given_a_recovery(story):
    story.deaf = {"rehab", "post"}
    story.do(6, "receiver", id="rehab", role="zone", post="Rehab")
    story.do(6, "receiver", id="post", role="command_post", post="Command")
    story.do(10, "remove_receiver", id="post")
    assert [outage.ending for outage in read_record(story.incident).outages] == ["still down", "removed"]
    story.do(12, "close")
    assert read_record(story.incident).outages[0].ending == "down at the close"


def test_an_open_par_shows_everyone_as_they_stand(story):
    story.do(10, "order", kind="evacuation")
    story.do(20, "confirm", member="101")
    story.until(200)
    (par,) = read_record(story.incident).pars
    assert (par.outcome, par.duration_s, par.tally) == ("still open", None, "1 confirmed, 3 unaccounted")


def test_going_back_in_after_a_complete_par_is_on_that_pars_sheet(story):
    story.do(10, "order", kind="evacuation")
    tag_placed(story, 15, "102", "outside")
    story.do(20, "report", unit="E1", count=4)
    story.do(21, "complete")
    tag_placed(story, 30, "102", "inside")
    (line,) = read_record(story.incident).pars[0].afterwards
    assert line.grave
    assert f"{E1['102']} (E1) inside" in line.text


def test_late_evidence_is_charted_when_it_was_heard_and_replayed_when_it_was_known(story, get):
    tag_placed(story, 100, "101", "inside", at=40)
    record = read_record(story.incident)
    assert record.people[0].spans[0].since == 40
    assert record.lines[-1].late
    assert ["place inside" in get(story.incident, "replay", t=t).text for t in (99, 100)] == [False, True]


def test_an_undone_resolution_leaves_the_mayday_standing_and_an_undone_call_says_so(story):
    story.do(10, "mayday", member="101")
    story.do(12, "undo", entry=story.do(11, "resolve_mayday", member="101", outcome="Found"))
    story.do(14, "undo", entry=story.do(13, "mayday"))
    maydays = read_record(story.incident).maydays
    assert [(mayday.state, mayday.duration_s) for mayday in maydays] == [("still standing", None), ("undone", 1)]


def test_a_garbled_mayday_takes_the_name_given_later(story):
    story.do(10, "mayday")
    story.do(20, "update_mayday", mayday=story.scene.board(10)["maydays"][0]["id"], member="102")
    (mayday,) = read_record(story.incident).maydays
    assert (mayday.who, mayday.declared.t, mayday.fields[2]["value"]) == (f"{E1['102']} (E1)", 10, E1["102"])
