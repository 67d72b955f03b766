"""What a pack must satisfy beyond its shape: the safety rules' demands, and references that resolve."""

import re
from collections.abc import Iterator

from policies.errors import Mistake, nearest
from policies.schema import Policy, Step
from policies.settings import settings
from policies.wording import CARD, PLACEHOLDERS

ID = re.compile(r"[a-z0-9][a-z0-9_-]{0,39}")
NOT_AN_ID = "must be 1 to 40 lower-case letters, digits, hyphens or underscores."
BRACES = re.compile(r"\{([^{}]*)\}|[{}]")


def find_mistakes(policy: Policy) -> list[Mistake]:
    checks = (_evacuation, _orders, _signals, _clocks, _zones, _checklists, _mayday, _blanks, _stated)
    return [mistake for check in checks for mistake in check(policy)]


def _evacuation(policy: Policy) -> Iterator[Mistake]:
    order = policy.orders.get("evacuation")
    if order is None:
        found = ", ".join(policy.orders) or "none"
        why = f"is missing (the pack's orders: {found}). Every pack needs it; its `name` holds your word for it."
        yield Mistake("orders.evacuation", why)
        return
    if order.scope != "everyone":
        yield Mistake("orders.evacuation.scope", 'must be "everyone". Use another order for some divisions.')
    if order.leave != "always":
        yield Mistake("orders.evacuation.leave", 'must be "always". Use another order for a move inside.')


def _orders(policy: Policy) -> Iterator[Mistake]:
    for kind, order in policy.orders.items():
        if not ID.fullmatch(kind):
            yield Mistake(f"orders.{kind}", f"its key {NOT_AN_ID}")
        if "command" not in order.given_by:
            yield Mistake(f"orders.{kind}.given_by", 'must include "command".')
        yield from _signal_exists(f"orders.{kind}.horn", order.horn, policy)


def _signals(policy: Policy) -> Iterator[Mistake]:
    for key, signal in policy.signals.items():
        if not ID.fullmatch(key):
            yield Mistake(f"signals.{key}", f"its key {NOT_AN_ID}")
        sounds = any(sound.kind == "sound" for sound in signal.sequence)
        if not sounds and (signal.sequence or signal.at_least):
            yield Mistake(f"signals.{key}.sequence", 'needs a stretch of kind "sound".')
        for number, sound in enumerate(signal.sequence, 1):
            if sound.up_to_s is not None and sound.up_to_s <= sound.length_s:
                yield Mistake(f"signals.{key}.sequence[{number}].up_to_s", "must be more than the least length.")


def _clocks(policy: Policy) -> Iterator[Mistake]:
    if policy.air.alarm_psi >= policy.air.full_psi:
        yield Mistake("air.alarm_psi", f"must be less than a full cylinder's {policy.air.full_psi:g} psi.")
    if policy.air.warn_s > policy.air.amber_s:
        yield Mistake("air.warn_s", "must not come before amber. Both count back from the low-air alarm.")
    yield from (
        Mistake(f"benchmarks.{key}", f"its key {NOT_AN_ID}") for key in policy.benchmarks if not ID.fullmatch(key)
    )


def _zones(policy: Policy) -> Iterator[Mistake]:
    for place, zone in policy.places.zones.items():
        if (first := policy.places.stated_zone(place)) != zone:
            yield Mistake(f"places.zones.{place}", f'that place is already given as "{first}". Keep one of the two.')


def _signal_exists(key: str, name: str | None, policy: Policy) -> Iterator[Mistake]:
    if name is not None and name not in policy.signals:
        yield Mistake(key, f"no signal is named {name!r}. {nearest(name, policy.signals)}")


def _checklists(policy: Policy) -> Iterator[Mistake]:
    """Ids are unique within an order's `steps` and `closing` together, and within any other list."""
    groups: dict[str, dict[str, Step]] = {}
    for key, steps in policy.checklists().items():
        group = groups.setdefault(key.removesuffix(".steps").removesuffix(".closing"), {})
        group |= {f"{key}[{number}]": step for number, step in enumerate(steps, 1)}
    for group in groups.values():
        yield from _steps(group, policy)


def _steps(steps: dict[str, Step], policy: Policy) -> Iterator[Mistake]:
    first_use: dict[str, str] = {}
    for key, step in steps.items():
        if not ID.fullmatch(step.id):
            yield Mistake(f"{key}.id", NOT_AN_ID)
        elif (first := first_use.setdefault(step.id, key)) != key:
            free = next(f"{step.id}-{n}" for n in range(2, len(steps) + 2) if _unused(f"{step.id}-{n}", steps))
            yield Mistake(f"{key}.id", f'"{step.id}" is already the id of {first}. Use another, such as "{free}".')
        if not step.text.strip():
            yield Mistake(f"{key}.text", "must not be blank.")
        if step.if_complete and (".closing[" not in key or key.startswith("mayday.")):
            yield Mistake(f"{key}.if_complete", "belongs only in the closing steps of an order or a routine PAR.")
        yield from _signal_exists(f"{key}.signal", step.signal, policy)
        if step.otherwise and "{" not in step.say:
            yield Mistake(f"{key}.otherwise", "would never be said: the radio wording has no placeholder to lack.")
        for part in ("text", "say", "otherwise"):
            yield from _placeholders(f"{key}.{part}", getattr(step, part), policy)


def _unused(step_id: str, steps: dict[str, Step]) -> bool:
    return all(step.id != step_id for step in steps.values())


def _placeholders(key: str, text: str, policy: Policy) -> Iterator[Mistake]:
    known = [*PLACEHOLDERS, *(f"{CARD}{field.label}" for field in policy.mayday.fields)]
    for found in BRACES.finditer(text):
        if found[1] is None:
            yield Mistake(key, f'a "{found[0]}" has no partner. A placeholder looks like {{address}}.')
        elif found[1] not in known:
            hint = nearest(found[0], (f"{{{name}}}" for name in known))
            yield Mistake(key, f"{found[0]} is not a placeholder. {hint}")


def _mayday(policy: Policy) -> Iterator[Mistake]:
    labels = [field.label for field in policy.mayday.fields]
    for number, field in enumerate(policy.mayday.fields, 1):
        if not field.label.strip() or labels.index(field.label) < number - 1:
            yield Mistake(f"mayday.fields[{number}].label", "must not be blank or repeat another field's.")
        yield from _placeholders(f"mayday.fields[{number}].fill", field.fill, policy)


def _blanks(policy: Policy) -> Iterator[Mistake]:
    named = {"title": policy.title, "mayday.format": policy.mayday.format}
    named |= {f"words.{key}": word for key, word in policy.words}
    named |= {f"orders.{kind}.name": order.name for kind, order in policy.orders.items()}
    named |= {f"signals.{key}.name": signal.name for key, signal in policy.signals.items()}
    named |= {f"benchmarks.{key}.label": benchmark.label for key, benchmark in policy.benchmarks.items()}
    for key, choices in policy.places:
        named |= {f"places.{key}[{number}]": choice for number, choice in enumerate(choices, 1)}
    yield from (Mistake(key, "must not be blank.") for key, text in named.items() if not text.strip())


def _stated(policy: Policy) -> Iterator[Mistake]:
    keys = settings(policy)
    for key in policy.stated:
        if key not in keys:
            yield Mistake(f'stated."{key}"', f"is not a setting of this pack. {nearest(key, keys)}")
