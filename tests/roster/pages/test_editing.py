"""The pages for members, companies, shifts and the riding list."""

import pytest

from accountability.roster.models import Agency, Change, Company, Member, Tag
from tests.support.rosters import CLEAN, crew, load, member


@pytest.fixture
def admin(client_as, set_clock):
    set_clock("2026-05-11 09:00")
    load(CLEAN)
    return client_as("administrator")


def company(unit):
    return Company.objects.get(unit=unit)


def test_a_typed_member_is_read_as_an_imported_one_is(admin):
    typed = {"number": " 0050 ", "name": "Hale, Otis", "rank": "Lt.", "company": company("L2").pk, "shift": "b shift"}
    assert admin.post("/roster/members/new", typed).status_code == 302
    assert Member.objects.filter(number="0050", name="Otis Hale", role="officer", shift="B").exists()


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"number": "0011"}, "Another member has this id"),
        ({"number": "11", "name": "Imani Vasquez"}, "already on the roster"),
        ({"rank": "Cook"}, "Choose the role"),
        ({"name": "Vacant"}, "not a person"),
        ({"name": "\0"}, "required"),
        ({"seat": "Vacation"}, "off duty"),
    ],
)
def test_a_mistake_in_a_member_is_named_and_what_was_typed_is_kept(admin, typed, said):
    page = admin.post("/roster/members/new", {"number": "50", "name": "Otis Hale", "shift": "Q"} | typed).text
    assert said in page
    assert 'value="Q"' in page
    assert Member.objects.count() == 6


def test_a_promotion_changes_the_role(admin):
    edited = {"number": "0013", "name": "Caleb D'Amato", "rank": "Captain", "role": "firefighter"}
    admin.post(f"/roster/members/{member('0013').pk}", edited)
    assert member("0013").role == "officer"


def test_removing_a_member_or_a_company_loses_nothing_else(admin):
    admin.post(f"/roster/members/{member('0011').pk}", {"remove": "on"})
    admin.post(f"/roster/companies/{company('L2').pk}", {"remove": "on"})
    assert (Member.objects.count(), Tag.objects.count(), Tag.objects.filter(member=None).count()) == (5, 5, 1)
    assert "No company" in admin.get("/roster/").text


def test_companies_and_agencies_are_added_once_however_spelled(admin):
    admin.post("/roster/agencies/new", {"name": "Eastlake"})
    assert "already" in admin.post("/roster/agencies/new", {"name": "EASTLAKE"}).text
    admin.post("/roster/companies/new", {"unit": "Truck 2", "agency": Agency.objects.get().pk})
    assert "already" in admin.post("/roster/companies/new", {"unit": "t-02"}).text
    assert company("T2").agency.name == "Eastlake"


def test_a_rotation_and_todays_shift_are_set_from_pages(admin, client_as):
    load("id,name,unit,shift\n1,Ann Li,M1,A\n2,Bo Roy,M1,B\n")
    assert "every shift is listed" in admin.get("/roster/").text
    rota = {"change_time": "0800", "first_day": "2026-05-09"}
    assert "No member is on shift C" in admin.post("/roster/shifts", rota | {"cycle": "ABC"}).text
    admin.post("/roster/shifts", rota | {"cycle": "a a b b"})
    assert crew("M1") == ["2"]
    assert "Ann Li" in admin.get("/roster/?day=2026-05-13").text
    client_as("command").post("/roster/shifts/today", {"shift": "A"})
    assert crew("M1") == ["1"]


def test_an_officer_moves_swaps_excuses_and_undoes(admin, client_as, set_clock):
    officer = client_as("command")
    officer.post(f"/roster/riding/{member('0013').pk}", {"company": company("L2").pk})
    officer.post(f"/roster/riding/{member('0011').pk}", {"swap": "on", "other": member("0021").pk})
    officer.post(f"/roster/riding/{member('0012').pk}", {"off": "on", "start": "19:00"})
    assert (crew("E1"), crew("L2")) == (["0021", "0012"], ["0011", "0013", "0022"])
    set_clock("2026-05-11 19:00")
    officer.post(f"/roster/changes/{Change.objects.filter(member=member('0021')).get().group}/undo")
    assert crew("E1") == ["0011"]


@pytest.mark.parametrize(
    ("posted", "said"),
    [
        ({"swap": "on"}, "Choose a"),
        ({"off": "on", "end": "7pm"}, "24-hour"),
        ({"off": "on", "day": "9999-12-31"}, "year"),
    ],
)
def test_a_mistaken_change_is_explained(admin, posted, said):
    assert said in admin.post(f"/roster/riding/{member('0011').pk}", posted).text
    assert not Change.objects.exists()


def test_names_stay_text_on_every_page(admin):
    odd = Member.objects.create(
        number="<i>1", name="<script>x</script>", company=company("E1"), seat="<i>", shift="<i>"
    )
    tag = Tag.objects.create(identifier="badge:<i>", label="<i>", member=odd)
    pages = [
        "",
        "?day=0001-01-01",
        "readiness",
        "members?q=<i>",
        f"members/{odd.pk}",
        f"riding/{odd.pk}",
        "companies",
        "tags",
    ]
    for path in [*pages, "members?ride=x&page=99", "tags/enrol", f"tags/{tag.pk}", "shifts", "import"]:
        page = admin.get(f"/roster/{path}")
        assert page.status_code == 200
        assert "<script>x" not in page.text and "<i>" not in page.text


def test_only_an_administrator_edits_the_standing_roster(client_as):
    officer = client_as("command")
    for path in ("members/new", "companies/new", "agencies/new", "shifts", "import", "export.csv"):
        assert officer.post(f"/roster/{path}").status_code == 403
