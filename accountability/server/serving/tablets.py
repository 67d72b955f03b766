"""A second port, HTTPS for the local network, which an administrator opens and closes while the server runs."""

import asyncio
import logging
from typing import Any

from accountability.errors import ParboardError
from accountability.server import listening
from accountability.server.serving.daphne import BoardServer, CannotListen
from accountability.storage import this_computer

USUAL_PORT = 8443
EVERYWHERE = "0.0.0.0"

log = logging.getLogger(__name__)


class TabletPort:
    def __init__(self, server: BoardServer) -> None:
        self._server = server
        self._port: Any = None

    def offer(self) -> None:
        """Open it if it was open before, and let the Tablets page change that."""
        listening.let_tablets_join = self._choose
        if chosen := this_computer.read().lan_port:
            try:
                self._open(chosen)
            except ParboardError as error:
                log.warning("Tablets cannot join: %s", error)

    def _choose(self, wanted: bool) -> None:
        asyncio.run_coroutine_threadsafe(self._switch(wanted), self._server.loop).result()
        this_computer.change(lan_port=listening.lan_port)

    async def _switch(self, wanted: bool) -> None:
        if wanted and not self._port:
            try:
                self._open(USUAL_PORT)
            except CannotListen:
                self._open(0)
        elif self._port and not wanted:
            self._port.stopListening()
            self._server.hang_up(listening.lan_port)
            self._port = listening.lan_port = None

    def _open(self, number: int) -> None:
        self._port = self._server.listen(EVERYWHERE, number, lan=True)
        listening.lan_port = self._port.getHost().port
