"""How this process is listening."""

from collections.abc import Callable

port = 0
lan_port: int | None = None  # HTTPS for the local network, while that is open
only_address: str | None = None  # from --bind
let_tablets_join: Callable[[bool], None] | None = None  # opens or closes that port, unless the command line settled it
