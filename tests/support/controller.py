"""A Bluetooth controller that speaks HCI on loopback TCP: Bumble's, with a radio that obeys the scan's parameters.

It hears an advert only in the 1M window, and reports a device once while the duplicate filter is on.
"""

import asyncio
import errno
import socket
import struct

from bumble import hci
from bumble.controller import Controller
from bumble.transport.common import PacketParser

from scanners.sources import hci_channel

SLOT_S = 0.000625


class Dongle(Controller):
    """Make it, and call it, on an event loop."""

    def __init__(self, extended=True):
        super().__init__("dongle", public_address="00:1A:7D:00:00:01")
        mask = hci.LeFeatureMask.LE_EXTENDED_ADVERTISING | hci.LeFeatureMask.LE_CODED_PHY
        self.le_features = self.le_features | mask if extended else self.le_features & ~mask
        self.extended, self.frozen, self.resets = extended, False, 0
        self.refuses, self._asked_extended = None, False  # "parameters" or "enable", of an extended scan that it claims
        self.phys, self.reported, self.port = {}, set(), 0  # scan type, interval and window by PHY
        self._server = self._writer = None

    @property
    def adapter(self):
        return f"tcp:127.0.0.1:{self.port}"

    async def plug_in(self):
        self._server = await asyncio.start_server(self._serve, "127.0.0.1", self.port)
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    def unplug(self):
        self._server.close()
        self.le_scan_enable = False
        if self._writer:
            self._writer.close()

    def advertise(self, address, rssi, raw=b"", at=0.0):
        """True if it was reported. `at` is the moment on the air, which decides whether the radio was listening."""
        if not self.le_scan_enable or "1M" not in self.phys or (self.filter_duplicates and address in self.reported):
            return False
        _, interval, window = self.phys["1M"]
        cycle = max(interval, sum(each[2] for each in self.phys.values()))
        if at / SLOT_S % cycle >= window:
            return False
        self.reported.add(address)
        sender = hci.Address(address)
        if self._asked_extended:
            event = hci.HCI_LE_Extended_Advertising_Report_Event
            report = event.Report(0x10, 1, sender, hci.Phy.LE_1M, 0, 0xFF, 0x7F, rssi, 0, 0, hci.Address.ANY, raw)
        else:
            event = hci.HCI_LE_Advertising_Report_Event
            report = event.Report(event.EventType.ADV_NONCONN_IND, 1, sender, raw, rssi)
        self.send_hci_packet(event([report]))
        return True

    def hardware_error(self):
        self.le_scan_enable = False
        self._writer.write(bytes([hci.HCI_EVENT_PACKET, hci.HCI_HARDWARE_ERROR_EVENT, 1, 0]))

    def send_hci_packet(self, packet):
        if not self.frozen:
            self._writer.write(bytes(packet))

    def on_hci_reset_command(self, command):
        self.le_scan_enable, self.phys, self.reported = False, {}, set()
        self.resets, self._asked_extended = self.resets + 1, False
        return super().on_hci_reset_command(command)

    def on_hci_le_set_scan_parameters_command(self, command):
        if self._asked_extended:
            return hci.HCI_StatusReturnParameters(hci.HCI_ErrorCode.COMMAND_DISALLOWED_ERROR)
        self.phys = {"1M": (command.le_scan_type, command.le_scan_interval, command.le_scan_window)}
        return super().on_hci_le_set_scan_parameters_command(command)

    def on_hci_le_set_extended_scan_parameters_command(self, command):
        self._asked_extended = self.extended
        if not self.extended or self.refuses == "parameters":
            return hci.HCI_StatusReturnParameters(hci.HCI_ErrorCode.UNKNOWN_HCI_COMMAND_ERROR)
        names = [name for bit, name in ((1, "1M"), (4, "Coded")) if command.scanning_phys & bit]
        each = zip(command.scan_types, command.scan_intervals, command.scan_windows, strict=True)
        self.phys = dict(zip(names, each, strict=True))
        return super().on_hci_le_set_extended_scan_parameters_command(command)

    def on_hci_le_set_extended_scan_enable_command(self, command):
        if self.refuses == "enable":
            return hci.HCI_StatusReturnParameters(hci.HCI_ErrorCode.COMMAND_DISALLOWED_ERROR)
        return super().on_hci_le_set_extended_scan_enable_command(command)

    async def _serve(self, reader, writer):
        self._writer, parser = writer, PacketParser(self)
        try:
            while data := await reader.read(4096):
                parser.feed_data(data)
        except (ConnectionError, asyncio.CancelledError):
            pass
        finally:
            writer.close()


class Kernel:
    """The three calls by which Linux hands an adapter over. Its channel leads to the dongle."""

    def __init__(self, dongle, monkeypatch):
        self.dongle, self.up, self.refusal, self.bound = dongle, {0, 3}, None, None
        self.addresses = {0: "B8:27:EB:00:00:09", 3: "00:1A:7D:DA:71:13"}
        monkeypatch.setattr(hci_channel, "_hci_socket", socket.socket)
        monkeypatch.setattr(hci_channel, "_bind", self.bind)
        monkeypatch.setattr(hci_channel, "fcntl", self)

    def ioctl(self, _, request, argument):
        if request == 0x400448CA:
            return self.up.discard(argument)
        index = struct.unpack_from("H", argument)[0]
        if (request, len(argument)) != (0x800448D3, 92) or index not in self.addresses:
            raise OSError(errno.ENODEV, "No such device")
        return argument[:10] + bytes.fromhex(self.addresses[index].replace(":", ""))[::-1] + argument[16:]

    def bind(self, channel, address):
        family, index, kind = struct.unpack("HHH", address)
        if self.refusal or index in self.up:
            raise OSError(self.refusal or errno.EBUSY, "refused")
        self.bound = family, index, kind
        channel.connect(("127.0.0.1", self.dongle.port))
