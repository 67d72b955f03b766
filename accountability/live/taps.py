"""Carrying out a person's command: once for each key, and with each receiver in one incident at a time."""

import json
from typing import Any, TypedDict

from accountability.core.errors import Asked, Malformed, Refused, Stale
from accountability.live import duty
from accountability.live.incidents import errands, reissues
from accountability.live.incidents.loaded import Loaded
from accountability.live.incidents.locking import Locking
from accountability.live.models import Receipt
from accountability.live.receipts import digest
from accountability.storage.ingest import history
from accountability.storage.ingest.models import Receiver
from accountability.storage.journal import clock
from accountability.storage.journal.models import Incident

MOST_KEY_CHARS = 200
MOST_MEMBERS = 2000
PRACTICE_RECEIVERS = "practice-"
OF_ONE_SENDING = (
    "made_at",
    "term",
    "ask",
    "seen",
    "history",
)  # a command that differs only in these is the same command
LOOK_BACK_S = 3.0  # a receiver that has just been placed was already standing there


class Acknowledged(TypedDict):
    seq: int
    t: float


def carry_out(locking: Locking, incident_id: int, payload: Any, by: str) -> Acknowledged:
    key = _key_of(payload)
    duty.check_is_server()
    locking.memory.get(incident_id)
    with locking.transaction():
        loaded = locking.lock([incident_id], with_errands=True)[incident_id]
        if key is None:
            answer = _apply(locking, loaded, payload, by)
        else:
            which = {"incident_id": incident_id, "key": digest(key)}
            command = digest({name: value for name, value in payload.items() if name not in OF_ONE_SENDING})
            if receipt := Receipt.objects.filter(**which).first():
                reused = "This key was already used for a different command."
                answer = json.loads(receipt.answer) if receipt.command == command else reused
            # A refusal is kept too: a copy of that tap which arrives late must not succeed behind the officer's back.
            elif not isinstance(answer := _apply(locking, loaded, payload, by), Exception):
                Receipt.objects.create(**which, command=command, answer=json.dumps(answer))
    if isinstance(answer, str):
        raise Refused(answer)
    if isinstance(answer, Exception):
        raise answer
    return answer


def _apply(locking: Locking, loaded: Loaded, payload: Any, by: str) -> Acknowledged | str | Exception:
    """The answer, or the words of a refusal. Nothing is raised here, since deadlines that fell due must be kept."""
    if not loaded.claim:
        loaded.read_ages()
    loaded.advance()
    placed, units = set(loaded.scene.receivers), loaded.units_on_scene()
    was_unsaved, loaded.unsaved = loaded.unsaved, True
    t = loaded.t()
    try:
        entries = loaded.scene.command(_admitted(loaded, payload), t, by)
    except (Refused, Malformed) as error:
        loaded.unsaved = was_unsaved
        return error if isinstance(error, Malformed | Asked | Stale) else str(error)
    loaded.store(entries)
    answer: Acknowledged = {"seq": entries[0].seq if entries else loaded.row.seq, "t": t}
    now_placed = set() if loaded.scene.closed else set(loaded.scene.receivers)
    if left := placed - now_placed:
        Receiver.objects.filter(id__in=left, incident=loaded.row).update(incident=None)
    for id in sorted(now_placed - placed):
        _bring_in(locking, loaded, id, by)
    if not loaded.scene.closed:
        _tell_other_incidents(loaded.row, loaded.units_on_scene() - units)
        reissues.look(loaded)
    elif entries:
        loaded.checkpoint(at_once=True)
    return answer


def _admitted(loaded: Loaded, payload: Any) -> Any:
    """The command without what is only the server's business, if the server has nothing against it."""
    if not isinstance(payload, dict):
        return payload
    do, term = payload.get("do"), payload.get("term", duty.current.term)
    if type(term) is not int:
        raise Malformed("term: it must be the whole number that the board gave")
    if do == "arrive" and len(loaded.scene.incident.members) >= MOST_MEMBERS:
        raise Refused(f"An incident holds at most {MOST_MEMBERS:,} members. Open another for the rest.")
    if do == "receiver" and loaded.row.practice and not str(payload.get("id")).startswith(PRACTICE_RECEIVERS):
        raise Refused("A practice uses only its simulated receivers.")
    command = {name: value for name, value in payload.items() if name != "term"}
    # Rule 15. A tap that names no history, and was made for an earlier server, is taken to be from another.
    return {"history": f"term {term}"} | command if term < duty.current.term else command


def _bring_in(locking: Locking, loaded: Loaded, id: str, by: str) -> None:
    receiver, _ = Receiver.objects.select_for_update(no_key=True).get_or_create(id=id)
    Receiver.objects.filter(id=id).update(incident=loaded.row)
    if receiver.incident_id not in (None, loaded.row.id):
        errands.leave(receiver.incident_id, "receiver_taken", id=id, by=by)
        locking.changed.add(receiver.incident_id)
        return
    now = clock.now()
    recent = [
        (batch, contents) for batch, contents in history.batches(now - LOOK_BACK_S, now) if id in contents.receivers()
    ]
    if loaded.claim:
        loaded.give([(batch_id, contents, [id]) for batch_id, contents in recent])
        loaded.advance()
    else:
        for batch_id, _ in recent:
            errands.leave(loaded.row.id, "batch", batch_id, receivers=[id])


def _tell_other_incidents(row: Incident, arrived: set[str]) -> None:
    if arrived and not row.practice:
        for other in (
            Incident.objects.filter(closed=False, practice=False).exclude(id=row.id).values_list("id", flat=True)
        ):
            for unit in sorted(arrived):
                errands.leave(other, "arrived_elsewhere", unit=unit, incident=row.id, title=errands.title_of(row))


def _key_of(payload: Any) -> str | None:
    key = payload.get("key") if isinstance(payload, dict) else None
    if key is not None and not (isinstance(key, str) and 0 < len(key) <= MOST_KEY_CHARS):
        raise Malformed(f"key: it must be text of 1 to {MOST_KEY_CHARS} characters")
    return key
