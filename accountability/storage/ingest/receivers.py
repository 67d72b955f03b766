"""Which node a receiver belongs to."""

from collections.abc import Collection

from accountability.storage.ingest.models import Node, Receiver

MOST_A_NODE = 256


def free(receiver_id: str) -> bool:
    """Let the next node that reports this receiver have it. It stays placed where it is."""
    return bool(Receiver.objects.filter(id=receiver_id).update(node=None, ok=False, rate_per_s=0))


def claim(receiver_ids: Collection[str], token_id: int, token_name: str, now: float) -> None:
    """Give a node those of these receivers that have no owner, as far as its limit allows."""
    node, _ = Node.objects.get_or_create(token_id=token_id, defaults={"name": token_name, "seen_clock": now})
    wanted = sorted(receiver_ids)[: max(0, MOST_A_NODE - node.receivers.count())]
    Receiver.objects.bulk_create([Receiver(id=id) for id in wanted], ignore_conflicts=True)
    Receiver.objects.filter(id__in=wanted, node=None).update(node=node)
