"""What nodes call."""

from django.http import HttpRequest
from ninja import Router

from accountability.access.guards import allow, principal_of
from accountability.access.roles import Role
from accountability.live import service
from accountability.server.api.shapes import json_body
from scanners.wire import Answer, Enrolled

router = Router(tags=["nodes"])


@router.post("/sightings", auth=allow(Role.NODE), response=Answer, openapi_extra=json_body("Batch"))
def post_sightings(request: HttpRequest) -> Answer:
    """Answers once the batch is stored. One with a `boot` and `seq` that are stored already changes nothing."""
    node = principal_of(request)
    return service.ingest(request.body, node.token_id, node.name)


@router.get("/enrolled", auth=allow(Role.NODE), response=Enrolled)
def read_enrolled(request: HttpRequest) -> Enrolled:
    """The `mac:` tags of the roster and of open incidents. A node forwards no other plain address."""
    return service.enrolled()
