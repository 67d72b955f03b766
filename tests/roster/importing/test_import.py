import pytest
from django.db import IntegrityError, connection

from accountability.roster.directory import RosterDirectory
from accountability.roster.importing import meanings
from accountability.roster.importing.apply import PreviewOutdated, import_reading
from accountability.roster.importing.plan import Plan, Scope
from accountability.roster.models import Agency, Change, Company, Edition, Member, Renaming, Tag
from accountability.roster.reading.result import Choices, RosterRefused
from tests.support.rosters import CLEAN, crew, load, member, reading

pytestmark = pytest.mark.django_db
MAC = "mac:c2:00:00:00:00:12"
HOURS = """id,name,unit,start,end
1,Ann Li,E1,0700,1900
1,Ann Li,L2,7:00 PM,7:00 AM
2,Bo Roy,E1,19:00,07:00
3,Cy Ng,E1,07:00,07:00
"""


def stored():
    return [list(model.objects.order_by("pk").values()) for model in (Agency, Company, Member, Tag, Change, Edition)]


def test_everyone_imported_rides_at_once_whatever_their_shift():
    load("id,name,unit,shift\n1,Ann Li,Engine 1,A\n2,Bo Roy,E-1,B shift\n")
    assert crew("e01") == ["1", "2"]


@pytest.mark.parametrize("data", [CLEAN, HOURS, "id,name,unit,agency,status\n1,Ann Li,E1,Eastlake,VAC\n"])
def test_importing_twice_changes_nothing(data, set_clock):
    set_clock("2026-05-11 09:00")
    load(data)
    before = stored()
    assert load(data, missing="remove", replace_tags=True).summary() == "No changes."
    assert stored() == before


def test_a_preview_stores_nothing_and_shows_what_the_import_then_does():
    load(CLEAN)
    before, changed = stored(), reading(CLEAN.replace("Engineer,E1", "Lt,T3"))
    plan = Plan(changed, Scope())
    assert stored() == before
    assert plan.steps == [
        ("add", "Company T3", ""),
        ("change", "Tomás Peña (0012)", "rank Engineer → Lt; role driver → officer; company E1 → T3"),
    ]
    assert import_reading(changed, Scope(), previewed=plan.digest()).steps == plan.steps
    assert crew("Truck 3") == ["0012"]


def test_an_import_that_would_differ_from_its_preview_is_refused():
    digest = Plan(reading(CLEAN), Scope(missing="remove")).digest()
    Member.objects.create(number="99", name="Added Meanwhile")
    with pytest.raises(PreviewOutdated):
        import_reading(reading(CLEAN), Scope(missing="remove"), previewed=digest)
    assert Member.objects.count() == 1


def test_a_failure_half_way_leaves_nothing():
    with connection.cursor() as cursor:
        cursor.execute("CREATE TRIGGER full BEFORE INSERT ON roster_tag BEGIN SELECT RAISE(ABORT, 'disk full'); END")
    before = stored()
    with pytest.raises(IntegrityError):
        load(CLEAN)
    assert stored() == before


@pytest.mark.parametrize("name", ["Ann Li", "Imani Hale", "Carlos Vasquez", "Imani Vasquez Jr", "Vasquez"])
def test_an_id_that_the_roster_may_have_for_someone_else_is_refused(name):
    load(CLEAN)
    with pytest.raises(RosterRefused, match=rf"row 3: .*{name} here, but Imani Vasquez on the roster"):
        load(f"id,name\n77,New Member\n0011,{name}\n")
    assert Member.objects.count() == 6


@pytest.mark.parametrize("name", ["Imani Vazquez", "Imani R. Vasquez", "Imani Vasquez-Hale", "I. Vasquez"])
def test_a_name_that_is_respelt_or_added_to_is_the_same_member(name):
    load(CLEAN)
    load(f"id,name\n0011,{name}\n")
    assert member("0011").name == name


def test_ids_that_lost_their_zeros_and_names_in_capitals_match_those_stored():
    load(CLEAN)
    assert load("id,name\n11,IMANI VASQUEZ\n12,Tomas Pena\n").steps == []


def test_what_a_file_does_not_say_is_left_alone():
    load(CLEAN)
    load("id,name,unit\n0012,Tomás Peña,L2\n")
    assert RosterDirectory().owner(MAC).role == "driver"
    assert crew("E1") == ["0011", "0013"]


