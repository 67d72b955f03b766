from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from accountability.records.chart import chart
from accountability.records.record import read_record
from accountability.records.times import Times, duration
from tests.records.story import Story

FALL_BACK = datetime(2026, 11, 1, 6, 30, tzinfo=UTC)  # 01:30 in Chicago, the first time


def test_an_incident_within_one_day_shows_the_bare_time():
    times = Times(datetime(2026, 7, 4, 19, 5, tzinfo=UTC), "America/Chicago", 600)
    assert (times.short(1), times.full(1)) == ("14:05:01", "2026-07-04 14:05:01 CDT")


def test_times_carry_their_date_once_midnight_passes():
    times = Times(datetime(2027, 1, 1, 5, 59, tzinfo=UTC), "America/Chicago", 600)
    assert [times.short(t) for t in (59, 60)] == ["12/31 23:59:59", "01/01 00:00:00"]


@pytest.mark.parametrize("opened", [FALL_BACK, FALL_BACK.astimezone(ZoneInfo("America/Chicago"))])
def test_the_repeated_hour_is_told_apart_by_its_zone(opened):
    times = Times(opened, "America/Chicago", 3600)
    assert [times.short(t) for t in (0, 3600)] == ["01:30:00 CDT", "01:30:00 CST"]
    assert times.iso(3600) == "2026-11-01T01:30:00-06:00"
    assert "CDT (UTC-05:00), then CST (UTC-06:00)" in times.note()


def test_the_skipped_hour_is_skipped():
    times = Times(datetime(2026, 3, 8, 7, 59, tzinfo=UTC), "America/Chicago", 120)
    assert [times.short(t) for t in (0, 60)] == ["01:59:00 CST", "03:00:00 CDT"]


def test_a_zone_without_letters_is_named_by_its_offset():
    assert Times(FALL_BACK, "America/Sao_Paulo", 1).full(0) == "2026-11-01 03:30:00 UTC-03"


def test_durations_have_units():
    assert [duration(s) for s in (0, 59.6, 135, 90_061)] == ["0 s", "1 min 00 s", "2 min 15 s", "25 h 01 min 01 s"]


def test_a_par_across_a_clock_change_keeps_its_true_duration(db):
    story = Story(at=FALL_BACK)
    story.do(1740, "par")
    story.do(1860, "complete")
    story.do(3600, "close")
    record = read_record(story.incident)
    assert record.pars[0].duration_s == 120
    assert record.clock_steps() == []
    assert [(tick.label, tick.below) for tick in chart(record).ticks][1:3] == [("01:50", "CDT"), ("01:00", "CST")]


def test_a_step_of_the_servers_clock_is_disclosed_once_and_moves_no_time(db, pages_of):
    story = Story()
    story.opened_at += timedelta(hours=2)
    story.do(60, "note", text="Clock set")
    story.do(70, "close")
    record = read_record(story.incident)
    (note,) = record.clock_steps()
    assert "forward by 2 h 00 min 00 s before entry 2" in note
    assert record.times.short(70) == "23:56:10"
    assert note in pages_of(story.incident, "ics-214.pdf")[0]
