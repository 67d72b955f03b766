import pytest

from accountability.records.history import cache
from accountability.storage.journal.models import Line
from tests.records.test_history import MEMBERS, client, fire, found, rows  # noqa: F401


@pytest.mark.parametrize("damage", ["garbled", "cut off"])
def test_a_journal_that_has_lost_someone_is_named_in_the_list_until_it_is_mended(client, damage):  # noqa: F811
    fire(0, {"7": "Ann Lee"})
    lost = fire(1, {"7": "Ann Lee", "8": "Bo Lund"}).incident.lines.filter(seq__gt=1)
    lines = list(lost)
    lost.update(text="{") if damage == "garbled" else lost.delete()
    assert "2026-0002 cannot be read" in client.get(MEMBERS, {"q": "Bo"}).text
    assert "cannot be read" in rows(client, found(client)[0][1])[-1]["remark"]
    lost.delete()
    Line.objects.bulk_create(lines)
    assert [name for name, _ in found(client)] == ["Ann Lee", "Bo Lund"]
    assert "cannot be read" not in client.get(MEMBERS).text


def test_a_worker_that_is_answering_loses_nobody_while_another_reads_a_changed_journal(client, monkeypatch):  # noqa: F811
    story = fire(0, {"7": "Ann Lee"}, close=False)
    answering, reading, meanwhile, read = cache.Cache(), cache.Cache(), [], cache.attendances
    answering.catch_up(60)
    story.do(700, "note", text="Roof is open")
    monkeypatch.setattr(cache, "attendances", lambda *args: meanwhile.append(len(answering.everyone())) or read(*args))
    reading.catch_up(60)
    answering.close(), reading.close()
    assert meanwhile == [1]
