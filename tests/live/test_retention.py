from accountability.live import service
from accountability.live.chores import retention
from accountability.storage.ingest.models import Feed, StoredBatch
from accountability.storage.journal.models import Incident
from accountability.storage.journal.verify import verify
from tests.support.posting import ingest, member


def test_old_batches_go_while_newer_ones_and_the_journal_stay(door_and_incident, later, settings):
    door, incident = door_and_incident
    settings.RETENTION_DAYS = 2
    for _ in range(8):
        later(1)
        ingest(door.batch(1))
    later(1.5 * 86400)
    ingest(door.batch())
    later(86400)
    assert retention.prune() is False
    assert [batch.seq for batch in StoredBatch.objects.all()] == [door.seq]
    assert Feed.objects.count() == 1
    assert verify(Incident.objects.get()) == []
    assert member(service.read_board(incident))["place"] == "inside"


def test_the_last_hour_is_kept_whatever_the_setting(door_and_incident, later, settings):
    settings.RETENTION_DAYS = 0
    ingest(door_and_incident[0].batch())
    later(3000)
    retention.prune()
    assert StoredBatch.objects.count() == 1
    later(700)
    retention.prune()
    assert StoredBatch.objects.count() == 0
