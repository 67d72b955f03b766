"""Opens a socket that carries raw HCI to one adapter: Linux's user channel, which takes it from BlueZ, or TCP."""

import ctypes
import errno
import fcntl
import os
import socket
import struct
from contextlib import suppress

from scanners.sources.base import ANSWER_S, Deaf
from scanners.sources.bluez import SWITCHED_OFF, Adapter, choose_adapter

# From the kernel's <net/bluetooth/hci_sock.h>. Many builds of Python have no names for these, nor a way to bind.
AF_BLUETOOTH, BTPROTO_HCI, HCI_CHANNEL_USER = 31, 1, 1
HCIDEVDOWN, HCIGETDEVINFO = 0x400448CA, 0x800448D3
DEV_INFO = struct.Struct("H8s6s76x")  # struct hci_dev_info: index, name, address backwards, and the rest
MOST_ADAPTERS = 64

_IN_USE = "Another program holds the adapter. If it is this node: sudo systemctl stop parboard-scanner"
_ADVICE = {
    errno.EPERM: 'kind = "hci" needs CAP_NET_ADMIN. Use sudo, or this release\'s parboard-scanner.service.',
    errno.EAFNOSUPPORT: "This kernel has no Bluetooth. Load it: sudo modprobe bluetooth",
    errno.ERFKILL: SWITCHED_OFF,
    errno.EBUSY: _IN_USE,
    errno.EUSERS: _IN_USE,
}


def open_channel(wanted: str) -> socket.socket:
    """It blocks while the adapter starts, so call it on a thread. Closing the socket gives the adapter back."""
    try:
        if not wanted.startswith("tcp:"):
            return _user_channel(wanted)
        host, _, port = wanted.removeprefix("tcp:").rpartition(":")
        return socket.create_connection((host, int(port)), ANSWER_S)
    except OSError as error:
        other = f"Adapter {wanted} cannot be opened ({error}). Unplug it and plug it in again."
        raise Deaf(_ADVICE.get(error.errno or 0, other)) from None


def _user_channel(wanted: str) -> socket.socket:
    with _hci_socket() as control:
        adapters = []
        for index in range(MOST_ADAPTERS):
            with suppress(OSError):
                address = DEV_INFO.unpack(fcntl.ioctl(control, HCIGETDEVINFO, DEV_INFO.pack(index, b"", b"")))[2]
                adapters.append(Adapter(f"hci{index}", address[::-1].hex(":").upper()))
        index = int(choose_adapter(wanted, adapters).name.removeprefix("hci"))
        # The kernel has loaded its firmware by now, and hands over only an adapter that is down.
        fcntl.ioctl(control, HCIDEVDOWN, index)
    channel = _hci_socket()
    try:
        _bind(channel, struct.pack("HHH", AF_BLUETOOTH, index, HCI_CHANNEL_USER))
    except OSError:
        channel.close()
        raise
    return channel


def _hci_socket() -> socket.socket:
    return socket.socket(AF_BLUETOOTH, socket.SOCK_RAW, BTPROTO_HCI)


def _bind(channel: socket.socket, address: bytes) -> None:
    if ctypes.CDLL(None, use_errno=True).bind(channel.fileno(), address, len(address)):
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
