"""`Feed` rows: which batches each incident's tracker was given, so that another tracker can be given the last again."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from accountability.storage.ingest import sql
from accountability.storage.journal.models import Incident

REFEED_S = 30.0  # longer than any passage, so that one cut short by a restart is still found
MOST_REFED = 5000
MOST_REFED_BYTES = 3 << 20  # after a flood or a backlog, a quick restart matters more

JOINED = "FROM live_feed AS feed JOIN ingest_storedbatch AS batch ON batch.id = feed.batch_id"


class Fed(NamedTuple):
    batch_id: int
    receivers: list[str]
    body: bytes


def write(feeds: Sequence[tuple[Incident, int, list[str]]]) -> None:
    """Each is an incident, a batch's id, and those of its receivers that went there."""
    rows = [(row.id, batch_id, json.dumps(receivers), row.seq) for row, batch_id, receivers in feeds]
    sql.insert("live_feed", "incident_id, batch_id, receivers, after_seq", rows)


def recent(row: Incident) -> list[Fed]:
    """The last moments of what the incident was fed."""
    which = f"{JOINED} WHERE incident_id = %s"
    newest = sql.rows(
        f"SELECT feed.id, received, length(body) {which} ORDER BY feed.id DESC LIMIT {MOST_REFED}", [row.id]
    )
    first, size = None, 0
    for id, received, length in newest:
        if received >= newest[0][1] - REFEED_S and size <= MOST_REFED_BYTES:
            first = id
        size += length
    if first is None:
        return []
    found = sql.rows(
        f"SELECT batch_id, CAST(receivers AS text), body {which} AND feed.id >= %s ORDER BY feed.id", [row.id, first]
    )
    return [Fed(batch_id, json.loads(receivers), body) for batch_id, receivers, body in found]