def test_moving_company_gives_up_the_seat():
    load("id,name,unit,seat,tag\n1,Ann Li,E1,Nozzle,\n,(seat),L2,Nozzle,badge:1\n")
    load("id,name,unit\n1,Ann Li,L2\n")
    assert RosterDirectory().crew("L2").members[0].tags == ()


@pytest.mark.parametrize(
    ("back", "missing"),
    [("id,name,status\n0012,Tomás Peña,On duty\n", "keep"), ("id,name\n0012,Tomás Peña\n", "off-duty")],
)
def test_off_duty_leaves_the_riding_list_and_keeps_the_tag_until_a_file_says_who_works(back, missing):
    load(CLEAN)
    load("id,name,unit\n0012,Tomás Peña,Vacation\n")
    assert "0012" not in crew("E1")
    assert RosterDirectory().owner(MAC).id == "0012"
    assert load(CLEAN).notes == ["The file has no duty column, so these stay off duty: Tomás Peña (0012)."]
    assert "0012" not in crew("E1")
    load(back, missing=missing)
    assert "0012" in crew("E1")


@pytest.mark.parametrize(("missing", "riding", "kept"), [("keep", 3, 6), ("off-duty", 1, 6), ("remove", 1, 1)])
def test_members_who_are_not_in_the_file_are_kept_unless_asked(missing, riding, kept):
    load(CLEAN)
    plan = load("id,name,unit\n0011,Imani Vasquez,E1\n", missing=missing)
    assert (len(crew("E1")), Member.objects.count(), Tag.objects.count()) == (riding, kept, 5)
    assert "Tomás Peña" in str(plan.steps + plan.notes)


def test_a_reissued_tag_moves_and_says_from_whom():
    load(CLEAN)
    plan = load(f"id,name,tag\n0022,Caleb D'Amato,{MAC}\n")
    assert plan.steps[0].detail == f"tag {MAC} (was Tomás Peña (0012))"
    assert RosterDirectory().owner(MAC).id == "0022"


def test_unlisted_tags_become_spares_only_when_asked_and_the_file_has_tags():
    load(CLEAN)
    assert MAC in load("id,name,tag\n0012,Tomás Peña,badge:1\n").notes[-1]
    load("id,name\n0012,Tomás Peña\n", replace_tags=True)
    assert member("0012").tags.count() == 2
    load("id,name,tag\n0012,Tomás Peña,badge:1\n", replace_tags=True)
    assert Tag.objects.get(identifier=MAC).holder == "spare"


def test_hours_in_a_file_are_partial_shifts(set_clock):
    set_clock("2026-05-11 09:00")
    load(HOURS)
    assert (crew("E1"), crew("L2")) == (["1", "3"], [])
    set_clock("2026-05-12 02:00")
    assert (crew("E1"), crew("L2")) == (["2", "3"], ["1"])


def test_a_staffing_systems_dated_hours_keep_their_zone(set_clock):
    set_clock("2026-05-11 09:00")
    load("id,name,unit,StaffingStartDt,StaffingEndDt\n1,Ann Li,E1,2026-05-11T08:00-04:00,2026-05-11T13:00-04:00\n")
    set_clock("2026-05-11 11:59")
    assert crew("E1") == ["1"]
    set_clock("2026-05-11 12:00")
    assert crew("E1") == []


def test_two_companies_at_one_time_are_refused(set_clock):
    set_clock("2026-05-11 09:00")
    with pytest.raises(RosterRefused, match="two companies at once"):
        load(HOURS.replace("7:00 PM", "6:00 PM"))


def test_answers_are_remembered_but_not_positions_or_columns_left_out():
    choices = Choices(columns={"kennung": "id", "column 2": "name", "tag": "ignore"}, ranks={"sgt": "driver"})
    import_reading(reading(CLEAN), Scope(), choices)
    assert meanings.recall(Choices()) == Choices(columns={"kennung": "id"}, ranks={"sgt": "driver"})


def test_a_change_of_name_or_id_is_kept_for_the_members_history():
    load(CLEAN)
    load("id,name\n0011,Imani Vasquez-Hale\n9,Ann Li\n")
    (edited := member("0011")).save()
    edited.number = "11A"
    edited.save()
    edited.delete()
    assert list(Renaming.objects.order_by("pk").values_list("old_number", "old_name", "number", "name")) == [
        ("0011", "Imani Vasquez", "0011", "Imani Vasquez-Hale"),
        ("0011", "Imani Vasquez-Hale", "11A", "Imani Vasquez-Hale"),
    ]
