import sqlite3
from contextlib import closing

import pytest

from accountability.live import service
from accountability.storage.journal import chain
from accountability.storage.journal.models import Incident, Line
from accountability.storage.journal.verify import missing_incidents, verify


@pytest.fixture
def incident(db):
    incident = service.open_incident("House fire", "12 Elm Street", "general", "Chief")
    for n in range(2, 7):
        service.submit(incident.id, {"do": "note", "text": f"note {n}"}, "Chief")
    return Incident.objects.get()


def reword(seq, rehash=False):
    line = Line.objects.get(seq=seq)
    line.text = line.text.replace("Chief", "Someone else")
    if rehash:
        line.hash = chain.next_hash(Line.objects.get(seq=seq - 1).hash, line.text)
    line.save()


def test_an_untouched_journal_has_no_problems(incident):
    assert (verify(incident), missing_incidents()) == ([], [])


@pytest.mark.parametrize("seq", [1, 3, 6])
def test_an_altered_entry_is_named(incident, seq):
    reword(seq)
    assert verify(incident) == [f"entry {seq} was altered, or the one before it was"]


def test_an_entry_altered_together_with_its_hash_breaks_the_next(incident):
    reword(3, rehash=True)
    assert verify(incident) == ["entry 4 was altered, or the one before it was"]


def test_a_last_entry_altered_together_with_its_hash_is_found(incident):
    reword(6, rehash=True)
    assert verify(incident) == ["entry 6 is not the last entry that was stored"]


@pytest.mark.parametrize(
    ("gone", "problem"),
    [
        ([1], "entry 1 is missing"),
        ([3, 4], "entries 3 to 4 are missing"),
        ([6], "entry 6 is missing from the end"),
        (range(1, 7), "entries 1 to 6 are missing from the end"),
    ],
)
def test_missing_entries_are_named(incident, gone, problem):
    Line.objects.filter(seq__in=gone).delete()
    assert verify(incident) == [problem]


def test_entries_hidden_behind_an_earlier_recorded_end_are_found(incident):
    Incident.objects.update(seq=4, head=Line.objects.get(seq=4).hash)
    assert verify(Incident.objects.get()) == ["2 more after the recorded end"]


def test_an_entry_stored_during_the_check_is_no_problem(incident):
    service.submit(incident.id, {"do": "note", "text": "meanwhile"}, "Chief")
    assert verify(incident) == []


def test_an_incident_listed_under_another_address_is_found(incident):
    incident.address = "14 Elm Street"
    assert verify(incident) == ["its address is listed as '14 Elm Street', but entry 1 says '12 Elm Street'"]


def test_a_whole_incident_that_was_deleted_is_found(incident):
    Line.objects.all().delete()
    Incident.objects.all().delete()
    assert missing_incidents() == [incident.number]


def test_the_command_passes_a_live_home_and_a_printed_hash_shows_a_journal_cut_short(server):
    incident = server.open_incident()
    server.command(incident, "mayday")
    first, last = server.journal(incident)
    good = server.cli("verify", "--hash", last["hash"].upper())
    assert (good.returncode, f"2 entries intact, last hash {last['hash']}" in good.stdout) == (0, True)

    server.kill()
    with closing(sqlite3.connect(server.home / "parboard.sqlite3")) as database:
        with database:
            database.execute("DELETE FROM journal_line WHERE seq = 2")
        cut = server.cli("verify")
        assert (cut.returncode, cut.stderr) == (1, f"{first['journal']['number']}: entry 2 is missing from the end\n")
        with database:
            database.execute("UPDATE journal_incident SET seq = 1, head = ?", [first["hash"]])
    covered_up = server.cli("verify", "--hash", last["hash"])
    assert (covered_up.returncode, "no entry has the hash" in covered_up.stderr) == (1, True)
