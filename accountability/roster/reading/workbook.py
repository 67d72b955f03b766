"""Excel and OpenDocument workbooks. A worker opens them: a small one can make the native reader ask for gigabytes."""

import io
import zipfile

from accountability.roster.reading.limits import DAMAGED_WORKBOOK, MOST_UNPACKED_BYTES, UnreadableFile
from accountability.roster.reading.table import Table

PATIENCE_S = 60
LEAST_MEMORY_MB, MOST_MEMORY_MB = 150, 500
MEMORY_A_BYTE = 6  # what a sound workbook needs beyond that, for each byte unpacked
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def read_workbook(data: bytes) -> list[Table]:
    from accountability.roster.reading.workbook_cells import read_tables
    from accountability.server.offload.worker import Caps, Stopped, Worker

    size = _unpacked_size(data) if data.startswith(_ZIP) else len(data)
    worker = Worker(Caps(min(LEAST_MEMORY_MB + (MEMORY_A_BYTE * size >> 20), MOST_MEMORY_MB), PATIENCE_S), quiet=True)
    try:
        return worker.call(read_tables, data)
    except Stopped as why:
        raise UnreadableFile(
            f"the workbook could not be opened: reading it {why}. It may be damaged, or have a stray cell far from "
            "the table. Copy the roster to a new workbook, or save it as CSV"
        ) from None
    finally:
        worker.close()


def _unpacked_size(data: bytes) -> int:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        raise UnreadableFile(DAMAGED_WORKBOOK) from None
    if (size := sum(part.file_size for part in parts)) > MOST_UNPACKED_BYTES:
        raise UnreadableFile(f"the workbook is too large unpacked: the limit is {MOST_UNPACKED_BYTES // 1_000_000} MB")
    if not any(part.filename.lower().startswith(("xl", "content.xml")) for part in parts):
        raise UnreadableFile("the file is a zip archive or a document, not a workbook: save the roster as .xlsx or CSV")
    return size
