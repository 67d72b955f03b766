"""Carrying out a person's command: once for each key, and with each receiver in one incident at a time."""

import json
from hashlib import sha256
from typing import Any, TypedDict

from accountability.core.errors import Malformed, Refused
from accountability.ingest import history
from accountability.ingest.models import Receiver
from accountability.journal import clock
from accountability.live.incidents.loaded import Loaded
from accountability.live.incidents.locking import Locking
from accountability.live.models import Receipt

MOST_KEY_CHARS = 200
LOOK_BACK_S = 3.0  # a receiver that has just been placed was already standing there


class Acknowledged(TypedDict):
    seq: int
    t: float


def carry_out(locking: Locking, incident_id: int, payload: Any, by: str) -> Acknowledged:
    key = _key_of(payload)
    locking.get(incident_id)
    with locking.transaction():
        loaded = locking.lock({incident_id, *_holders(payload)})[incident_id]
        if key is None:
            answer = _apply(locking, loaded, payload, by)
        elif receipt := Receipt.objects.filter(incident_id=incident_id, key=_digest(key)).first():
            reused = "This key was already used for a different command."
            answer = json.loads(receipt.answer) if receipt.command == _digest(payload) else reused
        else:
            # A refusal is kept too: a copy of that tap which arrives late must not succeed behind the officer's back.
            answer = _apply(locking, loaded, payload, by)
            if not isinstance(answer, Malformed):
                Receipt.objects.create(
                    incident_id=incident_id, key=_digest(key), command=_digest(payload), answer=json.dumps(answer)
                )
    if isinstance(answer, str):
        raise Refused(answer)
    if isinstance(answer, Malformed):
        raise answer
    return answer


def _apply(locking: Locking, loaded: Loaded, payload: Any, by: str) -> Acknowledged | str | Malformed:
    """The answer, or the words of a refusal. Neither is raised here, since deadlines that fell due must be kept."""
    loaded.advance()
    placed = set(loaded.scene.receivers)
    was_unsaved, loaded.unsaved = loaded.unsaved, True
    t = loaded.t()
    try:
        entries = loaded.scene.command(payload, t, by)
    except (Refused, Malformed) as error:
        loaded.unsaved = was_unsaved
        return str(error) if isinstance(error, Refused) else error
    loaded.store(entries)
    now_placed = set() if loaded.scene.closed else set(loaded.scene.receivers)
    if left := placed - now_placed:
        Receiver.objects.filter(id__in=left, incident=loaded.row).update(incident=None)
    for id in sorted(now_placed - placed):
        _bring_in(locking, loaded, id, by)
    if entries and loaded.scene.closed:
        loaded.checkpoint(at_once=True)
    return {"seq": entries[0].seq if entries else loaded.row.seq, "t": t}


def _bring_in(locking: Locking, loaded: Loaded, id: str, by: str) -> None:
    receiver, _ = Receiver.objects.select_for_update(no_key=True).get_or_create(id=id)
    if receiver.incident_id in (None, loaded.row.id):
        now = clock.now()
        recent = history.batches(now - LOOK_BACK_S, now)
        loaded.give([(batch_id, contents, [id]) for batch_id, contents in recent if id in contents.receivers()])
        loaded.advance()
    else:
        for other in locking.lock([receiver.incident_id]).values():
            if id in other.scene.receivers and not other.row.closed:
                other.advance()
                other.unsaved = True
                other.store(other.scene.command({"do": "remove_receiver", "id": id}, other.t(), by))
    Receiver.objects.filter(id=id).update(incident=loaded.row)


def _holders(payload: Any) -> list[int]:
    """The incident that a receiver is about to be taken from. Locking both at once, in order, avoids a deadlock."""
    id = payload.get("id") if isinstance(payload, dict) and payload.get("do") == "receiver" else None
    if not isinstance(id, str) or not id.isprintable():
        return []
    return [held for held in Receiver.objects.filter(id=id).values_list("incident_id", flat=True) if held]


def _key_of(payload: Any) -> str | None:
    key = payload.get("key") if isinstance(payload, dict) else None
    if key is not None and not (isinstance(key, str) and 0 < len(key) <= MOST_KEY_CHARS):
        raise Malformed(f"key: it must be text of 1 to {MOST_KEY_CHARS} characters")
    return key


def _digest(value: Any) -> str:
    return sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
