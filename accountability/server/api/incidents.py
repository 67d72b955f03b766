"""Opening incidents, commanding them, and reading their boards and journals."""

import re
from collections.abc import AsyncIterator, Iterator
from datetime import datetime
from itertools import islice
from typing import Any

from asgiref.sync import sync_to_async
from django.core.handlers.asgi import ASGIRequest
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from ninja import Query, Router, Schema
from ninja.errors import HttpError
from pydantic import ConfigDict, Field
from pydantic_core import to_json

from accountability.access.guards import allow, principal_of
from accountability.access.roles import Principal, Role
from accountability.core.errors import Refused
from accountability.live import service
from accountability.live.inbox.rates import Rate
from accountability.live.incidents.memory import find_incident
from accountability.live.taps import Acknowledged
from accountability.server.api.bodies import parse_json
from accountability.server.api.shapes import json_answer, json_body
from accountability.setup.department.choices import default_policy
from accountability.storage.journal import store
from accountability.storage.journal.models import Incident

COMMANDS = Rate("commands", per_s=200, burst=2000)
READS = Rate("reads of a board, a member or a journal", per_s=100, burst=1000)
OPENINGS = Rate("new incidents", per_s=2, burst=100)
JSON_LINES = "application/x-ndjson"

router = Router(tags=["incidents"])
commanders, readers = allow(Role.COMMAND), allow(Role.COMMAND, Role.VIEWER)


class NewIncident(Schema):
    model_config = ConfigDict(extra="forbid")  # a misspelt `policy` must not quietly become the default

    name: str
    address: str = ""
    policy: str | None = Field(None, max_length=100, description="By default, the department's")
    practice: bool = Field(False, description="No real fire: it stays out of records and webhooks")


class IncidentSummary(Schema):
    id: int
    number: str
    name: str
    address: str
    policy: str
    opened_at: datetime
    time_zone: str
    closed: bool
    practice: bool


class Page(Schema):
    open: bool | None = Field(None, description="Only open incidents, or only closed ones")
    number: str | None = Field(None, max_length=32, pattern=r"^[\w -]*$", description="Only the one with this number")
    practice: bool = Field(False, description="Practice incidents, in place of real ones")
    before: int | None = Field(None, ge=1, lt=2**63, description="Only those with a lower id")
    limit: int = Field(100, ge=1, le=1000)


@router.post("/incidents", auth=commanders, response=IncidentSummary)
def open_incident(request: HttpRequest, new: NewIncident) -> Incident:
    policy = default_policy() if new.policy is None else new.policy
    return service.open_incident(new.name, new.address, policy, _spend(OPENINGS, request).name, new.practice)


@router.get("/incidents", auth=readers, response=list[IncidentSummary])
def list_incidents(request: HttpRequest, page: Query[Page]) -> QuerySet[Incident]:
    """Newest first."""
    incidents = Incident.objects.order_by("-id")
    if page.number is None:
        incidents = incidents.filter(practice=page.practice)
    else:
        incidents = incidents.filter(number__iexact=page.number.strip())
    if page.open is not None:
        incidents = incidents.filter(closed=not page.open)
    if page.before:
        incidents = incidents.filter(id__lt=page.before)
    return incidents[: page.limit]


@router.get("/incidents/{id_or_number}", auth=readers, response=IncidentSummary)
def read_incident(request: HttpRequest, id_or_number: str) -> Incident:
    """By its id, or by its number, such as 2026-0007."""
    if re.fullmatch(r"[0-9]{1,19}", id_or_number):
        return find_incident(int(id_or_number))
    if id_or_number.isprintable() and (found := Incident.objects.filter(number__iexact=id_or_number).first()):
        return found
    raise HttpError(404, f"No incident has the number {id_or_number[:40]!r}.")


@router.post(
    "/incidents/{int:incident_id}/commands",
    auth=commanders,
    openapi_extra=json_body("Command") | json_answer("Acknowledged"),
)
def send_command(request: HttpRequest, incident_id: int) -> Acknowledged:
    """Answers once the command is in the journal. Sent again with the same `key`, it gets the first answer."""
    by = _spend(COMMANDS, request).name
    return service.submit(incident_id, parse_json(request.body), by)


@router.get("/incidents/{int:incident_id}/board", auth=readers, openapi_extra=json_answer("ServedBoard"))
def read_board(request: HttpRequest, incident_id: int) -> HttpResponse:
    _spend(READS, request)
    return HttpResponse(to_json(service.read_board(incident_id)), content_type="application/json")


@router.get(
    "/incidents/{int:incident_id}/members/{path:member_id}", auth=readers, openapi_extra=json_answer("MemberDetail")
)
def read_member(request: HttpRequest, incident_id: int, member_id: str) -> dict[str, Any]:
    """One member's tags, evidence and timeline."""
    _spend(READS, request)
    try:
        return service.read_member(incident_id, member_id)
    except Refused as error:
        raise HttpError(404, str(error)) from None


@router.get(
    "/incidents/{int:incident_id}/journal",
    auth=readers,
    openapi_extra={"responses": {200: {"content": {JSON_LINES: {"schema": {"type": "string"}}}}}},
)
def read_journal(request: HttpRequest, incident_id: int, after: int = 0) -> StreamingHttpResponse:
    """JSON Lines, from the entry that follows `after`."""
    _spend(READS, request)
    lines = store.lines(find_incident(incident_id), max(after, 0))
    return StreamingHttpResponse(_paged(lines) if isinstance(request, ASGIRequest) else lines, content_type=JSON_LINES)


async def _paged(lines: Iterator[str]) -> AsyncIterator[str]:
    """Under ASGI, Django would read a plain iterator whole before sending any of it."""
    while page := await sync_to_async(lambda: "".join(islice(lines, store.PAGE)))():
        yield page


def _spend(rate: Rate, request: HttpRequest) -> Principal:
    principal = principal_of(request)
    if service.writer:
        rate.spend(principal.token_id)
    return principal
