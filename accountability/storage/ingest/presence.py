"""The latest word from each node, receiver and tag. It changes with every batch, so it is gathered and then written."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from django.db import connection

from accountability.storage.ingest.intake import Accepted
from accountability.storage.ingest.models import Node

TAG_STEP_S = 30.0
MOST_TAGS = 20_000

# In SQL because another worker, or a backlog, may bring older news than is stored: only newer news counts.
UPDATE_RECEIVER = """
    UPDATE ingest_receiver SET ok = %s, rate_per_s = %s, reported_clock = %s
    WHERE id = %s AND node_id = %s AND reported_clock <= %s
"""
UPSERT_TAG = """
    INSERT INTO ingest_tag (id, heard_clock, battery_mv) VALUES (%s, %s, %s)
    ON CONFLICT (id) DO UPDATE
    SET heard_clock = excluded.heard_clock, battery_mv = COALESCE(excluded.battery_mv, ingest_tag.battery_mv)
    WHERE excluded.heard_clock >= ingest_tag.heard_clock
"""


@dataclass
class Report:
    token_id: int
    ok: bool = False
    until: float = 0.0
    sightings: int = 0
    span_s: float = 0.0


class Presence:
    def __init__(self) -> None:
        self._nodes: dict[int, dict[str, Any]] = {}
        self._receivers: dict[str, Report] = {}
        self._tags: dict[str, tuple[float, int | None]] = {}
        self._tags_noted: dict[str, float] = {}

    @property
    def has_news(self) -> bool:
        return bool(self._nodes)

    def note(self, accepted: Accepted) -> None:
        post, _, until, contents, _ = accepted
        node = self._nodes.setdefault(post.token_id, {})
        node.update(name=post.token_name, seen_clock=post.arrived)
        if post.batch.status:
            node["status"] = post.batch.status.model_dump()
        if contents.offset_s is None or until is None:
            return

        counts = Counter(sighting[0] for sighting in contents.sightings)
        covers = {cover.receiver: cover for cover in contents.covers}
        for id in counts.keys() | covers.keys():
            report, cover = self._receivers.setdefault(id, Report(post.token_id)), covers.get(id)
            if until >= report.until:
                report.token_id, report.ok, report.until = post.token_id, cover is None or cover.ok, until
            if cover:
                report.sightings += counts[id]
                report.span_s += cover.until - cover.since

        if len(self._tags_noted) > MOST_TAGS:
            self._tags_noted.clear()
        for tag, at in {sighting[1]: sighting[3] for sighting in contents.sightings}.items():
            if (heard := at + contents.offset_s) >= self._tags_noted.get(tag, 0) + TAG_STEP_S:
                self._tags_noted[tag] = heard
                self._tags[tag] = (heard, self._tags.get(tag, (0, None))[1])
        for tag, mv in contents.batteries.items():
            if tag not in self._tags or until >= self._tags[tag][0]:
                self._tags[tag] = (until, mv)

    def write(self) -> None:
        """Call inside a transaction. Rows go in order of their keys, so that two workers cannot deadlock."""
        nodes, receivers, tags = self._nodes, self._receivers, self._tags
        self._nodes, self._receivers, self._tags = {}, {}, {}
        for token_id, fields in sorted(nodes.items()):
            if not Node.objects.filter(token_id=token_id).update(**fields):
                Node.objects.bulk_create([Node(token_id=token_id, **fields)], ignore_conflicts=True)
        reports = [
            (r.ok, round(r.sightings / r.span_s, 1) if r.span_s > 0 else 0.0, r.until, id, r.token_id, r.until)
            for id, r in sorted(receivers.items())
        ]
        with connection.cursor() as cursor:
            cursor.executemany(UPDATE_RECEIVER, reports)
            cursor.executemany(UPSERT_TAG, [(tag, *news) for tag, news in sorted(tags.items())])
