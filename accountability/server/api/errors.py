"""Every refusal is `{"detail": "why"}`, with a status that says whether to mend the request or to send it again."""

from typing import Any

from django.db import InterfaceError, OperationalError
from ninja import Field, Schema
from ninja.errors import ValidationError

from accountability.access.errors import Denied
from accountability.core.errors import Asked, Malformed, Refused, Stale
from accountability.errors import ParboardError, TurnedAway
from accountability.live.errors import NotTheServer
from policies.loader import PolicyError

EXPECTED = (ParboardError, PolicyError, ValidationError, OperationalError, InterfaceError)
STATUSES = {Malformed: 422, PolicyError: 422, Refused: 409}
RETRY = {"Retry-After": "1"}
HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 429: RETRY, 503: RETRY}


class Problem(Schema):
    detail: str
    ask: bool = Field(False, description="A question: the command will be taken if sent again without `ask`")
    stale: bool = Field(False, description="Rule 15: the sender had missed news, which `detail` gives")
    server: str | None = Field(None, description="From a standby or a replaced server: where the server is")


def explain(error: Exception) -> tuple[int, str]:
    """The status and words for one of the `EXPECTED` errors."""
    if isinstance(error, TurnedAway | Denied):
        return error.status, str(error)
    if isinstance(error, ValidationError):
        return 422, "; ".join(f"{_field(fault['loc'])}: {fault['msg']}" for fault in error.errors[:5])
    if isinstance(error, OperationalError | InterfaceError):
        return 503, "The server's database is not answering. Send it again shortly."
    return next((status for kind, status in STATUSES.items() if isinstance(error, kind)), 500), str(error)


def problem(error: Exception, detail: str) -> dict[str, Any]:
    """The body of a refusal."""
    if isinstance(error, NotTheServer):
        return {"detail": detail, "server": error.server}
    if isinstance(error, Stale):
        return {"detail": detail, "stale": True}
    return {"detail": detail, "ask": True} if isinstance(error, Asked) else {"detail": detail}


def _field(location: tuple[str | int, ...]) -> str:
    # Ninja puts where it looked first, and for a body then the name of the view's argument.
    inside = location[2:] if location[0] == "body" else location[1:]
    return ".".join(str(part)[:40] for part in inside) or str(location[0])
