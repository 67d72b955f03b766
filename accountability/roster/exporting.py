"""The standing roster as a file that imports again, and in which a spreadsheet runs nothing."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterator

from accountability.roster.models import Company, Member, Tag
from accountability.roster.reading.table import is_marked_as_text
from accountability.roster.spelling.text import natural_order, tidy

_WIDTHS = {
    **{"ID": 10, "Name": 26, "Rank": 18, "Role": 14, "Company": 12, "Seat": 12, "Shift": 7, "Agency": 20},
    **{"Duty status": 12, "Tag": 60, "Tag label": 12, "Qualification": 13},
}
_NONE = "none"  # a blank company could mean "as above"


def export_csv() -> bytes:
    """With a byte-order mark, without which Excel misreads accents."""
    text = io.StringIO()
    guarded = ([f"'{cell}" if cell.startswith(tuple("=+-@'")) else cell for cell in row] for row in _tidied())
    csv.writer(text).writerows(guarded)
    return text.getvalue().encode("utf-8-sig")


def export_xlsx() -> bytes:
    """Every cell is text, and so is whatever is typed below: ids keep their zeros, and EPCs their digits."""
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Roster", "A2"
    for letter, width in zip("ABCDEFGHIJKL", _WIDTHS.values(), strict=True):
        sheet.column_dimensions[letter].width = width
        sheet.column_dimensions[letter].number_format = "@"
    for number, row in enumerate(_tidied(), 1):
        for column, text in enumerate(row, 1):
            cell = sheet.cell(number, column, f"'{text}" if is_marked_as_text(text) else text or None)
            cell.data_type, cell.number_format = "s" if text else "n", "@"
    for heading in sheet[1]:
        heading.font = Font(bold=True)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def _tidied() -> Iterator[list[str]]:
    """An earlier release stored a few control codes, which a terminal would obey and a workbook cannot hold."""
    return ([tidy(cell) for cell in row] for row in _rows())


def _rows() -> Iterator[list[str]]:
    """A row for each member, and another for each further tag."""
    yield list(_WIDTHS)
    tags = defaultdict(list)
    for tag in Tag.objects.select_related("company").order_by("identifier"):
        tags[tag.member_id].append(tag)
    members = list(Member.objects.select_related("company", "agency"))
    members.sort(
        key=lambda each: (not each.company, natural_order(str(each.company)), each.shift, natural_order(each.number))
    )
    agencies = defaultdict(set)
    for each in members:
        agencies[each.company_id].add(each.agency_id)
        details = [each.number, each.name, each.rank, each.role, str(each.company or _NONE), each.seat, each.shift]
        details += [str(each.agency or ""), "off duty" if each.off_duty else "on duty"]
        for identifier, label in [(tag.identifier, tag.label) for tag in tags[each.pk]] or [("", "")]:
            yield [*details, identifier, label, each.qualification]
    for tag in tags[None]:
        name, unit, seat = ("(seat)", str(tag.company), tag.seat) if tag.company else ("(spare)", "", "")
        yield ["", name, "", "", unit, seat, "", "", "", tag.identifier, tag.label, ""]
    for company in sorted(Company.objects.select_related("agency"), key=lambda company: natural_order(company.unit)):
        if agencies[company.pk] != {company.agency_id}:  # its members' rows do not say it all
            yield ["", "", "", "", company.unit, "", "", str(company.agency or _NONE), "", "", "", ""]
