"""The shapes of staffing systems', records systems' and vendors' exports, with invented people."""

import pytest

from tests.support.rosters import UUID, column, load, member, members, reading, refusal, sheet

TELESTAFF = "PUnitAbrvCh,PUnitNameCh,PosJobAbrvCh,PosFormulaIDCh"


@pytest.mark.parametrize(
    "headings",
    [
        "Dept. ID,Name,Position,Primary Apparatus,Platoon",
        "Service No,Name,Role,Appliance,Watch",
        "Matricule,Nom complet,Grade,Véhicule,Équipe",
        "Membership #,Crew Member Name,Position(s),Assigned Vehicle,Current Shift",
        "Staff Ref,Member's Name,Substantive Role,Apparatus Assigned,Watch",
    ],
)
def test_other_countries_and_products_headings_are_known(headings):
    assert members(f"{headings}\n31,Ann Li,Lieutenant,Pump One,Red Watch\n") == [
        {"id": "31", "name": "Ann Li", "unit": "PUMP1", "role": "officer", "tags": [], "shift": "Red"}
    ]


def test_the_one_number_that_each_member_has_is_the_id_unless_it_is_of_something_else():
    data = "{},Name,Phone No\n71,Ann Li,5550101\n93,Bo Roy,5550102\n"
    assert column("id", data.format("Firezone No")) == ["71", "93"]
    assert "was read as “Member id”" in reading(data.format("Firezone No")).notes[0]
    for other in ("Locker #", "Seniority No", "Age"):
        assert "no column gives each member's id" in refusal(data.format(other))
    assert "no column gives each member's id" in refusal(data.format("Firezone No").replace("Phone", "Union"))


@pytest.mark.parametrize("holder", ["Issued To", "Assigned To"])
def test_a_list_of_who_has_which_beacon_is_read(holder):
    read = reading(f"Beacon #,MAC,{holder},Employee #\n7,AC233F000001,Ann Li,31\n")
    assert [(each, tag.member, tag.label) for each, tag in read.tags.items()] == [("mac:ac:23:3f:00:00:01", "31", "7")]
    assert (read.members["31"].name, read.members["31"].unit) == ("Ann Li", None)


def test_what_only_looks_like_an_id_a_name_or_a_rank_is_not_taken_for_one():
    data = "FDID,Helmet #,Title,Nom,Prénom,Name (emergency contact),State\n"
    data += "0420,7,Mr,Li,Al,Cy Li,CO\n0420,8,Ms,Roy,Bo,Di Roy,DE\n"
    assert [(each["id"], each["name"], each["role"]) for each in members(data)] == [
        ("7", "Al Li", "firefighter"),
        ("8", "Bo Roy", "firefighter"),
    ]


@pytest.mark.parametrize(
    ("written", "name", "role"),
    [
        ("Asst. Chief Ann Li", "Ann Li", "chief"),
        ('"Li, Capt. Ann"', "Ann Li", "officer"),
        ('"Li, Ann, Lt"', "Ann Li", "officer"),
        ('"Li, Ann (Capt)"', "Ann Li", "officer"),
        ("Ann Li (FF/PM)", "Ann Li", "firefighter"),
        ("Ann Li - Engineer", "Ann Li", "driver"),
        ('"Chief, Ann"', "Ann Chief", "firefighter"),
        ('"Li, LT"', "LT Li", "firefighter"),
        ("Minnie Ann Driver", "Minnie Ann Driver", "firefighter"),
    ],
)
def test_a_rank_may_be_written_with_the_name(written, name, role):
    assert members(f"id,name\n1,{written}\n")[0].items() >= {"name": name, "role": role}.items()


def test_only_the_unknown_one_of_several_roles_is_asked_about():
    data = sheet("Roles", '"Captain, Cook"', '"Cook, Driver"')
    assert refusal(data).count('the rank "Cook"') == 2
    assert column("role", data, ranks={"cook": "firefighter"}) == ["officer", "driver"]


