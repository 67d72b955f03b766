"""Asks BlueZ about its adapters, which bleak does not: after most faults it raises nothing and hears nothing."""

import asyncio
from typing import Any, NamedTuple, Self

from dbus_fast import BusType, Message, MessageType, Variant, unpack_variants
from dbus_fast.aio import MessageBus
from dbus_fast.errors import DBusFastError

from scanners.sources.base import ANSWER_S, Deaf

ADAPTER, DEVICE = "org.bluez.Adapter1", "org.bluez.Device1"
PROPERTIES = "org.freedesktop.DBus.Properties"

UNPLUGGED = "The adapter is unplugged. Push it in, or try another port."
SWITCHED_OFF = "The adapter is switched off. If it stays off: sudo rfkill unblock bluetooth"
_NOT_RUNNING = "bluetoothd is not running. Start it: sudo systemctl restart bluetooth"
_ERRORS = {
    "AccessDenied": "This user may not use Bluetooth. Add it to the group: sudo usermod -aG bluetooth USER",
    "ServiceUnknown": _NOT_RUNNING,
    "NameHasNoOwner": _NOT_RUNNING,
    "NoReply": _NOT_RUNNING,
    "UnknownObject": UNPLUGGED,
    "UnknownMethod": UNPLUGGED,
}


class Unanswered(Deaf):
    """bluetoothd is there, but frozen or busy."""


class Adapter(NamedTuple):
    name: str
    address: str
    powered: bool = False
    discovering: bool = False

    @classmethod
    def from_properties(cls, path: str, properties: dict[str, Any]) -> Self:
        flags = (bool(properties.get(name)) for name in ("Powered", "Discovering"))
        return cls(path.rpartition("/")[2], properties.get("Address", "").upper(), *flags)

    @property
    def path(self) -> str:
        return f"/org/bluez/{self.name}"


def choose_adapter(wanted: str, adapters: list[Adapter]) -> Adapter:
    matches = [adapter for adapter in adapters if wanted in (adapter.name, adapter.address)]
    if not matches:
        there = ", ".join(f"{adapter.address} ({adapter.name})" for adapter in adapters) or "none"
        raise Deaf(f"Adapter {wanted} is not plugged in. Plug it in, or name one that is: {there}.")
    if len(matches) > 1:
        raise Deaf(f"Two adapters have the address {wanted}, as cheap copies do. Replace one.")
    return matches[0]


class Bluez:
    """Every method raises Deaf, with advice, if BlueZ cannot answer."""

    def __init__(self) -> None:
        self._bus: MessageBus | None = None

    async def survey(self) -> tuple[list[Adapter], dict[str, int]]:
        """The adapters, and the last RSSI of each device that BlueZ remembers, by path."""
        objects = await self._call("/", "org.freedesktop.DBus.ObjectManager", "GetManagedObjects")
        adapters = [Adapter.from_properties(path, has[ADAPTER]) for path, has in objects.items() if ADAPTER in has]
        remembered = {path: has[DEVICE]["RSSI"] for path, has in objects.items() if "RSSI" in has.get(DEVICE, ())}
        return sorted(adapters), remembered

    async def refresh(self, adapter: Adapter) -> Adapter:
        return Adapter.from_properties(adapter.path, await self._call(adapter.path, PROPERTIES, "GetAll", "s", ADAPTER))

    async def power(self, adapter: Adapter, *, on: bool) -> None:
        await self._call(adapter.path, PROPERTIES, "Set", "ssv", ADAPTER, "Powered", Variant("b", on))

    def close(self) -> None:
        bus, self._bus = self._bus, None
        if bus is not None and bus.connected:
            bus.disconnect()

    async def _call(self, path: str, interface: str, member: str, signature: str = "", *body: object) -> Any:
        message = Message("org.bluez", path, interface, member, signature=signature, body=list(body))
        try:
            async with asyncio.timeout(ANSWER_S):
                if self._bus is None or not self._bus.connected:
                    self._bus = await MessageBus(bus_type=BusType.SYSTEM).connect()
                reply = await self._bus.call(message)
        except TimeoutError:
            raise Unanswered("bluetoothd does not answer. Restart it: sudo systemctl restart bluetooth") from None
        except (OSError, EOFError, DBusFastError) as error:
            self.close()
            raise Deaf(
                f"The system's D-Bus cannot be reached ({error}). Install BlueZ: sudo apt install bluez"
            ) from None
        if reply.message_type is MessageType.ERROR:
            name = str(reply.error_name).rpartition(".")[2]
            # With bluetoothd away, the bus tries to start it, and that can fail under many names.
            other = _NOT_RUNNING if path == "/" else f"BlueZ refused {member} ({name}). Replug the adapter."
            raise Deaf(_ERRORS.get(name, other))
        return unpack_variants(reply.body[0]) if reply.body else None


async def list_adapters() -> list[Adapter]:
    bluez = Bluez()
    try:
        return (await bluez.survey())[0]
    finally:
        bluez.close()
