"""How large a roster file may be."""

from accountability.errors import ParboardError

MOST_BYTES = 10_000_000
MOST_UNPACKED_BYTES = 100_000_000
MOST_ROWS = 50_000
MOST_COLUMNS = 256
MOST_CHARACTERS = 20_000_000  # a few bytes of a workbook or a page can stand for a long text, over and over
MOST_LINES = 1_100_000  # blank ones too: Excel may save all of a sheet's million
MOST_READ_OF_A_CELL = 2000  # more than any value may have; the rest of a long note is not needed
DAMAGED_WORKBOOK = (
    "the file is damaged, or is not a workbook: open it in a spreadsheet and save it again as .xlsx or CSV"
)


class UnreadableFile(ParboardError):
    """The file as a whole cannot be read as a table."""


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise UnreadableFile(f"the file is too large: the limit is {MOST_BYTES // 1_000_000} MB")


def check_characters(count: int) -> None:
    if count > MOST_CHARACTERS:
        raise UnreadableFile(f"the file holds too much text: the limit is {MOST_CHARACTERS:,} characters")


def check_rows(count: int) -> None:
    if count > MOST_ROWS:
        raise UnreadableFile(f"the file has too many rows: the limit is {MOST_ROWS:,}")
