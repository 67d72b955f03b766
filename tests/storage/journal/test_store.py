import hashlib
import json
from datetime import UTC, datetime

import pytest
import time_machine

from accountability.live import service
from accountability.storage.journal import store
from accountability.storage.journal.models import Incident, Line
from accountability.storage.journal.signals import entries_stored

pytestmark = pytest.mark.django_db


def opened():
    return service.open_incident("House fire", "12 Elm Street", "general", "Chief")


def note(incident, text="Utilities off"):
    service.submit(incident.id, {"do": "note", "text": text}, "Chief")
    incident.refresh_from_db()


@pytest.fixture
def listen():
    listeners = []
    yield lambda listener: listeners.append(listener) or entries_stored.connect(listener)
    for listener in listeners:
        entries_stored.disconnect(listener)


def test_numbers_count_up_within_the_local_year(settings, later):
    settings.TIME_ZONE = "America/Chicago"
    with time_machine.travel(datetime(2031, 1, 1, 3, tzinfo=UTC)):
        assert [opened().number, opened().number] == ["2030-0001", "2030-0002"]
    with time_machine.travel(datetime(2031, 1, 1, 7, tzinfo=UTC)):
        assert opened().number == "2031-0001"


def test_an_exported_journal_can_be_checked_by_the_documented_recipe():
    incident = opened()
    note(incident, 'Zoë said "out", then \u2028 left')
    hash = ""
    for line in store.lines(incident):
        text = line.rpartition(',"hash":')[0] + "}"
        hash = hashlib.sha256(f"{hash}\n{text}".encode()).hexdigest()
        assert json.loads(line)["hash"] == hash
    assert (hash, incident.seq) == (incident.head, 2)


def test_a_long_journal_is_read_whole_across_pages(monkeypatch):
    monkeypatch.setattr(store, "PAGE", 2)
    incident = opened()
    for _ in range(4):
        note(incident)
    assert [stored.entry.seq for stored in store.read(incident)] == [1, 2, 3, 4, 5]
    assert [stored.entry.seq for stored in store.read(incident, after=3)] == [4, 5]


def test_listeners_hear_of_each_entry_once_though_it_is_loaded_again(listen):
    heard = []
    listen(lambda stored, **_: heard.extend(one.entry.seq for one in stored))
    incident = opened()
    note(incident)
    note(incident)
    assert heard == [1, 2, 3]


def test_a_listener_that_fails_does_not_cost_the_entry(listen):
    incident = opened()
    listen(lambda **_: 1 / 0)
    service.submit(incident.id, {"do": "mayday"}, "Chief")
    assert len(service.read_board(incident.id)["maydays"]) == 1


@pytest.mark.parametrize("seq", [2, 3])
def test_a_journal_with_an_entry_missing_is_never_folded_into_a_board(seq):
    incident = opened()
    note(incident)
    note(incident)
    Line.objects.filter(seq=seq).delete()
    with pytest.raises(store.JournalError, match=f"entry {seq} .* missing"):
        service.read_board(incident.id)


def test_a_journal_of_a_newer_format_is_refused():
    incident = opened()
    first = Line.objects.get()
    Line.objects.update(text=first.text.replace('"journal":{"format":1', '"journal":{"format":2'))
    with pytest.raises(store.JournalError, match="newer Parboard"):
        list(store.read(Incident.objects.get(id=incident.id)))
