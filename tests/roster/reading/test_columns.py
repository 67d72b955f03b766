import pytest

from tests.support.rosters import CLEAN, MEMBERS, UUID, column, members, reading, refusal

BODY = CLEAN.partition("\n")[2]


@pytest.mark.parametrize(
    "headings",
    [
        "employee_id,full_name,job_title,apparatus,tag_id",
        "Badge #,Member,Position,Company,Tag(s)",
        "EmployeeNumber,Employee Name,Rank/Title,Unit #,BLE Beacon",
        "Emp. No.,Name (First Last),Role,Assignment,Helmet Tag 1",
        "ID #,Name,Rank Name,Unit Name,Tag",
        "Member,Name,Rank,Rig,Tags",
        "ID,Name,Dienstgrad,Fahrzeug,Sender",
    ],
)
def test_columns_are_known_by_their_headings_or_else_by_their_contents(headings):
    assert members(f"{headings}\n{BODY}") == MEMBERS


def test_unknown_headings_are_refused_until_they_are_mapped():
    data = f"Kennung,Wer,Rank,Unit,Tag\n{BODY}"
    assert '"Kennung", "Wer"' in refusal(data)
    assert members(data, columns={"kennung": "id", "column 2": "name"}) == MEMBERS


def test_a_file_without_headings_loses_no_row():
    assert "no column gives" in refusal(BODY)
    assert members(BODY, header_row=0, columns={"column 1": "id", "column 2": "name"}) == MEMBERS


def test_columns_that_are_not_read_are_named():
    assert 'Not read: "Phone".' in reading("id,name,Phone\n1,Ann Li,555-0100\n").notes


@pytest.mark.parametrize(
    "data",
    [
        "id,Last,First,Suffix\n1,Hale,Otis,Jr.",
        "id,Name,,Unit\n,First,Last,\n1,Otis,Hale Jr.,E1",
        "id,Name,Surname\n1,Otis,Hale Jr.",
        'id,"Name (Last, First)"\n1,"Hale Jr., Otis"',
    ],
)
def test_a_name_may_come_in_parts(data):
    assert column("name", data) == ["Otis Hale Jr."]


def test_half_a_name_is_not_taken_for_the_whole():
    assert "name" in refusal("id,First,Nachname\n1,Otis,Hale\n")


def test_the_employee_id_beats_a_badge_number_which_is_not_taken_for_a_tag():
    assert members("Badge #,Employee ID,Name\n77,0011,Ann Li\n")[0].items() >= {"id": "0011", "tags": []}.items()


def test_a_row_counter_is_not_an_id():
    data = "No.,Name\n1,Ann Li\n2,Bo Roy\n"
    assert "id" in refusal(data)
    assert column("id", data, ids_from_names=True) == ["ann-li", "bo-roy"]
    assert "told apart" in refusal(data + "3,Ann Li\n", ids_from_names=True)


def test_a_position_is_a_seat_beside_a_rank():
    assert (
        members("id,name,rank,position\n1,Ann Li,Lt,Nozzle\n")[0].items()
        >= {"role": "officer", "seat": "Nozzle"}.items()
    )


def test_two_columns_that_disagree_are_refused():
    assert column("unit", "id,name,Unit,Company\n1,Ann Li,E1,Engine 1\n") == ["E1"]
    assert column("unit", "id,name,Company,Apparatus\n1,Ann Li,Station 4,E1\n") == ["E1"]
    assert 'row 2 has "E1" and "L2"' in refusal("id,name,Unit,Company\n1,Ann Li,E1,L2\n")


def test_tables_side_by_side_are_refused_rather_than_half_read():
    assert "could both be" in refusal("id,name,,id,name\n1,Ann Li,,2,Bo Roy\n")


def test_every_kind_of_tag_column_is_read():
    data = (
        "id,name,Beacon,Major,Minor,Namespace,Instance,BLE Address,RFID EPC,Card Number,Home Address\n"
        f"1,Ann Li,{UUID},1,2,00112233445566778899,0000000000A1,C20000000001,E2801170000002000000A013,0042,1 Elm St\n"
    )
    assert sorted(column("tags", data)[0]) == [
        "badge:0042",
        "eddystone:00112233445566778899:0000000000a1",
        "epc:e2801170000002000000a013",
        f"ibeacon:{UUID}:1:2",
        "mac:c2:00:00:00:00:01",
    ]


def test_tags_under_an_unknown_heading_are_read_or_refused_but_a_phones_address_is_no_tag():
    data = "id,name,Transponder,Phone MAC\n1,Ann Li,C2:00:00:00:00:01,C2:00:00:00:00:02\n"
    assert column("tags", data) == [["mac:c2:00:00:00:00:01"]]
    assert "row 3" in refusal(data + "2,Bo Roy,C2:00:00,\n")
    assert "3.00833E+23" in refusal("id,name,EPC-96\n1,Ann Li,3.00833E+23\n")


def test_part_of_a_beacon_is_refused():
    assert "no minor" in refusal(f"id,name,uuid,major,minor\n1,Ann Li,{UUID},1,\n")
    assert "its uuid" in refusal("id,name,major,minor\n1,Ann Li,1,2\n")
