"""One Bluetooth adapter that the node owns, driven by Bumble.

Under BlueZ the kernel sets the scan. It leaves many adapters' duplicate filter on, and gives three quarters of the
time of others to the Coded PHY. Here the node sets it: passive, 1M only, with no pause and no filter.
"""

import asyncio
import socket
from contextlib import suppress
from typing import Any

from bumble import hci
from bumble.core import BaseBumbleError
from bumble.host import Host
from bumble.transport.common import PacketParser

from scanners import clock
from scanners.adverts import decode_advert
from scanners.config import HciReceiver
from scanners.sources.base import ANSWER_S, POLL_S, RETRY_S, Deaf, Sink
from scanners.sources.bluez import UNPLUGGED
from scanners.sources.hci_channel import open_channel
from scanners.sources.hearing import Hearing, Shared

SCAN_SLOTS = 160  # of 0.625 ms: both the interval and the window
PASSIVE = PUBLIC = EVERYONE = 0


class HciSource:
    def __init__(self, receiver: HciReceiver, shared: Shared) -> None:
        self._receiver, self._shared = receiver, shared

    async def run(self, sink: Sink) -> None:
        hearing = Hearing(self._receiver, self._shared, sink)
        while True:
            try:
                with await asyncio.to_thread(open_channel, self._receiver.adapter) as channel:
                    await _Scanner(channel, hearing).run()
            except Deaf as fault:
                sink.fail(self._receiver.id, str(fault))
            await asyncio.sleep(RETRY_S)


class _Channel:
    def __init__(self, channel: socket.socket) -> None:
        self._channel = channel

    def on_packet(self, packet: bytes) -> None:
        with suppress(OSError):  # reading finds out what is wrong
            self._channel.sendall(packet)  # one short command at a time, so it never has to wait


class _Scanner(Host):
    def __init__(self, channel: socket.socket, hearing: Hearing) -> None:
        super().__init__(controller_sink=_Channel(channel))
        channel.setblocking(False)
        self._channel, self._hearing = channel, hearing
        self._broken = False
        self.on("advertising_report", self._on_report)

    async def run(self) -> None:
        """Raises Deaf when the adapter fails."""
        try:
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(self._read())
                tasks.create_task(self._scan())
        except* Deaf as faults:
            raise faults.exceptions[0] from None
        except* TimeoutError:
            raise Deaf("The adapter does not answer. Unplug it and plug it in again.") from None
        except* OSError:
            raise Deaf(UNPLUGGED) from None
        except* BaseBumbleError as errors:
            raise Deaf(f"The adapter will not scan ({errors.exceptions[0]}). Use another model.") from None

    async def _read(self) -> None:
        parser, loop = PacketParser(self), asyncio.get_running_loop()
        while data := await loop.sock_recv(self._channel, 4096):
            parser.feed_data(data)
            await asyncio.sleep(0)  # a socket that always has data would otherwise never give way
        raise Deaf(UNPLUGGED)

    async def _scan(self) -> None:
        self._hearing.begin()
        async with asyncio.timeout(2 * ANSWER_S):
            await self._start()
        while not self._broken:
            async with asyncio.timeout(ANSWER_S):
                await self.send_sync_command(hci.HCI_Read_BD_ADDR_Command())
            self._hearing.answered(clock.now())
            await asyncio.sleep(POLL_S)
        raise Deaf("The adapter reported a hardware error, and is being reset.")

    async def _start(self) -> None:
        await self.reset(driver_factory=None)
        if self.supports_le_features(hci.LeFeatureMask.LE_EXTENDED_ADVERTISING):
            try:
                return await self._start_extended()
            except hci.HCI_Error:
                # Some adapters claim it and refuse it. The two kinds of command may not mix without a reset.
                await self.reset(driver_factory=None)
        return await self._start_legacy()

    async def _start_extended(self) -> None:
        await self.send_sync_command(
            hci.HCI_LE_Set_Extended_Scan_Parameters_Command(
                PUBLIC, EVERYONE, 1 << hci.HCI_LE_1M_PHY_BIT, [PASSIVE], [SCAN_SLOTS], [SCAN_SLOTS]
            )
        )
        await self.send_sync_command(
            hci.HCI_LE_Set_Extended_Scan_Enable_Command(enable=1, filter_duplicates=0, duration=0, period=0)
        )

    async def _start_legacy(self) -> None:
        await self.send_sync_command(
            hci.HCI_LE_Set_Scan_Parameters_Command(PASSIVE, SCAN_SLOTS, SCAN_SLOTS, PUBLIC, EVERYONE)
        )
        await self.send_sync_command(hci.HCI_LE_Set_Scan_Enable_Command(le_scan_enable=1, filter_duplicates=0))

    def on_hci_packet(self, packet: hci.HCI_Packet) -> None:
        # Bumble's own writes out every packet for its log, even when that is off, which costs more than all the rest.
        if isinstance(packet, hci.HCI_Event):
            self.on_hci_event_packet(packet)

    def on_hci_hardware_error_event(self, _event: hci.HCI_Event) -> None:
        self._broken = True

    def _on_report(self, report: Any) -> None:
        self._hearing.hear(report.address.to_string(False), decode_advert(report.data), report.rssi)
