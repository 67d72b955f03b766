"""Every call, place and person here is invented."""

import json
from datetime import datetime
from email.message import EmailMessage
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from accountability.cli import main
from accountability.setup.dispatch.errors import PageTooLarge, UnreadablePage
from accountability.setup.dispatch.reading.message import MOST_BYTES, read_page
from accountability.setup.dispatch.reading.times import moment_meant

LABELLED = "Nature: Barn Fire\nAddress: 14 Peña Rd\nUnits: E1, L2\nCall No: 26-0107\nTime: 02:14\n"
READ = {
    "address": "14 Peña Rd",
    "nature": "Barn Fire",
    "units": ["E1", "L2"],
    "call_number": "26-0107",
    "time": "02:14",
}


def read(page):
    return read_page(page.encode() if isinstance(page, str) else page).to_json()


def mail(body, subject="Dispatch", **options):
    message = EmailMessage()
    message["From"], message["Subject"] = "cad@example.org", subject
    message.set_content(body, **options)
    return message.as_bytes()


@pytest.mark.parametrize(
    "layout",
    [
        "CALL: {nature} PLACE: Orrin Mill ADDR: {address} CITY: Dunlow ID: {number} TIME: {time} UNIT: {units} INFO: x",
        "Inc# {number}\nType: {nature}\nLocation: {address}, Dunlow\nX-St: Elm St\nAssigned: {units}\nRcvd: {time}",
        "Call Type\t{nature}\nAddress\t{address}\nUnits\t{units}\nEvent Number\t{number}\nTime\t{time}",
        "Problem:\n{nature}\nAddress:\n{address}\nUnits:\n{units}\nRun #:\n{number}\nCall time:\n{time}",
        "TYPE={nature};LOC={address};UNITS={units};CFS={number};TIME={time}",
        "{number}|{time}|{nature}|{address}|DUNLOW|{units}|CALLER SAYS ALL ARE OUT",
        "* {address}* * {nature}* ORRIN MILL* 555-555-0142* {units}* {number}* {time}",
        "{units} / {nature} / {address} / DUNLOW / {number} / {time}",
        "{nature} - {address} - Dunlow - {units} - {number} - {time}",
        "{units} respond to {address} for a {nature}. Cross streets Elm St and Ash St. {number} {time}",
        "{number},{nature},{address},DUNLOW,{units},{time}",
        "{time} {nature} {address} DUNLOW {units} {number}",
        "Dunlow Fire Dept: {nature} reported at {address}, Dunlow. Units: {units}\n#{number} {time}",
        "{number}\n{nature}\n{address}\nDunlow\n{units}\n{time}\nNotes: meet the caller at 9 Vane Ct",
        "> Nature: {nature}\n> Caller: Ida  Address: 9 Vane Ct\n> Location: {address}\n> {units}\n> {number} {time}",
        "<table><tr><td>Nature</td><td>{nature}</td></tr><tr><td>Address</td><td><p>{address}</p></td></tr>"
        "<tr><td>Units</td><td>{units}</td></tr></table><style>p {{ top: 0 }}</style><p>{number}<br>{time}",
    ],
)
@pytest.mark.parametrize(
    ("nature", "address", "units"),
    [
        ("STRUCTURE FIRE", "418 N GANNET HILL RD", ["E41", "TK9", "BC4"]),
        ("Smoke in Building", "7 St Olave Ave NW", ["Engine 5", "Ladder 12"]),
        ("GAS LEAK", "1200 STATE ROUTE 9W", ["R3"]),
        ("VEHICLE FIRE", "TOLLAND PIKE & W 3RD ST", ["E8", "M21"]),
    ],
)
def test_each_kind_of_layout_is_read(layout, nature, address, units):
    said = {"nature": nature, "address": address, "time": "03/01/2026 14:22:10"}
    page = layout.format(**said, units=", ".join(units), number="F26-004411")
    assert read(page) == {**said, "units": units, "call_number": "F26-004411"}


@pytest.mark.parametrize(
    ("page", "address"),
    [
        ("HOUSE FIRE 12 OAK RD ST CLAIR", "12 OAK RD"),
        ("HOUSE FIRE 12 OLD COURT RD DUNLOW", "12 OLD COURT RD"),
        ("HOUSE FIRE 12 MAIN ST MOUNT GANNET HILL", "12 MAIN ST"),
        ("HOUSE FIRE; 12 FOX RUN; DUNLOW", "12 FOX RUN"),
        ("STATION 4 12B W 45 ST APT 3", "12B W 45 ST"),
        ("BRUSH FIRE; 300 BLK ELM ST", "300 BLK ELM ST"),
        ("FIRE; 350 N 400 W; DUNLOW", "350 N 400 W"),
        ("FIRE; 88 AVENUE K", "88 AVENUE K"),
        ("FIRE; 88 BROADWAY; DUNLOW", "88 BROADWAY"),
        ("FIRE; 12 OAK ST; ELM ST / ASH ST", "12 OAK ST"),
        ("FIRE; 12 OAK ST; 200 ELM ST", "12 OAK ST"),
        ("Dunlow911:7 St Olave Ave NW: BARN FIRE: DUNLOW", "7 St Olave Ave NW"),
        ("2 CAR MVA MAIN ST/ELM ST", "MAIN ST/ELM ST"),
        ("Address: Orrin Mill; 12 Oak St", "12 Oak St"),
        ("Address: 12 Los Robles\nCity: Dunlow", "12 Los Robles"),
        ("Address: 12 Oak St\nComments: owner is away\nAddress: 9 Vane Ct", "12 Oak St"),
        ("Notes: smoke\nAddress: 12 Oak St\nUnits: E1", "12 Oak St"),
        ("Caller Address: 9 Vane Ct\nAddress: 12 Oak St", "12 Oak St"),
        ("From: cad@example.org\nAddress: 12 Oak St\n\nAll out", "12 Oak St"),
        ("Address:\nComments: caller is at home\nAddress: 9 Vane Ct", None),
        ("Caller: Ida Orr\nAddress: 9 Vane Ct", None),
        ("Location: Orrin Mill\nCross Streets: Elm St / Ash St", None),
        ("Address: 12 Los Robles Dunlow", None),
        ("FIRE; 12 OAK ST; 9 VANE CT", None),
        ("FIRE; 1200 LOS ROBLES; ELM ST / ASH ST", None),
        ("SMOKE SEEN ACROSS FROM 9 VANE CT", None),
        ("2 CAR MVA MAIN ST", None),
        ("ENGINE 5 RESPOND MAIN ST", None),
        ("Training is at 19:00 on Oak St", None),
    ],
)
def test_an_address_is_the_number_and_street_or_else_blank(page, address):
    assert read(page)["address"] == address


