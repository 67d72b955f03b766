import pytest

from tests.support.rosters import column, load, member, reading, refusal, sheet


@pytest.mark.parametrize(
    "data",
    [
        sheet("Qualification", "Interior", "Exterior only", "Jr."),
        sheet("Certifications", '"EMT, Interior"', "Exterior; EMT", '"Explorer, Interior"'),
        sheet("Member Type", "Interior Firefighter", "Scene Support", "Junior Member"),
        sheet("Interior?,Exterior,Junior", "X,X,", ",X,", ",,X"),
        sheet("Rank,Interior", "FF,yes", "FF,no", "Junior Firefighter,no"),
        sheet("Rank", "Interior Firefighter", "Fire Police", "Cadet"),
    ],
)
def test_a_qualification_is_read_from_a_column_from_ticks_or_from_the_rank(data):
    assert column("qualification", data) == ["interior", "exterior", "junior"]


def test_a_junior_captain_is_no_youth_and_other_certificates_are_not_read():
    data = sheet("Rank,Certifications", "Junior Captain,EMT")
    assert column("qualification", data) == [None]
    assert 'Not read: "Certifications".' in reading(data).notes


def test_a_departments_own_word_is_asked_about():
    data = sheet("Qualification", "Class B")
    assert '"Class B" does not say' in refusal(data)
    assert column("qualification", data, qualifications={"class b": "exterior"}) == ["exterior"]


def test_a_file_that_does_not_say_leaves_it_alone(db):
    load(sheet("Qualification", "junior", ""))
    assert load(sheet("Rank", "", "")).steps == []
    assert [member(number).qualification for number in "12"] == ["junior", "interior"]
    assert load(sheet("Interior", "yes")).steps[0].detail == "qualification junior → interior"


def test_it_is_edited_on_the_members_page_and_reaches_the_board(client_as):
    admin = client_as("administrator")
    admin.post("/roster/members/new", {"number": "1", "name": "Al Ng", "rank": "Explorer"})
    admin.post("/roster/members/new", {"number": "2", "name": "Bo Roy", "qualification": "exterior"})
    assert "Exterior only" in admin.get("/roster/members").text
    found = admin.get("/api/v1/roster/members").json()["members"]
    assert [each["qualification"] for each in found] == ["junior", "exterior"]


@pytest.mark.parametrize("by", ["page", "file"])
@pytest.mark.parametrize(
    ("rank", "held", "new_rank", "expected"),
    [
        ("Firefighter", "interior", "Junior", "junior"),
        ("Firefighter", "interior", "Fire Police", "exterior"),
        ("Junior", "junior", "Firefighter", "interior"),
        ("Explorer", "junior", "Fire Police", "exterior"),
        ("Firefighter", "exterior", "Lieutenant", "exterior"),
    ],
)
def test_a_limit_comes_and_goes_with_its_rank_and_one_set_by_hand_stays(client_as, by, rank, held, new_rank, expected):
    load(sheet("Rank,Qualification", f"{rank},{held}"))
    if by == "file":
        load(sheet("Rank", new_rank))
    else:
        unchanged = {"number": "1", "name": "Ann Lia", "role": "firefighter", "qualification": held}
        client_as("administrator").post(f"/roster/members/{member('1').pk}", {**unchanged, "rank": new_rank})
    assert (member("1").rank, member("1").qualification) == (new_rank, expected)
