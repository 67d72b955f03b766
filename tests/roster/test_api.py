import pytest

from tests.support.rosters import CLEAN, load


@pytest.fixture
def get(program_as):
    load(CLEAN + "0041,Hana Roy,Volunteer,none,\n,Spare,,,badge:7\n")
    client = program_as("command")
    return lambda path: client.get(f"/api/v1/roster/{path}").json()


def test_companies_come_with_who_rides_them(get):
    assert [(each["unit"], len(each["members"])) for each in get("companies")["companies"]] == [
        ("BC1", 1),
        ("E1", 3),
        ("L2", 2),
    ]


@pytest.mark.parametrize(
    ("query", "found"), [("pena", ["0012"]), ("damato 22", ["0022"]), ("Ladder 2", ["0022", "0021"]), ("zz", [])]
)
def test_members_are_found_by_name_id_or_unit(get, query, found):
    assert [each["id"] for each in get(f"members?q={query}")["members"]] == found


def test_a_volunteer_with_no_company_is_found_and_a_limit_keeps_the_total(get):
    assert get("members?q=hana")["members"][0]["unit"] is None
    limited = get("members?limit=2")
    assert (limited["total"], len(limited["members"])) == (7, 2)


def test_spare_tags_are_listed(get):
    assert get("spare-tags") == {"tags": [{"tag": "badge:7", "label": ""}]}


def test_a_mutual_aid_company_is_remembered_once_apart_from_ours_and_outlasts_an_import(program_as):
    load(CLEAN)
    command = program_as("command")
    for unit, saved in [("Engine 1", "NORTHFIELD E1"), ("E-1", "NORTHFIELD E1"), ("Tanker 7", "TANKER7")]:
        answer = command.post("/api/v1/roster/companies", {"unit": unit, "agency": "Northfield"}, "application/json")
        assert answer.json() == {"unit": saved, "agency": "Northfield"}
    assert command.post("/api/v1/roster/companies", {"unit": "?"}, "application/json").status_code == 422
    load(CLEAN, missing="remove")
    listed = command.get("/api/v1/roster/companies").json()["companies"]
    assert [each["unit"] for each in listed if each["mutual_aid"]] == ["NORTHFIELD E1", "TANKER7"]