def test_a_code_that_is_cut_short_or_shared_is_read_from_the_column_that_spells_it_out():
    rows = ["Ba,Battalion Chief 3,Ba,Battalion_Fire Chief", "E4,Engine 48,DR,Fire Driver 1.0", "TK2,Truck 2,LT,Nozzle"]
    rows += ["M1,Medic 1,De,Deputy Chief", "M1,Marine 1,PVT,Private", "{una},{unassigned},PVT,Private"]
    read = members(sheet(TELESTAFF, *rows))
    assert [each["unit"] for each in read] == ["BC3", "E48", "TK2", "M1", "MARINE1", ""]
    assert [each["role"] for each in read[:4]] == ["chief", "driver", "officer", "chief"]


@pytest.mark.parametrize(
    ("cells", "said", "answer", "units"),
    [
        (["Ba", "HQ"], "cut short", {"ba": "BC3"}, ["BC3", "HQ"]),
        (["M-47-1", "MED-47-1"], "would be one company", {"m 47 1": "Marine 47-1"}, ["MARINE47-1", "M47-1"]),
        (["R1", "RES1"], "would be one company", {"res1": "R1"}, ["R1", "R1"]),
        (["E1/BR1", "E1"], "say which company", {"e1 br1": "BR1"}, ["BR1", "E1"]),
    ],
)
def test_a_company_that_is_in_doubt_is_asked_about(cells, said, answer, units):
    assert said in refusal(sheet("unit", *cells))
    assert column("unit", sheet("unit", *cells), companies=answer) == units


def test_a_typists_spellings_are_one_company_with_a_note():
    read = reading(sheet("unit", "M5", "Medic 5", "E1", "ENG1", "A21R1"))
    assert list(read.companies) == ["M5", "E1", "A21R1"]
    assert '"M5" and "Medic 5" were read as one company, M5.' in read.notes


def test_two_stations_pumps_are_not_one_crew_but_a_member_on_detail_is_of_it():
    data = sheet("Station,Appliance", "Ely,Pump 1", "March,Pump 1")
    assert "PUMP1 is listed at" in refusal(data)
    assert column("unit", data, columns={"station": "station"}) == ["ELY PUMP1", "MARCH PUMP1"]
    assert column("unit", data, columns={"station": "ignore"}) == ["PUMP1"] * 2
    assert column("unit", sheet("Station,Unit", "1,E1", "1,E1", "4,E1")) == ["E1"] * 3


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Pumper-Tanker 12", "PUMPER TANKER12"),
        ("US&R 53", "US R53"),
        ("Heavy Rescue", "HEAVY RESCUE"),
        ("Station 4 - Gator 4", "GATOR4"),
        ("Class of 2019", ""),
        ("Week 12", ""),
    ],
)
def test_any_kind_of_unit_may_be_a_heading(heading, unit):
    assert column("unit", f"id,name\n{heading}\n11,Ann Li\nEngine 2\n12,Bo Roy\n") == [unit, "E2"]
    assert column("unit", f"{heading}\nid,name\n11,Ann Li\nEngine 2\nid,name\n12,Bo Roy\n") == [unit, "E2"]


@pytest.mark.parametrize(
    ("data", "field"),
    [
        (sheet("Goes on", "E1", "The boat", "L2"), "unit"),
        (sheet("Unit,Today", "E1,L2", "E1,E1"), "unit"),
        (sheet("First due rig", "4421", "4422"), "unit"),
        (sheet("Office held", "Captain", "Cook", "Lt"), "rank"),
    ],
)
def test_an_unread_column_of_companies_or_ranks_is_a_question(data, field):
    assert "is not read, but seems to hold" in refusal(data)
    last = f"column {data.partition(chr(10))[0].count(',') + 1}"
    assert members(data, columns={last: "ignore"}) != members(data, columns={last: field}, ranks={"cook": "driver"})


