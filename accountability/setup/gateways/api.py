"""Where bought gateways post."""

from django.http import HttpRequest
from ninja import Router
from ninja.errors import HttpError

from accountability.access.guards import principal_of
from accountability.setup.gateways.guard import GatewayToken
from accountability.setup.gateways.intake import Receipt, take_post
from accountability.setup.gateways.post import Unreadable

router = Router(tags=["gateways"])
_GUARD = GatewayToken()


def _body(media_type: str, schema: dict[str, object]) -> dict[str, object]:
    return {"requestBody": {"required": True, "content": {media_type: {"schema": schema}}}}


@router.post("/gateways/ingics", auth=_GUARD, response=Receipt, openapi_extra=_body("text/plain", {"type": "string"}))
def ingics(request: HttpRequest) -> Receipt:
    """Lines or JSON from an Ingics gateway. The node token may also be the Basic password, or `?token=`."""
    return _take("ingics", request)


@router.post(
    "/gateways/minew",
    auth=_GUARD,
    response=Receipt,
    openapi_extra=_body("application/json", {"type": "array", "items": {"type": "object"}}),
)
def minew(request: HttpRequest) -> Receipt:
    """JSON from a Minew G1. The node token may also be the Basic password, or `?token=`."""
    return _take("minew", request)


def _take(make: str, request: HttpRequest) -> Receipt:
    try:
        return take_post(make, request.body, principal_of(request))
    except Unreadable as error:
        raise HttpError(422, str(error)) from None
