import io
import zipfile
from datetime import date

import pytest

from tests.support.rosters import HEADINGS, MEMBERS, ROWS, UUID, column, members, reading, refusal, workbook


def test_a_workbook_reads_the_same_with_a_cover_sheet_titles_and_a_hidden_old_copy():
    def hide(book):
        book["Old"].sheet_state = "hidden"

    shifted = [[None, *row] for row in [["Riding list"], [], HEADINGS, *ROWS]]
    data = workbook(
        ("Cover", [["Read me"]]), ("Now", shifted), ("Old", [HEADINGS, ["9", "Ann Li"]]), ("Blank", []), adjust=hide
    )
    read = reading(data).to_json()
    assert read["members"] == MEMBERS
    assert [(each["sheet"], each["row"]) for each in read["skipped"]] == [("Cover", 1), ("Now", 1), ("Old", 1)]


def test_numbers_are_read_as_the_spreadsheet_shows_them():
    def pad(book):
        book["A"]["A2"].number_format = "0000"

    data = workbook(
        (
            "A",
            [
                ["id", "name", "uuid", "major", "minor", "on duty"],
                [11, "Ann Li", UUID, 1, 2.0, True],
                [12, "Bo Roy", *[None] * 3, 1],
            ],
        ),
        adjust=pad,
    )
    assert [(each["id"], each["tags"]) for each in members(data)] == [("0011", [f"ibeacon:{UUID}:1:2"]), ("12", [])]


def test_what_excel_damaged_is_refused_by_row():
    rows = [
        ["id", "name", "epc"],
        [1, "Ann Li", 3.00833123456789e23],
        [2, "Bo Roy", "#N/A"],
        [date(2024, 1, 2), "Cy Ng"],
    ]
    message = refusal(workbook(("A", rows)))
    assert 'row 2: the tag "3.00833E+23"' in message
    assert 'row 3: the tag "#N/A"' in message
    assert 'row 4: the id "2024-01-02" is a date' in message


def test_sheets_may_be_companies_and_tags_may_have_a_sheet_of_their_own():
    def merge(book):
        book["Tags"].merge_cells("A2:A3")

    data = workbook(
        ("Engine 1", [["id", "name"], [1, "Ann Li"]]),
        ("Ladder 2", [["id", "name"], [2, "Bo Roy"]]),
        ("Tags", [["id", "tag"], [2, "badge:a"], [None, "badge:b"]]),
        adjust=merge,
    )
    assert [(each["unit"], each["tags"]) for each in members(data)] == [("E1", []), ("L2", ["badge:a", "badge:b"])]
    assert column("id", data, sheet="engine 1") == ["1"]


@pytest.mark.parametrize("cell", ["XFD1048576", "Z1000000", "XFD900"])
def test_a_stray_cell_is_named_before_room_is_made_for_it(cell):
    def stray(book):
        book["A"][cell] = "x"

    assert f"stray cell {cell} " in refusal(workbook(("A", [HEADINGS, *ROWS]), adjust=stray))


def archive(parts):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name, data in parts.items():
            packed.writestr(name, data)
    return saved.getvalue()


def test_an_opendocument_spreadsheet_reads_the_same():
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in [HEADINGS, *ROWS])
    content = f'<office:document-content><table:table table:name="A">{rows}</table:table></office:document-content>'
    parts = {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "META-INF/manifest.xml": "<manifest/>"}
    assert members(archive(parts | {"content.xml": content})) == MEMBERS


def test_a_small_workbook_that_stands_for_a_great_deal_is_stopped_at_the_cap():
    cell = f'<table:table-cell table:number-columns-repeated="200" office:value-type="string"><text:p>{"x" * 30_000}'
    rows = f'<table:table-row table:number-rows-repeated="200">{cell}</text:p></table:table-cell></table:table-row>'
    content = f'<office:document-content><table:table table:name="A">{rows}</table:table></office:document-content>'
    parts = {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "META-INF/manifest.xml": "<manifest/>"}
    assert "could not be opened" in refusal(archive(parts | {"content.xml": content}))


def test_a_page_whose_cells_span_many_rows_is_refused_for_its_text():
    tall = "<tr>" + f"<td rowspan=250>{'x' * 2000}" * 50 + "<tr><td>" * 249
    assert "too much text" in refusal(f"<table>{tall}</table>")


def test_what_is_not_a_sound_workbook_is_refused():
    assert "damaged" in refusal(workbook(("A", [HEADINGS, *ROWS]))[:-200])
    assert "damaged" in refusal(b"\xd0\xcf\x11\xe0" + bytes(600))
    assert "not a workbook" in refusal(archive({"word/document.xml": "<w/>"}))
    assert "100 MB" in refusal(archive({"xl/sharedStrings.xml": bytes(100_000_001)}))
    assert "50,000" in refusal(archive({"xl/worksheets/sheet1.xml": "<row><c><v>1</v></c></row>" * 50_002}))
