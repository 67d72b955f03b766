"""Makes the source for each configured receiver, and keeps them all running."""

import asyncio
import logging
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence

from scanners.config import BluetoothReceiver, Receiver
from scanners.sources.base import RETRY_S, Sink, Source
from scanners.sources.hearing import Shared

log = logging.getLogger(__name__)


async def run_sources(
    receivers: Sequence[Receiver], sink: Sink, enrolled: Container[str], *, show_references: bool = False
) -> None:
    async with asyncio.TaskGroup() as tasks:
        for source, ids in _sources(receivers, enrolled, show_references):
            tasks.create_task(_supervise(source, ids, sink))


def _sources(
    receivers: Sequence[Receiver], enrolled: Container[str], show_references: bool
) -> Iterator[tuple[Source, list[str]]]:
    # Each library is imported only if it is needed, to spare a small computer's memory and start-up time.
    references = [each.reference for each in receivers if isinstance(each, BluetoothReceiver) and each.reference]
    shared = Shared(enrolled, dict.fromkeys(() if show_references else references, ""))
    readers = defaultdict(list)
    for receiver in receivers:
        if receiver.kind == "ble":
            from scanners.sources.ble import BleSource

            yield BleSource(receiver, shared), [receiver.id]
        elif receiver.kind == "hci":
            from scanners.sources.hci import HciSource

            yield HciSource(receiver, shared), [receiver.id]
        elif receiver.kind == "esphome":
            from scanners.sources.esphome import EsphomeSource

            yield EsphomeSource(receiver, shared), [receiver.id]
        elif receiver.kind == "llrp":
            readers[receiver.host, receiver.port].append(receiver)
        else:
            from scanners.sources.badge import BadgeSource

            yield BadgeSource(receiver), [receiver.id]
    if readers:
        from scanners.sources.llrp import LlrpSource

        yield from ((LlrpSource(antennas), [each.id for each in antennas]) for antennas in readers.values())


async def _supervise(source: Source, ids: list[str], sink: Sink) -> None:
    while True:
        try:
            await source.run(sink)
        except Exception as error:  # whatever one device or its library does, the others carry on
            log.exception("The source of %s failed, and is being started again.", ", ".join(ids))
            for receiver in ids:
                sink.fail(receiver, f"It failed, and is being started again: {error!r}")
        await asyncio.sleep(RETRY_S)
