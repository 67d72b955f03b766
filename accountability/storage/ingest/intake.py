"""Takes in a group of batches with a handful of queries: checks whose they are, drops repeats, dates the rest."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from accountability.errors import TurnedAway
from accountability.storage.ingest import receivers, sql
from accountability.storage.ingest.contents import Contents
from accountability.storage.ingest.dating import Dating
from scanners.wire import Batch, Rejected, Sighting

MOST_REJECTED = 100  # in one answer


class NotYourReceivers(TurnedAway):
    status = 403


class PostedBatch:
    """A batch as it arrived, with its sightings sifted."""

    def __init__(self, batch: Batch, token_id: int, token_name: str, arrived: float) -> None:
        self.batch, self.token_id, self.token_name, self.arrived = batch, token_id, token_name, arrived
        self.sightings, self.rejected = batch.sift()
        self.receivers = {sighting.receiver for sighting in self.sightings}.union(batch.receivers)


class Accepted(NamedTuple):
    post: PostedBatch
    batch_id: int
    until: float | None  # the end of its span, if it could be dated
    contents: Contents
    by_incident: dict[int, list[str]]  # its receivers that are placed


class Standing(NamedTuple):
    owner: int | None
    incident_id: int | None


@dataclass
class Taken:
    outcomes: list[list[Rejected] | NotYourReceivers] = field(default_factory=list)  # one for each post
    accepted: list[Accepted] = field(default_factory=list)  # those that were new


def take(posts: Sequence[PostedBatch], dating: Dating) -> Taken:
    """Store the new batches among these. Call inside a transaction."""
    standings = _standings(set().union(*(post.receivers for post in posts)))
    seen = _already_stored(posts)
    taken, rows, new = Taken(), [], []
    for post in posts:
        if unowned := [id for id in post.receivers if id not in standings or standings[id].owner is None]:
            receivers.claim(unowned, post.token_id, post.token_name, post.arrived)
            standings.update(_standings(unowned))
        own = {id for id in post.receivers if id in standings and standings[id].owner == post.token_id}
        foreign = post.receivers - own
        if foreign and not own:
            taken.outcomes.append(NotYourReceivers(_whose(min(foreign), standings)))
            continue
        sightings, rejected = _own_part(post, foreign, standings) if foreign else (post.sightings, post.rejected)
        taken.outcomes.append(rejected[:MOST_REJECTED])
        batch = post.batch
        if (key := (post.token_id, batch.boot, batch.seq)) in seen:
            continue
        seen.add(key)
        health = {id: ok for id, ok in batch.receivers.items() if id in own}
        contents = dating.date(post.token_id, batch, sightings, health, post.arrived)
        since, until = contents.span()
        rows.append((*key, post.arrived, since, until, contents.pack()))
        by_incident: dict[int, list[str]] = {}
        for id in sorted(own):
            if until is not None and (incident_id := standings[id].incident_id):
                by_incident.setdefault(incident_id, []).append(id)
        new.append((post, (until, contents, by_incident)))
    ids = sql.insert("ingest_storedbatch", "token_id, boot, seq, received, since, until, body", rows)
    taken.accepted = [Accepted(post, batch_id, *rest) for batch_id, (post, rest) in zip(ids, new, strict=True)]
    return taken


def _standings(ids: Collection[str]) -> dict[str, Standing]:
    rows = sql.rows(f"SELECT id, node_id, incident_id FROM ingest_receiver WHERE id IN ({sql.slots(ids)})", list(ids))
    return {id: Standing(owner, incident_id) for id, owner, incident_id in rows}


def _already_stored(posts: Sequence[PostedBatch]) -> set[tuple[int, str, int]]:
    which = " OR ".join(["(token_id = %s AND boot = %s AND seq = %s)"] * len(posts))
    keys = [part for post in posts for part in (post.token_id, post.batch.boot, post.batch.seq)]
    return set(sql.rows(f"SELECT token_id, boot, seq FROM ingest_storedbatch WHERE {which}", keys))


def _own_part(
    post: PostedBatch, foreign: set[str], standings: dict[str, Standing]
) -> tuple[list[Sighting], list[Rejected]]:
    rejected = {item.index: item for item in post.rejected}
    for index, raw in enumerate(post.batch.sightings):
        if index not in rejected and raw[0] in foreign:
            rejected[index] = Rejected(index=index, why=_whose(raw[0], standings))
    return [s for s in post.sightings if s.receiver not in foreign], [rejected[index] for index in sorted(rejected)]


def _whose(id: str, standings: dict[str, Standing]) -> str:
    if id in standings and standings[id].owner is not None:
        return f"receiver {id!r} belongs to another node; an administrator can free it"
    return f"receiver {id!r} is one too many: a node may have {receivers.MOST_A_NODE}"
