"""`Feed` rows: which batches each incident's tracker was given, so that another tracker can be given the last again."""

import json
from typing import NamedTuple

from accountability.ingest import sql
from accountability.journal.models import Incident

REFEED_S = 30.0  # longer than any passage, so that one cut short by a restart is still found
MOST_REFED = 5000
MOST_REFED_BYTES = 3 << 20  # after a flood or a backlog, a quick restart matters more

JOINED = "FROM live_feed AS feed JOIN ingest_storedbatch AS batch ON batch.id = feed.batch_id"


class Fed(NamedTuple):
    id: int
    receivers: list[str]
    body: bytes


def write(row: Incident, batch_id: int, receivers: list[str]) -> int:
    listed = json.dumps(receivers)
    return sql.insert("live_feed", incident_id=row.id, batch_id=batch_id, receivers=listed, after_seq=row.seq)


def recent(row: Incident, after: int) -> list[Fed]:
    """The last moments of what the incident was fed, less the feeds up to `after`."""
    which = f"{JOINED} WHERE incident_id = %s AND feed.id > %s"
    newest = sql.rows(
        f"SELECT feed.id, received, length(body) {which} ORDER BY feed.id DESC LIMIT {MOST_REFED}", [row.id, after]
    )
    first, size = None, 0
    for id, received, length in newest:
        if received >= newest[0][1] - REFEED_S and size <= MOST_REFED_BYTES:
            first = id
        size += length
    if first is None:
        return []
    found = sql.rows(f"SELECT feed.id, CAST(receivers AS text), body {which} ORDER BY feed.id", [row.id, first - 1])
    return [Fed(id, json.loads(receivers), body) for id, receivers, body in found]
