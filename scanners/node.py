"""A whole node: sources, collector, spool and uplink."""

import asyncio
from pathlib import Path

from scanners.collector import Collector
from scanners.config import BluetoothReceiver, Config
from scanners.link import Link
from scanners.sources.wiring import run_sources
from scanners.uplink import Uplink
from scanners.watchdog import feed_watchdog


async def run_node(config: Config) -> None:
    """Runs until it is cancelled."""
    link = Link(config.server, config.token, config.ca_path)
    proven = [each.id for each in config.receiver if isinstance(each, BluetoothReceiver) and each.reference]
    collector = Collector({receiver.id: receiver.kind for receiver in config.receiver}, proven=proven)
    uplink = Uplink(collector, link, Path(config.spool), config.spool_limit_mb * 2**20)
    async with asyncio.TaskGroup() as tasks:
        tasks.create_task(run_sources(config.receiver, collector, uplink.enrolment))
        tasks.create_task(uplink.run())
        tasks.create_task(feed_watchdog())