@pytest.mark.parametrize(
    ("headings", "stays", "gone"),
    [
        ("Archive", "0", "1"),
        ("Archived,Deleted", "no,no", "no,yes"),
        ("On duty,Active", "Y,Y", "Y,N"),
        ("Duty status,Employment status", "Regular,Permanent", "Regular,Terminated"),
        ("Status", "Active - Volunteer", "Inactive (moved away)"),
        ("Termination Date", "12/31/9999", "3/4/2021"),
        ("Date left", "", "44279"),
        ("Archived at", "0000-00-00 00:00:00", "2021-03-04T10:00:00Z"),
        ("Rank", "Past Chief", "Retired"),
        ("Rank", "Captain - Training", "Firefighter - Inactive"),
        ("Standing", "Active Volunteer", "On Medical Leave"),
        ("Status,Time Type", "Active,Regular Time", "Active,Sick Time"),
        ("Status,Leave Type", "On duty,", "Off duty,"),
        ("Duty status,Leave Type", "Regular,", "Regular,Vacation Day"),
        ("Worker Status", "Active", "Paid Leave"),
        ("Status Code,Status Description", "A,Active", "I,Inactive"),
        ("Type,Notes", "Admin,Back from leave", "Disabled,"),
        ("Membership Type", "Interior", "Resigned"),
        ("LOA Flag", "N", "Y"),
        ("Date Resigned", "", "24 March 2021"),
        ("Start Date,End Date", "3/4/2011,", "3/4/2011,3/4/2021"),
    ],
)
def test_those_who_have_left_are_not_on_duty(headings, stays, gone):
    assert column("id", sheet(headings, stays, gone)) == ["1"]


@pytest.mark.parametrize(
    ("data", "field"),
    [(sheet("Where now", "Active", "Resigned"), "status"), (sheet("Sick", "N", "Y"), "off")],
)
def test_an_unread_column_that_says_who_is_off_is_a_question(data, field):
    assert "seems to hold who is off duty" in refusal(data)
    assert [column("id", data, columns={"column 3": each}) for each in (field, "ignore")] == [["1"], ["1", "2"]]


@pytest.mark.parametrize(
    ("headings", "one", "other"),
    [
        ("EMT Cert", "Active", "Inactive"),
        ("Text alerts", "On", "Off"),
        ("Sick", "96", "12"),
        ("Unit,End Date", "E1,3/4/2021", "E1,3/4/2021"),
    ],
)
def test_what_only_looks_like_leaving_takes_nobody_off_duty(headings, one, other):
    assert column("id", sheet(headings, one, other)) == ["1", "2"]


def test_two_days_crews_do_not_become_one():
    data = sheet("Date,Unit", "2031-05-11,E1", "2031-05-12,E1")
    assert "several days" in refusal(data)
    assert column("unit", data, columns={"date": "ignore"}) == column("unit", data.replace("-12", "-11")) == ["E1"] * 2


@pytest.mark.parametrize("day", ["2031/05/13", "13 May 2031", "13.05.2031", "13-May-31"])
def test_hours_may_be_dated_in_any_way_that_has_one_meaning(day):
    data = sheet("unit,start,end", f"E1,{day} 09:00,{day} 6:00 PM")
    assert column("hours", data) == [[{"unit": "E1", "start": "2031-05-13T09:00:00", "end": "2031-05-13T18:00:00"}]]
    assert "is not like" in refusal(data.replace(day, "05-11-2031"))


def test_a_blank_among_ticks_is_a_question():
    assert '"(blank)" does not say' in refusal(sheet("Active", "X", ""))
    assert column("id", sheet("Active", "X", ""), statuses={"blank": "off"}) == ["1"]


def test_a_records_systems_own_keys_and_job_roles_give_way():
    data = "userID,agencyPersonnelID,Surname,Initials,Position(s),Primary Job Role\n881,12,Li,A,Captain,FF\n"
    assert members(data)[0].items() >= {"id": "12", "name": "A Li", "role": "officer"}.items()


@pytest.mark.parametrize(
    "data", ["MAC,Model\nAC233F000001,E8\n", "ID,MAC\n1,AC233F000001\n", "No.,MAC\n1.0,AC233F000001\nTotal,1\n"]
)
def test_a_vendors_list_may_number_and_describe_its_beacons(data):
    assert list(reading(data).tags) == ["mac:ac:23:3f:00:00:01"]


def test_one_date_that_must_be_day_first_settles_the_rest():
    data = sheet("unit,start,end", "E1,05/11/2031 09:00,05/11/2031 18:00", "E1,13/11/2031 09:00,13/11/2031 18:00")
    assert column("hours", data)[0][0]["start"] == "2031-11-05T09:00:00"
    assert "month first" in reading(data.replace("13/", "12/")).notes[0]


