"""The two kinds of ".xls" that web systems really send: an HTML table, and Excel's 2003 XML."""

import re
from html.parser import HTMLParser

from accountability.roster.reading.limits import MOST_COLUMNS, UnreadableFile, check_characters, check_rows
from accountability.roster.reading.table import Table


def is_markup(text: str) -> bool:
    return bool(re.match(r"\s*<(\?xml|!doctype|!--|html|head|meta|body|div|style|table|workbook)", text, re.IGNORECASE))


def read_markup(text: str) -> list[Table]:
    check_rows(len(re.findall(r"<(?:tr|row)\b", text, re.IGNORECASE)) - 1)
    parser = _Tables()
    try:
        parser.feed(text)
        parser.close()
    except AssertionError:  # how the parser refuses a broken declaration
        raise UnreadableFile("the file is damaged HTML or XML") from None
    if parser.open_tables:
        raise UnreadableFile("the file ends in the middle of a table: it may have been cut short")
    if not any(table.rows for table in parser.tables):
        raise UnreadableFile("the file is a web page or XML with no table in it: save the roster as CSV or Excel")
    return parser.tables


class _Tables(HTMLParser):
    """A page's tables are read as one, since each company often has its own."""

    def __init__(self) -> None:
        super().__init__()
        self.tables = [Table()]
        self.open_tables = 0
        self._number = self._characters = 0
        self._cells: list[str] = []
        self._column: int | None = None
        self._spans: dict[int, tuple[int, str]] = {}  # column: (last row, text) of a cell that spans rows
        self._spanning: dict[int, int] = {}
        self._in_comment = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        said = {name.removeprefix("ss:"): value or "" for name, value in attrs}
        tag = tag.removeprefix("ss:")
        if tag == "worksheet":
            self.tables.append(Table(said.get("name", "")))
            self._number, self._spans = 0, {}
        elif tag == "table":
            self.open_tables += 1
        elif tag in ("tr", "row", "caption", "h1", "h2", "h3", "h4"):
            self._end_row()
            self._number = max(self._number + 1, _count(said, "index", 2**20))
            if tag not in ("tr", "row"):
                self._start_cell({})
        elif tag in ("td", "th", "cell"):
            self._start_cell(said)
        elif tag == "comment":
            self._in_comment = True
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.removeprefix("ss:")
        if tag in ("tr", "row", "table", "caption", "h1", "h2", "h3", "h4"):
            self._end_row()
            self.open_tables -= tag == "table" and self.open_tables > 0
        elif tag in ("td", "th", "cell"):
            self._column = None
        elif tag == "comment":
            self._in_comment = False

    def handle_data(self, data: str) -> None:
        if self._column is not None and not self._in_comment:
            self._cells[self._column] += data

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))

    def _start_cell(self, said: dict[str, str]) -> None:
        self._cells += [""] * (_count(said, "index") - 1 - len(self._cells))
        self._pass_spans()
        self._column = len(self._cells)
        self._cells += [""] * max(_count(said, "colspan"), _count(said, "mergeacross") + 1)
        if below := max(_count(said, "rowspan") - 1, _count(said, "mergedown")):
            self._spanning[self._column] = self._number + below
        if len(self._cells) > 4 * MOST_COLUMNS:
            raise UnreadableFile(f"row {self._number} has too many columns: the limit is {MOST_COLUMNS}")

    def _pass_spans(self) -> None:
        while (span := self._spans.get(len(self._cells))) and span[0] >= self._number:
            self._cells.append(span[1])

    def _end_row(self) -> None:
        if self._cells:
            self._pass_spans()
            self._spans |= {column: (last, self._cells[column]) for column, last in self._spanning.items()}
            before = self.tables[-1].characters
            self.tables[-1].add(self._number, self._cells)
            self._characters += self.tables[-1].characters - before
            check_characters(self._characters)
        self._cells, self._column, self._spanning = [], None, {}


def _count(said: dict[str, str], name: str, most: int = MOST_COLUMNS) -> int:
    text = said.get(name, "")[:9]
    return min(int(text), most) if text.isdecimal() else 0
