"""One Bluetooth adapter, scanned with bleak and mended when it goes deaf."""

import asyncio
from contextlib import suppress
from functools import partial

from bleak import BleakScanner
from bleak.backends.device import BLEDevice
from bleak.backends.scanner import AdvertisementData
from bleak.exc import BleakError

from scanners import clock
from scanners.adverts import decode_fields
from scanners.config import BleReceiver
from scanners.sources.base import ANSWER_S, POLL_S, RETRY_S, Deaf, Sink
from scanners.sources.bluez import SWITCHED_OFF, UNPLUGGED, Adapter, Bluez, Unanswered, choose_adapter
from scanners.sources.ghosts import Callback, GhostFilter
from scanners.sources.hearing import Hearing, Shared

POWER_ON_AFTER_S = 3.0


class BleSource:
    def __init__(self, receiver: BleReceiver, shared: Shared) -> None:
        self._id, self._receiver, self._shared = receiver.id, receiver, shared
        self._bluez = Bluez()
        self._off_since: float | None = None

    async def run(self, sink: Sink) -> None:
        hearing = Hearing(self._receiver, self._shared, sink)
        try:
            while True:
                try:
                    await self._listen(sink, hearing)
                except Deaf as fault:
                    sink.fail(self._id, str(fault))
                await asyncio.sleep(RETRY_S)
        finally:
            self._bluez.close()

    async def _listen(self, sink: Sink, hearing: Hearing) -> None:
        adapters, remembered_rssi = await self._bluez.survey()
        adapter = choose_adapter(self._receiver.adapter, adapters)
        if other := self._shared.claims.get(adapter.name):
            raise Deaf(f"Its adapter is the one that {other} uses. Give each receiver an adapter of its own.")
        self._shared.claims[adapter.name] = self._id
        # Without these filters BlueZ reports a tag only when its payload changes, or its signal by 8 dB.
        scanner = BleakScanner(
            partial(_on_callback, hearing, GhostFilter(remembered_rssi)),
            bluez={"adapter": adapter.name, "filters": {"DuplicateData": True, "RSSI": -127}},
        )
        try:
            await self._ready(adapter, hearing.vain_starts)
            hearing.begin()
            await self._start(scanner)
            await self._watch(sink, hearing, adapter)
        except Deaf as fault:
            sink.fail(self._id, str(fault))  # at once, since stopping can take seconds
        finally:
            del self._shared.claims[adapter.name]
            with suppress(Exception):  # stop() raises after most faults, and a new scanner needs nothing from it
                async with asyncio.timeout(ANSWER_S):
                    await scanner.stop()

    async def _ready(self, adapter: Adapter, vain_starts: int) -> None:
        if not adapter.powered:
            self._off_since = self._off_since or clock.now()
            with suppress(Deaf):
                if clock.now() - self._off_since >= POWER_ON_AFTER_S:
                    await self._bluez.power(adapter, on=True)
            raise Deaf(SWITCHED_OFF)
        self._off_since = None
        if vain_starts >= 2 and vain_starts % 2 == 0:  # a new scanner did not help
            with suppress(Deaf):
                await self._bluez.power(adapter, on=False)
                await self._bluez.power(adapter, on=True)

    async def _start(self, scanner: BleakScanner) -> None:
        try:
            async with asyncio.timeout(2 * ANSWER_S):
                await scanner.start()
        except (BleakError, OSError, EOFError) as error:
            why = str(error) or "no answer"
            raise Deaf(f"The adapter will not scan ({why}). Unplug it and plug it in again.") from None

    async def _watch(self, sink: Sink, hearing: Hearing, adapter: Adapter) -> None:
        started_at, scanning = clock.now(), False
        while True:
            try:
                state = await self._bluez.refresh(adapter)
            except Unanswered as fault:  # the scan may be intact, and stopping it now could wedge it
                sink.fail(self._id, str(fault))
                continue
            now = clock.now()
            if state.address != adapter.address:
                raise Deaf(UNPLUGGED)
            if not state.powered:
                raise Deaf(SWITCHED_OFF)
            if not state.discovering and (scanning or now - started_at > ANSWER_S):
                raise Deaf("The adapter stopped scanning, and is being started again.")
            scanning = state.discovering
            if scanning:
                hearing.answered(now)
            await asyncio.sleep(POLL_S)


def _on_callback(hearing: Hearing, ghosts: GhostFilter, device: BLEDevice, data: AdvertisementData) -> None:
    callback = ghosts.judge(*data.platform_data)
    if callback is not Callback.GHOST:
        advert = decode_fields(data.manufacturer_data, data.service_data)
        hearing.hear(device.address, advert._replace(empty=callback is Callback.EMPTY), data.rssi)
