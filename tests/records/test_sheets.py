import csv
import io
import json

import pytest

from accountability.records.sheets import as_text


def rows(response):
    assert response.content.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


@pytest.mark.parametrize("text", ["=1+1", "+1", "-2+3", "@SUM(A1)", " =1", "\t1", "＝1", "007", "1E5", "3/4", "1" * 16])
def test_text_that_a_spreadsheet_would_run_or_change_is_marked_as_text(text):
    assert as_text(text) == f"'{text}"


@pytest.mark.parametrize("cell", ["104", "E1", "O'Neil", "a = b", "2026-03-14T23:55:00-05:00", -1.5, None])
def test_everything_else_is_left_alone(cell):
    assert as_text(cell) == cell


def test_control_codes_are_spelt_out():
    assert as_text("a\x1b]0;x\x07\x9b\u202e\ud800") == "a[U+001B]]0;x[U+0007][U+009B][U+202E][U+D800]"


def test_the_timeline_has_every_entry_with_its_offset_and_hash(fire, get):
    response = get(fire, "timeline.csv")
    lines = rows(response)
    assert response["Content-Disposition"] == 'attachment; filename="2026-0001-timeline.csv"'
    assert [int(line["entry"]) for line in lines] == list(range(1, fire.seq + 1))
    assert (lines[-1]["time"], lines[-1]["hash"]) == ("2026-03-15T00:03:20-05:00", fire.head)
    assert [line["event"] for line in lines if line["undone_by_entry"]] == ["step_ticked", "confirmed"]


def test_the_other_sheets_have_evidence_people_and_places(fire, get):
    evidence = {(row["par"], row["member_id"]): row for row in rows(get(fire, "pars.csv"))}
    assert len(evidence) == 4 + 7 + 7
    assert (evidence["2", "103"]["status"], evidence["3", "103"]["status"]) == ("unaccounted", "confirmed")
    people = {row["member_id"]: row["name"] for row in rows(get(fire, "people.csv"))}
    assert (people["'007"], people["901"][:5]) == ("Ọ̀ṣun Adébáyọ̀", "'=SUM")
    began = [row["began"] for row in rows(get(fire, "places.csv")) if row["was"] == "inside"]
    assert began == ["sent in", "in by Side A"] * 6
    assert get(fire, "other.csv").status_code == 404


def test_the_journal_downloads_as_json_lines(fire, get):
    entries = [json.loads(line) for line in get(fire, "journal.jsonl").text.splitlines()]
    assert (len(entries), entries[0]["event"], entries[-1]["hash"]) == (fire.seq, "opened", fire.head)
