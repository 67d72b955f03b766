"""One ESP32 that runs ESPHome's Bluetooth proxy, reached over the network with aioesphomeapi.

The board keeps nothing, and says nothing when it drops adverts or gives them to another program. So it counts as
working only while adverts come from it.
"""

import asyncio
from contextlib import suppress
from typing import Any

from aioesphomeapi.client import APIClient
from aioesphomeapi.core import (
    APIConnectionError,
    EncryptionPlaintextAPIError,
    InvalidEncryptionKeyAPIError,
    ResolveAPIError,
)
from aioesphomeapi.model import BluetoothProxyFeature

from scanners import clock
from scanners.adverts import decode_advert
from scanners.config import EsphomeReceiver
from scanners.sources.base import ANSWER_S, POLL_S, RETRY_S, Deaf, Sink
from scanners.sources.hearing import Hearing, Shared

CONNECT_S = 10.0  # with finding it by mDNS
CLUMP_S = 0.2  # it gathers adverts for this long at most, and gives them no times


class EsphomeSource:
    def __init__(self, receiver: EsphomeReceiver, shared: Shared) -> None:
        self._receiver, self._shared = receiver, shared
        self._clump_at = 0.0

    async def run(self, sink: Sink) -> None:
        board = self._receiver
        hearing = Hearing(board, self._shared, sink, needs_adverts=True)
        while True:
            client = APIClient(board.host, board.port, noise_psk=board.key, client_info="Parboard", provide_time=False)
            try:
                await self._connect(client)
                await self._listen(client, hearing, sink)
            except (Deaf, APIConnectionError, TimeoutError) as error:
                sink.fail(board.id, self._advice(error))
            finally:
                client.force_disconnect()
            await asyncio.sleep(RETRY_S)

    async def _connect(self, client: APIClient) -> None:
        async with asyncio.timeout(CONNECT_S):
            await client.connect(login=True, log_errors=False)
            about = await client.device_info()
        if not about.bluetooth_proxy_feature_flags & BluetoothProxyFeature.RAW_ADVERTISEMENTS:
            raise Deaf(f"{self._receiver.host} is no Bluetooth proxy. Install Parboard's configuration on it.")

    async def _listen(self, client: APIClient, hearing: Hearing, sink: Sink) -> None:
        while True:
            hearing.begin()
            unsubscribe = client.subscribe_bluetooth_le_raw_advertisements(lambda clump: self._hear(hearing, clump))
            try:
                while True:
                    # The answer comes behind all earlier adverts, so it bounds how long they were on their way.
                    asked_at = clock.now()
                    async with asyncio.timeout(ANSWER_S):
                        await client.device_info()
                    hearing.answered(asked_at)
                    await asyncio.sleep(POLL_S)
            except Deaf as fault:  # the newest subscriber gets the adverts, so ask for them again
                sink.fail(self._receiver.id, str(fault))
            with suppress(APIConnectionError):
                unsubscribe()

    def _hear(self, hearing: Hearing, clump: Any) -> None:
        # Each gets a time of its own: the tracker takes two at one instant for one.
        now, count = clock.now(), len(clump.advertisements)
        span_s, self._clump_at = min(CLUMP_S, now - self._clump_at), now
        for number, advert in enumerate(clump.advertisements, 1):
            address = advert.address.to_bytes(8)[2:].hex(":")
            hearing.hear(address, decode_advert(advert.data), advert.rssi, span_s * (1 - number / count))

    def _advice(self, error: Exception) -> str:
        host = self._receiver.host
        if isinstance(error, Deaf):
            return str(error)
        if isinstance(error, InvalidEncryptionKeyAPIError):
            return f"The board at {host} has another key. Check the address, or install its configuration again."
        if isinstance(error, EncryptionPlaintextAPIError):
            return f"The board at {host} does not encrypt. Install Parboard's configuration on it."
        if isinstance(error, ResolveAPIError):
            return f"{host} is not found on this network. Check its power and the Wi-Fi, or give its address."
        return f"The board at {host} does not answer. Check its power and the Wi-Fi."
