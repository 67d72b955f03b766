"""Listens to the ESP32 boards, as a node would, and hands their batches to the ingest."""

import asyncio
import logging
from importlib import import_module
from importlib.metadata import version

from asgiref.sync import sync_to_async

from accountability.errors import ParboardError
from accountability.live import service
from accountability.setup.gateways.boards import as_receiver, live_boards
from accountability.storage.home import is_embedded
from scanners import clock
from scanners.collector import Collector
from scanners.config import EsphomeReceiver
from scanners.sources.wiring import run_sources
from scanners.wire import Batch, Status

log = logging.getLogger(__name__)

RECHECK_S = 2.0
BATCH_S = 0.1
HEARTBEAT_S = 0.9

Hosted = tuple[int, str, EsphomeReceiver]  # its token's id and name


async def run() -> None:
    if not is_embedded():  # each worker would take the adverts from the others
        return
    hosting: dict[Hosted, asyncio.Task[None]] = {}
    async with asyncio.TaskGroup() as tasks:
        while True:
            wanted = await sync_to_async(_wanted)()
            for board in hosting.keys() - wanted:
                hosting.pop(board).cancel()
            for board in wanted - hosting.keys():
                await asyncio.to_thread(import_module, "scanners.sources.esphome")  # too slow for the event loop
                hosting[board] = tasks.create_task(_host(*board))
            await asyncio.sleep(RECHECK_S)


def _wanted() -> set[Hosted]:
    return {(board.token.id, board.token.name, as_receiver(board)) for board in live_boards()}


async def _host(token_id: int, name: str, receiver: EsphomeReceiver) -> None:
    collector, enrolled = Collector({receiver.id: receiver.kind}), set[str]()
    async with asyncio.TaskGroup() as tasks:
        tasks.create_task(run_sources([receiver], collector, enrolled))
        tasks.create_task(_close_batches(collector))
        tasks.create_task(_hand_over(collector, enrolled, token_id, name))


async def _close_batches(collector: Collector) -> None:
    while True:
        await asyncio.sleep(BATCH_S)
        news = collector.tick()
        if not collector.closed and (news or clock.now() - collector.opened_at >= HEARTBEAT_S):
            collector.close()


async def _hand_over(collector: Collector, enrolled: set[str], token_id: int, name: str) -> None:
    status, echo, enrolled_version = Status(version=version("parboard")), None, None
    while True:
        await asyncio.sleep(BATCH_S / 2)
        while collector.closed:
            parcel = collector.closed.popleft()
            status = status.model_copy(update={"receivers": collector.status()})
            try:
                batch = Batch(**parcel.batch, now=clock.now(), echo=echo, status=status)
                answer = await service.aingest(batch, token_id, name)
                echo = None if answer.clock is None else (answer.clock, clock.now())
                if answer.enrolled != enrolled_version:
                    latest = await sync_to_async(service.enrolled)()
                    enrolled.clear()
                    enrolled.update(latest.addresses)
                    enrolled_version = latest.version
            except ParboardError as error:  # its span is then never vouched for
                status = status.model_copy(update={"dropped": status.dropped + parcel.sightings})
                log.debug("A batch from %s was not stored: %s", name, error)
