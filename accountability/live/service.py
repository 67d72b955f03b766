"""How the rest of the project reaches incidents, from a thread or from the event loop.

In a server, the writer does the work. Anywhere else a passing engine does it, as one more worker would.
"""

import asyncio
import time
from collections.abc import Callable
from typing import Any, TypeVar

from asgiref.sync import sync_to_async
from channels.db import database_sync_to_async
from django.db import connection, transaction
from pydantic import BaseModel, ValidationError

from accountability.core.commands import Name, Text, name_faults
from accountability.core.errors import Malformed
from accountability.live import duty
from accountability.live.boards.served import heard_receivers, served_board, shown_at
from accountability.live.engine import Engine
from accountability.live.inbox.queues import Arrival
from accountability.live.inbox.rates import Rate
from accountability.live.incidents import closed, errands
from accountability.live.incidents.memory import find_incident
from accountability.live.sightings import answering
from accountability.live.taps import Acknowledged
from accountability.live.writer import Writer
from accountability.storage.home import home_dir
from accountability.storage.journal import clock
from accountability.storage.journal.models import Incident
from policies.loader import load_policy
from scanners.wire import Answer, Batch, Enrolled

T = TypeVar("T")

BATCHES = Rate("batches", per_s=500, burst=2000)
TRACKER_PATIENCE_S = 1.0

writer: Writer | None = None  # set by `parboard serve`


class _Title(BaseModel):
    name: Name
    address: Text | None


def open_incident(name: str, address: str, policy_name: str, by: str, practice: bool = False) -> Incident:
    try:
        title = _Title(name=name, address=address.strip() or None)
    except ValidationError as error:
        raise Malformed(name_faults(error)) from None
    policy = load_policy(policy_name, home_dir() / "policies")
    row = _call(lambda engine: engine.open_incident(title.name, title.address or "", policy, by, practice))
    duty.await_copy()
    return row


def submit(incident_id: int, payload: Any, by: str) -> Acknowledged:
    """Answers once the command is stored here, and on any standby that is in step."""
    _await_tracker(incident_id)
    answer = _call(lambda engine: engine.command(incident_id, payload, by))
    duty.await_copy()
    duty.check_is_server()  # or it was replaced meanwhile, and the new server has not got this
    return answer


def read_board(incident_id: int) -> dict[str, Any]:
    def board(engine: Engine) -> dict[str, Any]:
        loaded = engine.current(incident_id)
        return dict(served_board(loaded, engine.storing_with(heard_receivers), engine.notices.current()))

    if row := _closed(incident_id):
        return {**closed.read(row.id, row.seq), "standby": duty.current.view()}
    return _call(board)


def read_member(incident_id: int, member_id: str) -> dict[str, Any]:
    """Raises `Refused` if nobody on scene has this id."""

    def member(engine: Engine) -> dict[str, Any]:
        loaded = engine.current(incident_id)
        return dict(loaded.scene.member(member_id, shown_at(loaded)))

    row = _closed(incident_id)
    return dict(closed.read(row.id, row.seq, member_id)) if row else _call(member)


def ingest(batch: Batch | bytes, token_id: int, token_name: str) -> Answer:
    """Store a batch, given as a model or as its JSON."""
    arrival = Arrival(batch, token_id, token_name, clock.now())
    if writer is None:
        engine = _loading_all()
        answering.answer(engine, [arrival])
        with transaction.atomic():
            engine.presence.write()
    else:
        _check_no_transaction()
        _hand_over(writer, arrival)
    return arrival.future.result()


def enrolled() -> Enrolled:
    return _call(Engine.enrolled) if writer else _loading_all().enrolled()


async def asubmit(incident_id: int, payload: Any, by: str) -> Acknowledged:
    if writer is None:
        return await sync_to_async(submit)(incident_id, payload, by)
    answer: Acknowledged = await database_sync_to_async(submit, thread_sensitive=False)(incident_id, payload, by)
    return answer


async def aread_board(incident_id: int) -> dict[str, Any]:
    return await sync_to_async(read_board)(incident_id)


async def aingest(batch: Batch | bytes, token_id: int, token_name: str) -> Answer:
    if writer is None:
        return await sync_to_async(ingest)(batch, token_id, token_name)
    arrival = Arrival(batch, token_id, token_name, clock.now())
    _hand_over(writer, arrival)
    return await asyncio.wrap_future(arrival.future)


def _closed(incident_id: int) -> Incident | None:
    """Its row, if it is closed and the writer has let go of it."""
    if writer and incident_id in writer.engine.memory.incidents:
        return None
    row = find_incident(incident_id)
    return row if row.closed else None


def _await_tracker(incident_id: int) -> None:
    """A tap is judged after the sightings that came before it, though another worker has yet to see to them."""
    if writer and connection.vendor == "postgresql" and duty.is_server():
        asked = clock.now()
        # On the writer's connection: one of its own would cost PostgreSQL a process for each tap.
        while _call(lambda engine: engine.storing_with(errands.waiting_since)).get(incident_id, asked) < asked:
            if clock.now() > asked + TRACKER_PATIENCE_S:
                return
            time.sleep(0.01)


def _loading_all() -> Engine:
    """A passing engine that holds every open incident, as the writer's does."""
    engine = Engine()
    for id in Incident.objects.filter(closed=False).values_list("id", flat=True):
        engine.memory.get(id)
    return engine


def _call(work: Callable[[Engine], T]) -> T:
    if writer is None:
        return work(Engine())
    _check_no_transaction()
    return writer.call(work).result()


def _hand_over(writer: Writer, arrival: Arrival) -> None:
    duty.check_is_server()
    BATCHES.spend(arrival.token_id)
    writer.queues.put_arrival(arrival)


def _check_no_transaction() -> None:
    if connection.in_atomic_block:
        raise RuntimeError("live.service was called inside a transaction, whose lock the writer would wait for")