def test_units_may_stand_one_on_a_line_with_their_times():
    assert read("Units Assigned:\nE41  02:14:07\nT7  02:14:09\n\nMap 4")["units"] == ["E41", "T7"]


def test_a_callers_telephone_and_a_flat_are_no_call_number_and_no_unit():
    found = read("HOUSE FIRE;12 OAK ST;5555550142;Unit: 3B")
    assert (found["call_number"], found["units"]) == (None, [])


@pytest.mark.parametrize(
    "page",
    [
        LABELLED.encode("utf-16"),
        LABELLED.encode("utf-8-sig"),
        LABELLED.replace("\n", "\r\n").encode("cp1252"),
        LABELLED.replace(" ", "\xa0"),
        mail(LABELLED, cte="base64"),
        mail(LABELLED.replace("\n", " "), cte="quoted-printable").replace(b"\n", b"\r"),
        mail(LABELLED, charset="iso-8859-1", cte="8bit"),
        mail(LABELLED.replace("\n", "<br>").replace("ñ", "&ntilde;"), subtype="html"),
        mail(LABELLED.partition("\n")[2], subject="Fwd: Barn Fire"),
        json.dumps({**READ, "units": "E1 L2"}),
        json.dumps({"text": LABELLED.replace("Barn", "Shed"), "nature": "Barn Fire"}),
    ],
)
def test_a_page_reads_the_same_however_it_is_wrapped(page):
    assert read(page) == READ


def test_an_active911_alert_is_read_and_its_details_fill_an_empty_description():
    alert = {"id": 7001, "description": "", "details": "BARN FIRE", "map_address": "14 Peña Rd, Dunlow", "lat": 1}
    page = json.dumps({"agency": {"id": 1}, "alert": {**alert, "units": "E1 L2", "received": "1772352847"}})
    assert read(page) == {**READ, "nature": "BARN FIRE", "call_number": "7001", "time": "2026-03-01T08:14:07+00:00"}


@pytest.mark.parametrize(
    ("page", "why"),
    [
        (b" \n", "empty"),
        (b"{}", "empty"),
        (b'{"adress": "12 Oak St"}', "adress"),
        (b'{"address": ', "JSON"),
        (b'```json\n{"address": "12 Oak St"}\n```', "JSON alone"),
        (bytes(range(1, 9)) * 9, "not text"),
        (b"x" * (MOST_BYTES + 1), "256 KiB"),
    ],
    ids=range(7),
)
def test_what_is_no_page_is_refused_with_its_cause(page, why):
    with pytest.raises((UnreadablePage, PageTooLarge), match=why):
        read(page)


@settings(max_examples=150)
@given(
    st.lists(st.sampled_from([*LABELLED.split(), *"\n;/:<>@{\0é", " ", " ", "<br>", "From: a@b\n", "at", "13/45/26"]))
)
def test_whatever_is_read_stands_on_the_page(pieces):
    try:
        reading = read_page("".join(pieces).encode())
    except UnreadablePage:
        return
    found = reading.to_json()
    assert all(value in " ".join(reading.text.split()) for value in [*found.pop("units"), *found.values()] if value)


@pytest.mark.parametrize(
    ("said", "meant"),
    [
        ("23:58", "2026-03-03 23:58"),
        ("0004", "2026-03-04 00:04"),
        ("3/4/2026 12:01:09 AM", "2026-03-04 00:01:09"),
        ("00:01 04/03/26", "2026-03-04 00:01"),
        ("2026-03-04T06:01:00Z", "2026-03-04 00:01"),
        ("Mar 3, 2026 11:59 PM", "2026-03-03 23:59"),
        ("12/25/2026 10:00", None),
        ("01/02/2026 10:00", "2026-01-02 10:00"),
        ("soon", None),
    ],
)
def test_a_time_means_the_latest_moment_before_the_page_came(said, meant):
    zone = ZoneInfo("America/Chicago")
    expected = meant and datetime.fromisoformat(meant).replace(tzinfo=zone)
    assert moment_meant(said, datetime(2026, 3, 4, 0, 2, tzinfo=zone)) == expected


def test_the_command_prints_what_a_file_says(tmp_path, capsys):
    (page := tmp_path / "page.eml").write_bytes(mail(LABELLED))
    assert main(["dispatch", "read", str(page)]) == 0
    assert json.loads(capsys.readouterr().out) == READ
