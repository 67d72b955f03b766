"""A server greets each computer that it is not hearing from. Whichever of the two has the earlier term stands down."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

from pydantic import ValidationError

from accountability.copies.standby import stranded, terms
from accountability.copies.standby.errors import StandbyError
from accountability.copies.standby.link import Link, search
from accountability.copies.standby.models import Peer
from accountability.copies.standby.wire import Forged, Greeting, Held, Signed
from accountability.live import duty
from accountability.server.lan.authority import CERTIFICATE
from accountability.storage import this_computer
from accountability.storage.home import home_dir

TIMEOUT_S = 1.0
SEARCH_S = 10.0


class Greeter:
    def __init__(self) -> None:
        self._search_at = 0.0
        self._sent_stranded_of: int | None = None

    def step(self) -> None:
        if duty.is_server():
            if not greet_peers() and _authority() and time.monotonic() > self._search_at:
                _greet(search())  # on another network, both have new addresses
                self._search_at = time.monotonic() + SEARCH_S
        elif duty.current.role == "replaced" and (term := terms.latest()).id != self._sent_stranded_of and term.url:
            with closing(_link(term.url)) as link:
                stranded.send(link, stranded.beyond(Held(**term.held)))
            self._sent_stranded_of = term.id


def greet_peers() -> bool:
    """Whether all have been heard from."""
    following = {copy.url for copy in duty.current.copies if copy.state() == "in_step"}
    urls = set(Peer.objects.exclude(url="").values_list("url", flat=True)) - following
    return _greet(sorted(urls)) == len(urls)


def _greet(urls: list[str]) -> int:
    if not urls:
        return 0
    ours = Signed.of(terms.greeting())

    def exchange(url: str) -> Greeting | None:
        with suppress(StandbyError, Forged, ValidationError), closing(_link(url)) as link:
            return Signed.model_validate_json(link.post("/greeting", ours, TIMEOUT_S).content).open(Greeting)
        return None

    with ThreadPoolExecutor(len(urls)) as pool:
        answers = [(url, theirs) for url, theirs in zip(urls, pool.map(exchange, urls), strict=True) if theirs]
    for url, theirs in answers:
        terms.hear(theirs, theirs.address.url or url)
    return len(answers)


def _link(url: str) -> Link:
    return Link(url, _authority())


def _authority() -> str:
    own = home_dir() / CERTIFICATE
    return this_computer.read().authority or (own.read_text(encoding="ascii") if own.exists() else "")
