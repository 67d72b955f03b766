import csv
import io

import pytest
from openpyxl import load_workbook

from accountability.roster.exporting import export_csv, export_xlsx
from accountability.roster.models import Agency, Company, Member, Tag
from tests.support.rosters import CLEAN, load

pytestmark = pytest.mark.django_db
FORMULA = '=HYPERLINK("x")'


@pytest.fixture(autouse=True)
def awkward_roster(db):
    load(CLEAN)
    east, north = (Agency.objects.create(name=name) for name in ("Eastlake, Town of", "+Northfield"))
    engine = Company.objects.create(unit="NORTHFIELD E1", agency=north)
    Company.objects.create(unit="MARINE1")
    odd = Member.objects.create(
        number="-007", name=FORMULA, rank="@Chaplain", role="chief", company=engine, agency=east
    )
    Member.objects.create(
        number="'1", name="'t Hooft", company=engine, seat="Irons", shift="B", off_duty=True, agency=north
    )
    Member.objects.create(number="1E5", name="Łucja O'Neill Jr.", role="safety_officer", qualification="exterior")
    Member.objects.create(number="9", name="Al Ng", rank="Junior Firefighter", qualification="interior")
    for identifier in ("epc:300833000000000000000000", "epc:0101", "badge:a, b; c"):
        Tag.objects.create(identifier=identifier, member=odd, label="=1+1")
    Tag.objects.create(identifier="badge:seat", company=engine, seat="Irons")
    Tag.objects.create(identifier="badge:spare", label="007")


def contents():
    fields = ("number", "name", "rank", "role", "company__unit", "seat", "shift", "agency__name", "off_duty")
    return (
        set(Member.objects.values_list(*fields, "qualification")),
        set(Company.objects.values_list("unit", "agency__name")),
        set(Tag.objects.values_list("identifier", "label", "member__number", "company__unit", "seat")),
    )


@pytest.mark.parametrize("export", [export_csv, export_xlsx])
def test_what_is_exported_imports_again_here_and_into_an_empty_home(export):
    before, data = contents(), export()
    assert load(data, missing="remove", replace_tags=True).steps == []
    for model in (Tag, Member, Company, Agency):
        model.objects.all().delete()
    load(data)
    assert contents() == before


def test_control_codes_that_an_earlier_release_stored_reach_no_file():
    Member.objects.create(number="77", name="Al\x9b2J \uffffNg")
    assert "77,Al2J Ng," in export_csv().decode()
    assert "Al2J Ng" in {cell.value for row in load_workbook(io.BytesIO(export_xlsx())).active for cell in row}


def test_no_cell_of_the_csv_is_a_formula():
    cells = [cell for row in csv.reader(io.StringIO(export_csv().decode("utf-8-sig"))) for cell in row]
    assert f"'{FORMULA}" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


def test_every_cell_of_the_workbook_is_text():
    cells = [cell for row in load_workbook(io.BytesIO(export_xlsx())).active for cell in row if cell.value is not None]
    assert {(cell.data_type, cell.number_format) for cell in cells} == {("s", "@")}
    assert {"0011", FORMULA} <= {cell.value for cell in cells}
