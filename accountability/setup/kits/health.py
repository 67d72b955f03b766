"""Each node's state, in the terms of the nodes page."""

from dataclasses import dataclass, field

from accountability.access.roles import Role
from accountability.access.tokens import live_tokens
from accountability.live import service
from accountability.storage.ingest.models import SILENT_AFTER_S, Node, Receiver
from accountability.storage.journal import clock
from scanners.wire import ReceiverStatus, Status


@dataclass(frozen=True)
class ReceiverHealth:
    id: str
    kind: str
    working: bool
    rate_per_s: float
    fault: str | None
    incident: str | None  # the number of the open incident that it is placed in


@dataclass(frozen=True)
class NodeHealth:
    token_id: int
    name: str
    revoked: bool = False
    silent_s: float | None = None  # None if it has never reported
    status: Status | None = None
    receivers: list[ReceiverHealth] = field(default_factory=list)

    @property
    def reporting(self) -> bool:
        return not self.revoked and self.silent_s is not None and self.silent_s < SILENT_AFTER_S

    @property
    def state(self) -> tuple[str, str]:
        """A word, and how grave it is."""
        if self.revoked:
            return "Revoked", "error"
        if self.silent_s is None:
            return "Not heard yet", "warning"
        if not self.reporting:
            return "Silent", "error"
        if not all(receiver.working for receiver in self.receivers):
            return "Receiver down", "error"
        if self.status and self.status.fault:
            return "Fault", "error"
        if self.status and self.status.backlog > 10:  # a few batches are always on their way
            return "Catching up", "warning"
        return "Working", "success"

    @property
    def last_heard(self) -> str:
        if self.silent_s is None:
            return "never"
        if self.silent_s < 2:
            return "now"
        units = (("d", 86400), ("h", 3600), ("min", 60), ("s", 1))
        return next(f"{self.silent_s // size:.0f} {unit} ago" for unit, size in units if self.silent_s >= 2 * size)


def survey() -> list[NodeHealth]:
    """Every live node token, and each revoked one that still holds a receiver."""
    names = dict(live_tokens().filter(role=Role.NODE.value).values_list("id", "name"))
    nodes = {token_id: NodeHealth(token_id, name) for token_id, name in names.items()}
    owned: dict[int | None, list[Receiver]] = {}
    for receiver in Receiver.objects.select_related("incident").order_by("id"):
        owned.setdefault(receiver.node_id, []).append(receiver)
    beacons, now = _missed_beacons(), clock.now()
    for node in Node.objects.filter(token_id__gt=0):  # a practice fire posts under a negative id
        if node.token_id in names or node.token_id in owned:
            status = Status.model_validate(node.status) if node.status else None
            silent_s = max(0.0, now - node.seen_clock)
            health = nodes[node.token_id] = NodeHealth(
                node.token_id, node.name, node.token_id not in names, silent_s, status
            )
            for receiver in owned.get(node.token_id, []):
                health.receivers.append(_receiver(receiver, health, beacons.get(receiver.id)))
    return sorted(nodes.values(), key=lambda node: (node.name.casefold(), node.token_id))


def _missed_beacons() -> dict[str, str]:
    """By receiver. The server watches a reference beacon only in an incident, so its node knows nothing of this."""
    incidents = set(Receiver.objects.filter(incident__closed=False, node__gt=0).values_list("incident", flat=True))
    rows = (row for id in incidents for row in service.read_board(id)["receivers"])
    return {row["id"]: row["beacon"] for row in rows if row["beacon"]}


def _receiver(receiver: Receiver, node: NodeHealth, missed_beacon: str | None) -> ReceiverHealth:
    own = (node.status.receivers.get(receiver.id) if node.status else None) or ReceiverStatus(
        rate_per_s=receiver.rate_per_s
    )
    working = receiver.working and node.reporting
    placed = receiver.incident.number if receiver.incident and not receiver.incident.closed else None
    rate_per_s, fault = own.rate_per_s if working else 0.0, own.fault
    if working and missed_beacon:
        working = False
        fault = f"It does not hear its reference beacon, {missed_beacon}. Put that beside it, or check its battery."
    return ReceiverHealth(receiver.id, own.kind, working, rate_per_s, fault, placed)