@pytest.mark.parametrize("hours", [",", "07:00,07:00", "2031-05-11 07:00,2031-05-12 07:00"])
def test_a_member_on_two_companies_at_once_is_a_question_that_can_be_answered(hours):
    data = "id,name,unit,rank,card,start,end\n"
    data += "".join(f"5,Ann Li,{row},{hours}\n" for row in ("BC6,BC,a", "L2,FF,b", "E22,LT,c"))
    assert "two companies at once" in refusal(data)
    read = reading(data, rides={"5": "E22"}).to_json()
    assert [(each["unit"], each["role"], len(each["tags"])) for each in read["members"]] == [("E22", "officer", 3)]
    assert [each["row"] for each in read["skipped"]] == [2, 3]


@pytest.mark.parametrize("heading", ["Minor (hex)", "MinorHex", "HEX minor"])
def test_a_minor_in_hex_is_read_as_hex(heading):
    assert column("tags", sheet(f"UUID,Major,{heading}", f"{UUID},1,0016")) == [[f"ibeacon:{UUID}:1:22"]]


def test_a_number_that_may_be_hex_is_a_question():
    data = sheet("UUID,Major,Minor", f"{UUID},0001,0016")
    assert "decimal or in hex" in refusal(data)
    answers = [column("tags", data, columns={"minor": field})[0][0][-2:] for field in ("minor", "minor_hex")]
    assert answers == ["16", "22"]
    assert "decimal or in hex" in refusal(sheet("UUID,Major (hex),Minor", f"{UUID},1,16"))
    assert "not written as a reader" in refusal(sheet("MAC (reversed)", "0100003F23AC"))


def test_beacons_that_share_a_factory_frame_are_known_by_address():
    rows = [f"AC233F00000{n},{UUID},10001,19641" for n in (1, 2)]
    assert column("tags", sheet("MAC,UUID,Major,Minor", *rows)) == [[f"mac:ac:23:3f:00:00:0{n}"] for n in (1, 2)]
    assert "give this one's address" in refusal(sheet("MAC,UUID,Major,Minor", *rows, f",{UUID},10001,19641"))


def test_a_vendors_list_is_spares_and_takes_no_tag_from_its_holder(db):
    data = "No.,Name,MAC,UUID,Major,Minor\n" + "".join(f"{n},MBeacon,AC233F00000{n},{UUID},1,{n}\n" for n in (1, 2, 3))
    load(sheet("tag", f"{UUID}:1:1", "AC233F000002"))
    assert [(step.subject, step.detail) for step in load(data, missing="remove").steps] == [
        ("Spare", f"tag ibeacon:{UUID}:1:3")
    ]
    assert member("1").tags.count() == 1
    assert "no column gives" in refusal("Kennung,Wer,MAC\n1,Ann Li,AC233F000001\n2,Bo Roy,AC233F000002\n")


@pytest.mark.parametrize(
    "xml",
    [
        """<?xml version="1.0"?><Data><Records><Record><RscMasterNameCh>Li, Ann</RscMasterNameCh>
        <RscEmployeeIDCh>1</RscEmployeeIDCh><PUnitAbrvCh>E1</PUnitAbrvCh><PosJobAbrvCh>LT</PosJobAbrvCh></Record>
        <Record><PUnitAbrvCh>E1</PUnitAbrvCh><PosJobAbrvCh>FF</PosJobAbrvCh></Record></Records></Data>""",
        """<Roster xmlns="urn:x"><Unit id="17" name="Engine 1"><Member id="1" name="Ann Li">
        <Roles><Role>Driver</Role><Role>Captain</Role></Roles><Course id="9" name="CPR"/></Member></Unit></Roster>""",
    ],
)
def test_xml_with_an_element_for_each_member_is_read(xml):
    assert members(xml) == [{"id": "1", "name": "Ann Li", "unit": "E1", "role": "officer", "tags": []}]
    assert "cut short" in refusal(xml[:-20])


def test_xml_is_read_in_the_encoding_that_it_declares():
    xml = '<?xml version="1.0" encoding="windows-1251"?><a><row id="1" name="Лази Ралета"/></a>'
    assert column("name", xml.encode("cp1251")) == ["Лази Ралета"]


def test_hostile_xml_is_refused():
    assert "entities" in refusal('<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')
    assert "nested" in refusal("<a>" * 5000 + "</a>" * 5000)
