"""A stand-in for an ESP32 with ESPHome's Bluetooth proxy, which real aioesphomeapi reaches over Noise on loopback.

It keeps the proxy's habits: adverts go in clumps, to the newest subscriber alone, and nothing is kept.
`scripts/checks/esphome` puts ESPHome's own code behind the same encryption.
"""

import asyncio
import base64
from contextlib import suppress

from aioesphomeapi import BluetoothProxyFeature, api_pb2
from aioesphomeapi.core import MESSAGE_TYPE_TO_PROTO
from cryptography.exceptions import InvalidTag
from noise.connection import NoiseConnection

KEY = base64.b64encode(bytes(range(32))).decode()
NUMBERS = {message: number for number, message in MESSAGE_TYPE_TO_PROTO.items()}


class Session:
    def __init__(self, reader, writer):
        self.reader, self.writer = reader, writer
        self.noise = NoiseConnection.from_name(b"Noise_NNpsk0_25519_ChaChaPoly_SHA256")

    async def shake_hands(self, key):
        self.noise.set_as_responder()
        self.noise.set_psks(base64.b64decode(key))
        self.noise.set_prologue(b"NoiseAPIInit\0\0")
        self.noise.start_handshake()
        await self._read_frame()
        self._write_frame(b"\x01door\0")
        try:
            self.noise.read_message((await self._read_frame())[1:])
        except InvalidTag:
            self._write_frame(b"\x01Handshake MAC failure")
            raise ConnectionError from None
        self._write_frame(b"\0" + self.noise.write_message())

    async def read(self):
        plain = self.noise.decrypt(await self._read_frame())
        return int.from_bytes(plain[:2]), plain[4:]

    def write(self, number, body):
        self._write_frame(self.noise.encrypt(number.to_bytes(2) + len(body).to_bytes(2) + body))

    async def _read_frame(self):
        return await self.reader.readexactly(int.from_bytes((await self.reader.readexactly(3))[1:]))

    def _write_frame(self, frame):
        if not self.writer.is_closing():
            self.writer.write(b"\x01" + len(frame).to_bytes(2) + frame)


class Esp32:
    """Call it on an event loop."""

    def __init__(self, key=KEY):
        """With no key, it speaks plain text as a stock proxy does."""
        self.key, self.port, self.subscriber = key, 0, None
        self.features = BluetoothProxyFeature.PASSIVE_SCAN | BluetoothProxyFeature.RAW_ADVERTISEMENTS
        self.sessions, self._server, self._held = [], None, None

    async def switch_on(self):
        self._server = await asyncio.start_server(self._accept, "127.0.0.1", self.port)
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    def switch_off(self):
        self._server.close()
        for session in self.sessions:
            session.writer.close()

    def stall(self):
        """As Wi-Fi does: what it sends is held, and comes later."""
        self._held = []

    def resume(self):
        held, self._held = self._held, None
        for session, message in held:
            self._send(session, message)

    def advertise(self, *adverts):
        """One clump. Each advert is (address, rssi, raw bytes)."""
        clump = api_pb2.BluetoothLERawAdvertisementsResponse()
        for address, rssi, raw in adverts:
            clump.advertisements.add(address=int(address.replace(":", ""), 16), rssi=rssi, address_type=1, data=raw)
        if self.subscriber:
            self._send(self.subscriber, clump)

    async def serve(self, session):
        while True:
            match MESSAGE_TYPE_TO_PROTO[(await session.read())[0]]:
                case api_pb2.HelloRequest:
                    self._send(session, api_pb2.HelloResponse(api_version_major=1, api_version_minor=14, name="door"))
                case api_pb2.PingRequest:
                    self._send(session, api_pb2.PingResponse())
                case api_pb2.DeviceInfoRequest:
                    about = api_pb2.DeviceInfoResponse(name="door", bluetooth_proxy_feature_flags=self.features)
                    self._send(session, about)
                case api_pb2.SubscribeBluetoothLEAdvertisementsRequest:
                    self.subscriber = session
                case api_pb2.UnsubscribeBluetoothLEAdvertisementsRequest if self.subscriber is session:
                    self.subscriber = None

    def _send(self, session, message):
        if self._held is None:
            session.write(NUMBERS[type(message)], message.SerializeToString())
        else:
            self._held.append((session, message))

    async def _accept(self, reader, writer):
        session = Session(reader, writer)
        self.sessions.append(session)
        try:
            with suppress(ConnectionError, asyncio.IncompleteReadError, asyncio.CancelledError):
                if self.key:
                    await session.shake_hands(self.key)
                    await self.serve(session)
                await reader.read(4096)
                writer.write(b"\0Bad indicator byte")
        finally:
            self.sessions.remove(session)
            writer.close()
