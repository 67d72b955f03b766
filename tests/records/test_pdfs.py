import io
import re
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

from accountability.records.pdf.font import REGULAR, printable, width_em
from accountability.records.pdf.layout import PLAIN, wrap
from tests.records.story import E1, Story

PDFS = ["par-report.pdf", "ics-211.pdf", "ics-214.pdf"]


def test_every_pdf_prints_names_as_written_and_the_last_hash_on_every_page(fire, pages_of):
    for name in PDFS:
        pages = pages_of(fire, name)
        assert all(fire.head in page and "America/Chicago" in page for page in pages)
        for written in ("Nguyễn Thị Phượng", "Łukasz Żółć", "Işıl Çağdaş", "[U+738B] Wang", "<b>Chief</b> {nb}"):
            assert written in " ".join(pages), name


def test_the_worksheet_of_one_order_has_its_members_reports_mayday_and_checklist(fire, pages_of, get):
    text = " ".join(pages_of(fire, "par-2.pdf"))
    assert "Tactical Withdrawal (shown" not in text
    for expected in (
        "Opened 2026-03-14 23:58:20 CDT",
        "Ended 2026-03-15 00:00:35 CDT",
        "Took 2 min 15 s",
        "Outcome Incomplete",
        "Işıl Çağdaş (103) E1 Division 2 unaccounted inside",
        "E1 3 of 4 (wrong) Side A One short",
        "resolved after 1 min 40 s",
        "tick undone",
    ):
        assert expected in text
    assert get(fire, "par-4.pdf").status_code == 404


def test_the_check_in_list_has_ics_211s_blocks_unbroken_and_a_row_for_each_arrival(fire, pages_of):
    (page,) = pages_of(fire, "ics-211.pdf")
    assert {int(number) for number in re.findall(r"\b(\d+)\. [A-Z]", page)} == set(range(1, 18))
    assert all(word in page for word in ("Information 11.", "Qualifications", "Personnel", "Category"))
    assert "L2 2026-03-14 23:55:08 CDT Seán Ó Briain 2 Riverton Side A: RIT" in page


def test_the_activity_log_marks_undone_taps_and_can_be_one_companys(fire, pages_of, get):
    whole, ladder = (" ".join(pages_of(fire, "ics-214.pdf", unit=unit)) for unit in ("", "L2"))
    assert "confirmed by name [UNDONE at 03/14 23:59:22]" in whole
    assert "Tag of" not in whole
    assert "Tag of Seán Ó Briain (L2) inside" in ladder
    assert "Emergency Evacuation ordered" in ladder
    assert "E1 reports" not in ladder
    assert get(fire, "ics-214.pdf", unit="T9").status_code == 404


def test_an_incident_with_nothing_in_it_still_prints(db, pages_of):
    incident = Story(address="").incident
    assert "No PAR was taken" in pages_of(incident, PDFS[0])[0]
    assert all("still open" in pages_of(incident, name)[0] for name in PDFS)


def test_a_row_taller_than_a_page_loses_nothing(db, pages_of):
    story = Story()
    story.arrive(1, "E1", E1)
    story.do(2, "mayday", member="101")
    mayday = story.scene.board(2)["maydays"][0]
    labels = [field["label"] for field in mayday["fields"]]
    story.do(4, "update_mayday", mayday=mayday["id"], details=dict.fromkeys(labels, "Ж" * 1000))
    assert "".join(pages_of(story.incident, "ics-214.pdf")).count("Ж") == 5000
    assert "".join(pages_of(story.incident, "par-report.pdf")).count("Ж") == 10_000  # on the card, and in its lines


def test_an_accent_with_no_composed_form_is_raised_clear_of_a_capital(db, get):
    pdf = get(Story(name="O\u0323\u0300").incident, "par-report.pdf").content
    drawing = PdfReader(io.BytesIO(pdf)).pages[0].get_contents().get_data()
    letter_y, accent_y = map(float, re.findall(rb"([\d.]+) Tm", drawing))
    assert accent_y - letter_y > 1


def test_the_font_has_every_latin_letter_and_combining_accent():
    latin = [chr(code) for code in range(0x2_0000) if re.match("LATIN .*LETTER", unicodedata.name(chr(code), ""))]
    assert len(latin) > 1000
    assert [char for char in latin + list(map(chr, range(0x300, 0x34F))) if "[U+" in printable(char)] == []


@pytest.mark.parametrize(
    ("typed", "printed"),
    [("Nguye\u0302\u0303n", "Nguyễn"), ("🚒", "[U+1F692]"), ("a\u202eb", "a[U+202E]b"), ("\ud800", "[U+D800]")],
    ids=["decomposed", "emoji", "direction override", "lone surrogate"],
)
def test_a_character_is_composed_or_spelt_out_but_never_dropped(typed, printed):
    assert printable(typed) == printed


@settings(derandomize=True, deadline=None)
@given(st.text(max_size=200), st.integers(40, 300))
def test_wrapping_keeps_every_character_within_the_width(text, width):
    lines = wrap(text, width, PLAIN)
    assert "".join(lines).replace(" ", "") == printable(text).replace(" ", "")
    assert all(width_em(line, REGULAR) * PLAIN.size <= width + 0.01 for line in lines)
