"""Follows a takeover: remembers where else the server may be, and moves the link to whichever is serving."""

import asyncio
import json
import logging
from collections.abc import Iterable
from contextlib import aclosing, suppress
from pathlib import Path
from urllib.parse import urlsplit

from scanners.errors import NodeError
from scanners.link import Link, is_loopback, server_url

log = logging.getLogger(__name__)

FORMAT = 1
MOST = 8
BROWSE_S = 3.0


class Servers:
    """The list is kept beside the spool, for a node that is switched on after the takeover."""

    def __init__(self, link: Link, spool: Path) -> None:
        self._link, self._configured, self._path = link, link.server, Path(f"{spool}.servers")
        self._local = is_loopback(urlsplit(link.server).hostname or "")
        self._known: list[str] = []  # the latest news first
        with suppress(OSError, ValueError, TypeError, KeyError):  # the server will tell it again
            stored = json.loads(self._path.read_bytes())
            if stored["format"] == FORMAT and stored["configured"] == self._configured:
                self.learn(stored["known"])
                if stored["current"] in self._known:
                    link.move(stored["current"])
        self._saved = self._record()

    @property
    def unsaved(self) -> bool:
        return self._record() != self._saved

    def learn(self, urls: Iterable[object]) -> None:
        """Only from a server that has proved itself, or for a link that will make it do so."""
        usable = [url for url in map(self._usable, urls) if url and url != self._configured]
        if not set(usable) <= set(self._known):
            self._known = list(dict.fromkeys([*usable, *self._known]))[:MOST]

    async def look(self, term: int | None) -> None:
        """`term` is the present server's, or None if it does not take batches."""
        self.learn([self._link.referral])
        current = self._link.server
        others = [url for url in (self._configured, *self._known) if url != current]
        if not others:
            return
        asked = others if term is not None else [current, *others]
        answers = zip(asked, await asyncio.gather(*map(self._link.serving_term, asked)), strict=True)
        terms = {current: -1 if term is None else term} | {url: found for url, found in answers if found is not None}
        if (best := max(terms, key=terms.__getitem__)) != current:
            log.info("%s is the server now.", best)
            self._link.move(best)

    async def browse(self) -> None:
        """Anyone can announce a server, so this is only for a link that trusts one authority."""
        if not self._link.pinned:
            return
        from scanners.pairing.discovery import find_servers

        with suppress(NodeError):
            async with aclosing(find_servers(BROWSE_S, ["127.0.0.1"] if self._local else [])) as announced:
                async for found in announced:
                    if await self._link.serving_term(found.url) is not None:
                        self.learn([found.url])

    def save(self) -> None:
        self._saved, draft = self._record(), Path(f"{self._path}.new")
        try:
            draft.write_text(self._saved)
            draft.replace(self._path)
        except OSError as error:
            log.warning("The standby's address will not survive a restart: %s", error)

    def _record(self) -> str:
        current = self._link.server
        return json.dumps({"format": FORMAT, "configured": self._configured, "current": current, "known": self._known})

    def _usable(self, told: object) -> str | None:
        """The token never goes over a network in plain HTTP because someone said so."""
        if not isinstance(told, str) or not (url := server_url(told)):
            return None
        parts = urlsplit(url)
        return url if parts.scheme == "https" or (self._local and is_loopback(parts.hostname or "")) else None
