"""The portals of a kit, and the calibration of each."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from accountability.access.tokens import live_tokens
from accountability.roster.directory import RosterDirectory
from accountability.setup.kits.models import KitReceiver, Walk
from accountability.storage.ingest.models import Receiver
from accountability.tracking.calibration import Calibration


@dataclass(frozen=True)
class Portal:
    post: str
    inside: tuple[str, ...]
    outside: tuple[str, ...]
    walk: Walk | None  # the latest that this pair passed
    unfinished: Walk | None  # a later one, under way or refused
    orphans: tuple[str, ...]  # receivers whose node has been revoked

    @property
    def is_pair(self) -> bool:
        return len(self.inside) == len(self.outside) == 1

    @property
    def calibration(self) -> dict[str, Any] | None:
        return self.walk.calibration if self.walk and not self.problem else None

    @property
    def references(self) -> dict[str, dict[str, Any]]:
        """By receiver. One that has since been issued to someone walks away, so it is none."""
        picked = self.walk.references if self.walk and self.calibration else {}
        return {receiver: reference for receiver, reference in picked.items() if is_free(reference["tag"])}

    @property
    def is_proven(self) -> bool:
        return not self.references.keys().isdisjoint(self.inside)

    def calibration_of(self, receiver: str) -> dict[str, Any] | None:
        reference = self.references.get(receiver)
        return self.calibration | {"reference": reference} if self.calibration and reference else self.calibration

    @property
    def problem(self) -> str | None:
        if not self.inside:
            return f"{self.post} has no inside receiver, so it cannot show anyone as out."
        if not self.outside:
            return f"{self.post} has no outside receiver, so it cannot show anyone as out."
        if self.orphans:
            return f"{self.post} cannot work: the node of {self.orphans[0]} was revoked. Add it again, or edit the kit."
        if self.walk:
            try:
                Calibration.from_json(self.walk.calibration)
            except ValueError as error:
                return f"{self.post} runs without its calibration: {error}."
        return None


def is_free(tag: str) -> bool:
    """Nobody's tag. A spare in the roster is its own owner."""
    owner = RosterDirectory().owner(tag)
    return owner is None or owner.id == tag


def portals_of(receivers: Iterable[KitReceiver]) -> list[Portal]:
    sides: dict[str, dict[str, list[str]]] = {}
    for row in receivers:
        if row.role in ("inside", "outside"):
            sides.setdefault(row.post, {"inside": [], "outside": []})[row.role].append(row.receiver)
    return [_portal(post, tuple(ids["inside"]), tuple(ids["outside"])) for post, ids in sides.items()]


def _portal(post: str, inside: tuple[str, ...], outside: tuple[str, ...]) -> Portal:
    passed = unfinished = None
    if len(inside) == len(outside) == 1:
        walks = Walk.objects.filter(inside=inside[0], outside=outside[0]).defer("readings", "marks")
        passed, latest = walks.filter(state=Walk.State.PASSED).first(), walks.first()
        unfinished = latest if latest != passed else None
    return Portal(post, inside, outside, passed, unfinished, orphans_among(inside + outside))


def orphans_among(receivers: Iterable[str]) -> tuple[str, ...]:
    """Those that were heard once, and now belong to no node that may report."""
    known = Receiver.objects.filter(id__in=list(receivers), reported_clock__gt=0).order_by("id")
    return tuple(known.exclude(node__in=live_tokens().values("id")).values_list("id", flat=True))
