"""Reading and writing `Feed` rows, by which every worker gives its tracker the same batches in the same order."""

import json
from collections.abc import Mapping
from typing import NamedTuple

from accountability.ingest import sql
from accountability.journal.models import Incident

REFEED_S = 30.0  # longer than any passage, so that one cut short by a restart is still found
MOST_REFED = 5000
MOST_REFED_BYTES = 3 << 20  # after a flood or a backlog, a quick restart matters more

JOINED = "FROM live_feed AS feed JOIN ingest_storedbatch AS batch ON batch.id = feed.batch_id"
SELECT = f"SELECT feed.id, incident_id, after_seq, CAST(receivers AS text), body {JOINED}"


class Fed(NamedTuple):
    id: int
    incident_id: int
    after_seq: int
    receivers: list[str]
    body: bytes


def write(row: Incident, batch_id: int, receivers: list[str]) -> int:
    listed = json.dumps(receivers)
    return sql.insert("live_feed", incident_id=row.id, batch_id=batch_id, receivers=listed, after_seq=row.seq)


def after(last_ids: Mapping[int, int]) -> list[Fed]:
    """For each incident, the feeds that follow the given one."""
    if not last_ids:
        return []
    which = " OR ".join(["(incident_id = %s AND feed.id > %s)"] * len(last_ids))
    return _read(which, [number for pair in last_ids.items() for number in pair])


def recent(row: Incident) -> list[Fed]:
    """The last moments of what the incident was fed, as far as `row.seq`."""
    which = "incident_id = %s AND after_seq <= %s"
    newest = sql.rows(
        f"SELECT feed.id, received, length(body) {JOINED} WHERE {which} ORDER BY feed.id DESC LIMIT {MOST_REFED}",
        [row.id, row.seq],
    )
    ids, size = [], 0
    for id, received, length in newest:
        if received >= newest[0][1] - REFEED_S and size <= MOST_REFED_BYTES:
            ids.append(id)
        size += length
    return _read("incident_id = %s AND feed.id BETWEEN %s AND %s", [row.id, ids[-1], ids[0]]) if ids else []


def _read(which: str, params: list[int]) -> list[Fed]:
    found = sql.rows(f"{SELECT} WHERE {which}", params)
    return sorted(Fed(id, incident, seq, json.loads(receivers), body) for id, incident, seq, receivers, body in found)
