"""What the reports say, gathered in one pass over an incident's journal. Nothing here draws or formats."""

from accountability.records.record.reading import Record, end_of, read_record

__all__ = ["Record", "end_of", "read_record"]
