"""Where a dispatch centre's program sends its pages."""

from django.http import HttpRequest
from ninja import Router, Schema

from accountability.access.guards import allow, principal_of
from accountability.access.roles import Role
from accountability.setup.dispatch import inbox
from accountability.setup.dispatch.reading.message import read_page
from accountability.setup.dispatch.reading.stated import StatedPage

router = Router(tags=["dispatch"])

_TEXT = {"schema": {"type": "string"}}
_BODIES = {"text/plain": _TEXT, "message/rfc822": _TEXT, "application/json": {"schema": StatedPage.model_json_schema()}}


class PageRead(Schema):
    address: str | None
    nature: str | None
    units: list[str]
    call_number: str | None
    time: str | None


@router.post(
    "/dispatch/pages",
    auth=allow(Role.DISPATCH, Role.COMMAND),
    response=PageRead,
    openapi_extra={"requestBody": {"required": True, "content": _BODIES}},
)
def send_page(request: HttpRequest) -> dict[str, str | list[str] | None]:
    """Takes text, an e-mail, Parboard's JSON or Active911's, and answers with what was read. It opens no incident."""
    reading = read_page(request.body)
    inbox.receive(reading, principal_of(request).name)
    return reading.to_json()
