from datetime import date, time, timedelta

import pytest
from django.urls import reverse

from accountability.roster import changes
from accountability.roster.directory import RosterDirectory
from accountability.roster.models import Change, Company, Rota
from accountability.roster.shifts import duty_day
from tests.support.rosters import crew, load, member

SEAT_TAG = "mac:c2:00:00:00:00:01"
ROSTER = f"""id,name,unit,seat,shift,tag
a1,Ann Li,E1,Nozzle,A,badge:a1
a2,Al Roy,L2,Irons,A,
b1,Bo Ng,E1,Nozzle,B,
d1,Di Fox,E1,,Days,
,(seat),E1,nozzle,,{SEAT_TAG}
"""


@pytest.fixture(autouse=True)
def _shift_a_is_on(db, set_clock):
    set_clock("2026-05-11 09:00")
    load(ROSTER)
    Rota(pk=1, cycle="A,B", first_day=date(2026, 5, 1)).save()


def hours(start=None, end=None):
    return duty_day().span(start and time(start), end and time(end))


def test_the_shift_changes_at_its_hour_and_not_at_midnight(set_clock):
    set_clock("2026-05-12 06:59")
    assert crew("E1") == ["a1", "d1"]
    set_clock("2026-05-12 07:00")
    assert crew("E1") == ["b1", "d1"]


@pytest.mark.parametrize(("night", "length_h"), [("2026-03-08 03:30", 23), ("2026-11-01 03:30", 25)])
def test_a_duty_day_runs_by_the_wall_clock_across_a_clock_change(set_clock, night, length_h):
    set_clock(night)
    day = duty_day()
    assert (day.end.timestamp() - day.start.timestamp(), day.end.hour) == (length_h * 3600, 7)


def test_a_shift_chosen_for_today_lapses_with_the_day(set_clock):
    Rota(pk=1, chosen_day=date(2026, 5, 11), chosen_shift="B").save()
    assert crew("E1") == ["b1", "d1"]
    set_clock("2026-05-12 07:00")
    assert crew("E1") == ["a1", "b1", "d1"]


def test_a_partial_shift_holds_only_for_its_hours_through_the_night(set_clock):
    changes.move(member("a1"), None, "", *hours(22, 2))
    for at, riding in [("11 21:59", True), ("11 22:00", False), ("12 01:59", False), ("12 02:00", True)]:
        set_clock(f"2026-05-{at}")
        assert ("a1" in crew("E1")) == riding


def test_a_swap_exchanges_seats_and_their_tags_and_is_undone_whole():
    directory = RosterDirectory()
    assert directory.owner(SEAT_TAG).id == "a1"
    changes.swap(member("a1"), member("a2"), *hours())
    assert (crew("E1"), crew("L2")) == (["a2", "d1"], ["a1"])
    assert directory.owner(SEAT_TAG).id == "a2"
    assert directory.owner("badge:a1").tags == ("badge:a1",)
    changes.undo(Change.objects.first().group)
    assert (crew("E1"), crew("L2")) == (["a1", "d1"], ["a2"])


def test_a_swap_with_someone_who_is_off_is_a_trade():
    changes.swap(member("b1"), member("a1"), *hours())
    assert crew("E1") == ["b1", "d1"]


def test_the_newest_change_wins_so_nobody_rides_two_companies():
    changes.move(member("b1"), Company.objects.get(unit="E1"), "", *hours())
    changes.move(member("b1"), Company.objects.get(unit="L2"), "", *hours())
    assert (crew("E1"), crew("L2")) == (["a1", "d1"], ["a2", "b1"])


def test_a_seat_tag_counts_for_nobody_when_two_share_the_seat():
    changes.move(member("b1"), Company.objects.get(unit="E1"), "Nozzle", *hours())
    directory = RosterDirectory()
    assert all(SEAT_TAG not in person.tags for person in directory.crew("E1").members)
    assert directory.owner(SEAT_TAG).id == SEAT_TAG


def test_a_change_that_would_mean_nothing_is_refused():
    start, end = hours(7, 8)
    with pytest.raises(changes.ChangeRefused, match="ended at 08:00"):
        changes.move(member("a1"), None, "", start, end)
    with pytest.raises(changes.ChangeRefused, match="both off"):
        changes.swap(member("a1"), member("a2"), start + timedelta(days=1), end + timedelta(days=1))


def recoloured(**names):
    return "id,name,shift\n" + "".join(f"{id},{member(id).name},{shift}\n" for id, shift in names.items())


@pytest.mark.parametrize("cycle", ["", "A,B"])
def test_tapping_a_shift_takes_the_others_off_whatever_they_are_named(client_as, cycle):
    load(recoloured(a1="Red", a2="Red", b1="Blue"))
    Rota(pk=1, cycle=cycle, first_day=date(2026, 5, 1)).save()
    page = client_as("command").post(reverse("roster:choose-shift"), {"shift": "Red"}, follow=True).text
    assert crew("E1") == ["a1", "d1"]
    assert "Also riding: Days" in page
    assert ("Nobody is on shift A or B" in page) == bool(cycle)


def test_the_rotation_follows_an_import_that_renames_its_shifts(set_clock):
    assert ("change", "Shifts", "A → Red, B → Blue") in load(recoloured(a1="Red", a2="Red", b1="Blue")).steps
    assert crew("E1") == ["a1", "d1"]
    set_clock("2026-05-12 07:00")
    assert crew("E1") == ["b1", "d1"]


def test_an_import_that_regroups_the_shifts_warns_that_the_rotation_is_out_of_date():
    notes = " ".join(load(recoloured(a1="Red", a2="Blue", b1="Blue")).notes)
    assert "Nobody is on shift A" in notes
    assert "Shift Red is not in the rotation" in notes


@pytest.mark.parametrize("how", ["by hand", "listed as sick", "left out of the day's staffing"])
def test_going_off_duty_ends_a_trade(how):
    changes.swap(member("b1"), member("a1"), *hours())
    if how == "by hand":
        (sick := member("b1")).off_duty = True
        sick.save()
    elif how == "listed as sick":
        load("id,name,status\nb1,Bo Ng,Sick\n")
    else:
        load("id,name\na1,Ann Li\nd1,Di Fox\n", missing="off-duty")
    assert crew("E1") == ["d1"]


def test_removing_a_company_undoes_its_swaps_whole():
    changes.swap(member("a1"), member("a2"), *hours())
    Company.objects.get(unit="L2").delete()
    assert crew("E1") == ["a1", "d1"]


def test_until_a_morning_hour_means_tomorrow_when_it_is_said_in_the_afternoon(client_as, set_clock):
    set_clock("2026-05-11 15:00")
    client_as("command").post(reverse("roster:change", args=[member("d1").pk]), {"off": "on", "end": "08:00"})
    set_clock("2026-05-12 07:59")
    assert crew("E1") == ["b1"]
    set_clock("2026-05-12 08:00")
    assert crew("E1") == ["b1", "d1"]
