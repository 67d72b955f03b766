"""Kits, for the board and for programs, and the route at which a node pairs."""

from django.http import HttpRequest
from ninja import Body, Field, Router, Schema
from ninja.errors import HttpError

from accountability.access.errors import Denied
from accountability.access.guards import allow, principal_of, public
from accountability.access.roles import Role
from accountability.setup.kits.models import Kit
from accountability.setup.kits.pairing import redeem
from accountability.setup.kits.placing import Placed, place_kit
from accountability.setup.kits.portals import portals_of
from scanners.pairing.wire import Paired, PairRequest

router = Router(tags=["kits"])


class KitReceiverView(Schema):
    id: str
    role: str
    post: str
    calibrated: bool


class KitView(Schema):
    id: int
    name: str
    usual: bool
    receivers: list[KitReceiverView]


class Placing(Schema):
    kit: int = Field(ge=0, lt=2**63)
    key: str | None = Field(None, max_length=200, description="Makes a retry harmless")


@router.get("/kits", auth=allow(Role.COMMAND, Role.VIEWER), response=list[KitView])
def list_kits(request: HttpRequest) -> list[KitView]:
    """The saved kits, the usual one first."""
    return [_view(kit) for kit in Kit.objects.prefetch_related("receivers")]


@router.post("/incidents/{int:incident_id}/kit", auth=allow(Role.COMMAND), response=Placed)
def place(request: HttpRequest, incident_id: int, placing: Body[Placing]) -> Placed:
    """Places each receiver of a kit, with its portal's calibration."""
    kit = Kit.objects.filter(id=placing.kit).first()
    if kit is None:
        raise HttpError(404, f"There is no kit {placing.kit}.")
    return place_kit(kit, incident_id, principal_of(request).name, placing.key)


@router.post("/pair", auth=None, response=Paired)
@public
def pair(request: HttpRequest, pairing: Body[PairRequest]) -> Paired:
    """Exchanges a code from the nodes page for a node token. 401 if it is wrong or spent; 429 after five of those."""
    try:
        return Paired(token=redeem(pairing, request.META.get("REMOTE_ADDR", "")))
    except Denied as denied:
        raise HttpError(denied.status, str(denied)) from None


def _view(kit: Kit) -> KitView:
    rows = list(kit.receivers.all())
    calibrated = {id for portal in portals_of(rows) if portal.calibration for id in portal.inside + portal.outside}
    receivers = [
        KitReceiverView(id=row.receiver, role=row.role, post=row.post, calibrated=row.receiver in calibrated)
        for row in rows
    ]
    return KitView(id=kit.id, name=kit.name, usual=kit.usual, receivers=receivers)
