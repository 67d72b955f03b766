"""Turns laid-out pages into a PDF, each with the incident above and the journal's last hash below."""

from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from zoneinfo import ZoneInfo

from fpdf import FPDF
from fpdf.fonts import TTFFont

from accountability.records.pdf import font
from accountability.records.pdf.layout import ALARM, BOTTOM, MARGIN, QUIET, SMALL, Box, Paper, Style, Text, wrap
from accountability.records.record import Record
from accountability.records.times import in_full

INKS = {"black": (0, 0, 0), "grey": (85, 85, 85), "red": (168, 13, 25)}
FAMILIES = {font.REGULAR: "regular", font.BOLD: "bold"}


def start(record: Record, landscape: bool = False) -> Paper:
    """Paper that opens with whatever a reader must know before trusting the rest."""
    paper = Paper(landscape)
    if record.problems:
        paper.paragraph(f"THIS JOURNAL HAS BEEN CHANGED: {'; '.join(record.problems[:5])}.", ALARM)
    for note in record.notes():
        paper.paragraph(note)
    return paper


def finish(paper: Paper, title: str, record: Record) -> bytes:
    incident = record.incident
    state = "FAILS VERIFICATION" if record.problems else "verified"
    printed = in_full(datetime.now(UTC).astimezone(ZoneInfo(incident.time_zone)))
    foot = [
        record.times.note(),
        f"Journal of {incident.seq} entries, {state}. Last hash: {incident.head}",
        f"Printed by Parboard {printed}{'' if incident.closed else ', while the incident was still open'}.",
    ]
    return print_pages(paper, title, f"Incident {incident.number}", foot)


def print_pages(paper: Paper, title: str, subject: str, foot: list[str]) -> bytes:
    for number, page in enumerate(paper.pages, 1):
        page += _margins(paper, title, subject, foot, number)
    pdf = FPDF(unit="pt", format=(paper.width, paper.height))
    pdf.set_title(font.printable(f"{title}: {subject}"))
    pdf.set_creator("Parboard")
    pdf.set_lang("en")
    pdf.set_auto_page_break(False)
    pdf.alias_nb_pages(None)  # type: ignore[arg-type]  # or "{nb}" in someone's text would become a number
    with TemporaryDirectory() as folder:
        for weight, family in FAMILIES.items():
            used = {char for page in paper.pages for item in page if isinstance(item, Text) for char in item.text}
            path = Path(folder) / f"{family}.ttf"
            path.write_bytes(font.cut("".join(sorted(used)), weight))
            pdf.add_font(family, fname=path)
        for page in paper.pages:
            _print_page(pdf, page)
        return bytes(pdf.output())


def _margins(paper: Paper, title: str, subject: str, foot: list[str], number: int) -> list[Text]:
    spelt = any(isinstance(item, Text) and "[U+" in item.text for item in paper.pages[number - 1])
    foot = [foot[0] + " [U+…] is the code of a character that this font lacks." * spelt, *foot[1:]]
    lines = [line for text in foot for line in wrap(text, paper.inner, QUIET)]
    right = f"{font.printable(subject)}    Page {number} of {len(paper.pages)}"
    return [
        Text(MARGIN, 50, font.printable(title), *Style(14, font.BOLD)),
        Text(paper.width - MARGIN - 9 * font.width_em(right, font.REGULAR), 50, right, *Style(9)),
        *(Text(MARGIN, paper.height - BOTTOM + 14 + n * (SMALL + 2), line, *QUIET) for n, line in enumerate(lines)),
    ]


def _print_page(pdf: FPDF, page: list[Text | Box]) -> None:
    pdf.add_page()
    pdf.set_line_width(0.4)
    pdf.set_draw_color(110)
    pdf.set_fill_color(232)
    for box in page:
        if isinstance(box, Box):
            pdf.rect(box.x, box.y, box.width, box.height, style="DF" if box.shaded else "D")
    style = None
    for text in page:
        if isinstance(text, Text) and text.text:
            if style != (style := (text.weight, text.size, text.ink)):
                pdf.set_font(FAMILIES[text.weight], size=text.size)
                pdf.set_text_color(*INKS[text.ink])
                pdf.set_fill_color(*INKS[text.ink])
            _print_text(pdf, text)


def _print_text(pdf: FPDF, text: Text) -> None:
    if not font.has_marks(text.text):
        pdf.text(text.x, text.y, text.text)
        return
    # fpdf2's cells shape a mark apart from its letter, which buries an accent in a capital. So shape the whole line.
    face = pdf.current_font
    assert isinstance(face, TTFFont)
    pdf.text(text.x, text.y, "")  # selects the font on this page
    x, y, points = text.x, pdf.h - text.y, face.scale * text.size / 1000
    shown = []
    for glyph in face.shape_text(text.text, text.size, {"features": {"kern": False, "liga": False}}):
        place = f"{x + glyph['x_offset'] * points:.2f} {y + glyph['y_offset'] * points:.2f}"
        shown.append(f"1 0 0 1 {place} Tm ({face.escape_text(chr(glyph['mapped_char']))}) Tj")
        x += glyph["x_advance"] * points
    pdf._out(f"BT {' '.join(shown)} ET")
