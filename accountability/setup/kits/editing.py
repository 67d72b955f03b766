"""Checks and stores a kit as a person has filled it in."""

from collections.abc import Iterable

from django.db import IntegrityError, transaction

from accountability.errors import ParboardError
from accountability.setup.kits.models import KIT_NAME_CHARS, POST_CHARS, ROLES, Kit, KitReceiver
from scanners.wire import MAX_NAME_CHARS


class KitError(ParboardError):
    """A kit or a walk cannot be changed as asked."""


def save_kit(kit: Kit, name: str, usual: bool, rows: Iterable[tuple[str, str, str]]) -> None:
    """Each row is a receiver, its role and its post. One with no role is not in the kit."""
    name = _line(name, "The kit's name", KIT_NAME_CHARS)
    others = Kit.objects.exclude(id=kit.id) if kit.id else Kit.objects.all()
    taken = KitError(f"Another kit is named {name}.")
    if name.casefold() in {other.casefold() for other in others.values_list("name", flat=True)}:
        raise taken
    receivers = _receivers(rows)
    try:
        with transaction.atomic():
            kit.name, kit.usual = name, usual or not others.exists()
            if kit.usual:
                others.update(usual=False)
            kit.save()
            kit.receivers.all().delete()
            for receiver in receivers:
                receiver.kit = kit
            KitReceiver.objects.bulk_create(receivers)
    except IntegrityError:
        raise taken from None


def _receivers(rows: Iterable[tuple[str, str, str]]) -> list[KitReceiver]:
    receivers: dict[str, KitReceiver] = {}
    spellings: dict[str, str] = {}
    for id, role, post in rows:
        if not role:
            continue
        if not 0 < len(id) <= MAX_NAME_CHARS or not id.isprintable():
            raise KitError(f"A receiver's id has 1 to {MAX_NAME_CHARS} printable characters.")
        if id in receivers:
            raise KitError(f"{id} is listed twice.")
        if role not in ROLES:
            raise KitError(f"The role of {id} must be one of: {', '.join(ROLES)}.")
        if role == "command_post" and not post.strip():
            post = ROLES[role]
        post = _line(post, f"The post of {id}", POST_CHARS)
        # "Side A" and "side a" would be two halves of a portal that never meet.
        receivers[id] = KitReceiver(receiver=id, role=role, post=spellings.setdefault(post.casefold(), post))
    if not receivers:
        raise KitError("Give at least one receiver a role.")
    return list(receivers.values())


def _line(typed: str, what: str, most: int) -> str:
    line = " ".join(typed.split())
    if not line:
        raise KitError(f"{what} is empty.")
    if len(line) > most:
        raise KitError(f"{what} has {len(line)} characters; the limit is {most}.")
    if any(character < " " for character in line):
        raise KitError(f"{what} holds a control character.")
    return line
