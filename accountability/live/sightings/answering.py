"""Answers a group of batches that waited together."""

from collections.abc import Sequence

from pydantic import ValidationError

from accountability.core.commands import name_faults
from accountability.core.errors import Malformed
from accountability.live import duty
from accountability.live.engine import Engine
from accountability.live.errors import TooFast, Unavailable
from accountability.live.inbox.queues import Arrival
from accountability.live.inbox.rates import Rate
from accountability.storage.ingest.intake import PostedBatch
from accountability.storage.journal import clock
from scanners.wire import Answer, Batch

SIGHTINGS = Rate("sightings", per_s=50_000, burst=200_000)


def answer(engine: Engine, arrivals: Sequence[Arrival]) -> None:
    """Settle every arrival's future."""
    posts = []
    for arrival in arrivals:
        try:
            batch = Batch.model_validate_json(arrival.batch) if isinstance(arrival.batch, bytes) else arrival.batch
            SIGHTINGS.spend(arrival.token_id, len(batch.sightings))
            posts.append((arrival, PostedBatch(batch, arrival.token_id, arrival.token_name, arrival.arrived)))
        except ValidationError as error:
            arrival.future.set_exception(Malformed(name_faults(error)))
        except TooFast as error:
            arrival.future.set_exception(error)
    if posts:
        _store(engine, posts)


def _store(engine: Engine, posts: Sequence[tuple[Arrival, PostedBatch]]) -> None:
    try:
        version = None if engine.memory.wanted else engine.enrolled().version
        outcomes = engine.ingest([post for _, post in posts])
    except Exception as error:
        for one in posts:
            if len(posts) == 1 or isinstance(error, Unavailable):
                one[0].future.set_exception(error)
            else:
                _store(engine, [one])  # so that only the batch at fault fails
        return
    for (arrival, _), outcome in zip(posts, outcomes, strict=True):
        if isinstance(outcome, Exception):
            arrival.future.set_exception(outcome)
        else:
            arrival.future.set_result(
                Answer(
                    rejected=outcome,
                    clock=clock.now(),
                    enrolled=version,
                    term=duty.current.term,
                    standbys=duty.current.urls,
                )
            )
