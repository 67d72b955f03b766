"""What a pack may hold and still load, since an earlier release took it or a drill may want it."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from policies.errors import Mistake
from policies.places import USUAL, as_typed
from policies.schema import Places, Policy
from policies.settings import settings
from policies.wording import BRACED, PLACEHOLDERS, placeholder

# Beyond these, a figure is most likely in the wrong unit.
USUAL_RANGE = {
    "par.egress_s": (20, 1800), "par.routine_answer_s": (20, 3600), "par.routine_interval_s": (120, 86_400),
    "par.elapsed_notice_s": (61, 86_400), "par.confirm_prompt_s": (15, 3600),
    "air.cylinder_l": (400, 10_000), "air.full_psi": (1000, 10_000), "air.alarm_psi": (300, 10_000),
    "air.rate_l_min": (15, 300), "air.amber_s": (20, 3600), "air.warn_s": (15, 3600),
    "rest.work_s": (300, 86_400), "rest.rehab_s": (61, 86_400), "crews.two_out_s": (10, 600),
}  # fmt: skip
UNITS = {
    "air.cylinder_l": "It is litres of free air: about 1800 for a 45-minute cylinder.",
    "air.full_psi": "It is in psi: 300 bar is 4350.",
    "air.alarm_psi": "It is in psi: 55 bar is 800.",
    "air.rate_l_min": "It is litres a minute: 40 at an easy pace, and 100 at the hardest.",
}
LOOKALIKE = re.compile(
    rf"\[[^\[\]]+\]|<[^<>]+>|_{{3,}}|(?:\(|[$%])(?:{'|'.join(PLACEHOLDERS)})\b(?:\)|%|(?! ))", re.IGNORECASE
)


def find_slips(policy: Policy) -> list[Mistake]:
    """Mistakes that do not stop a pack from loading."""
    return [*_figures(policy), *_wording(policy), *_places(policy)]


def advise(policy: Policy) -> Iterator[Mistake]:
    """What is seldom meant, but may be."""
    if policy.par.evidence == "tag":
        yield Mistake("par.evidence", "a PAR can complete on tags alone, with no person's word for anyone.")
    if not policy.mayday.fields:
        yield Mistake("mayday.fields", "is empty, so the mayday card will have nothing to fill in.")
    for place in ("Side A", "Side C", "Division A", "Outside", "Staging", "Rehab", "Command post"):
        if policy.places.is_interior(place):
            yield Mistake("places.interior", f'matches "{place}", so crews that withdraw there need not come out.')
    if USUAL not in policy.places.clear and not policy.places.is_clear("outside"):
        yield Mistake("places.clear", f'lacks "{USUAL}", so a crew that reports from "outside" is not out.')
    if policy.places.modes and not any(map(policy.places.is_defensive, policy.places.modes)):
        yield Mistake("places.defensive", "matches none of the modes, so none of them keeps crews out.")
    yield from _misspelt_zones(policy.places)
    shared = policy.missing_steps(None)
    for number, step in enumerate(policy.missing.steps, 1):
        if step not in shared:
            why = "is an order's signal, so the step is shown only while that order stands."
            yield Mistake(f"missing.steps[{number}].signal", why)
    for kind, order in policy.orders.items():
        if not order.steps:
            yield Mistake(f"orders.{kind}.steps", "is empty, so the order will show no checklist.")
        if order.leave == "unless_interior" and not policy.places.interior:
            yield Mistake(f"orders.{kind}.leave", "places.interior is empty, so every place counts as outside.")
        if order.horn and not policy.signals[order.horn].sequence:
            yield Mistake(f"orders.{kind}.horn", f"signals.{order.horn} has no sequence for the horn timer to run.")


def _misspelt_zones(places: Places) -> Iterator[Mistake]:
    """A zone that is only left over from a place that was removed does no harm, and gets no note."""
    listed = set(map(as_typed, places.divisions))
    unstated = {as_typed(place): place for place in places.divisions if places.stated_zone(place) is None}
    for name, zone in places.zones.items():
        if as_typed(name) in listed:
            continue
        for near in get_close_matches(as_typed(name), unstated, n=1):
            if places.zone_of(meant := unstated[near]) != zone:
                yield Mistake(f"places.zones.{name}", f'is not one of the places offered. Did you mean "{meant}"?')


def _figures(policy: Policy) -> Iterator[Mistake]:
    values = settings(policy)
    for key, (least, most) in USUAL_RANGE.items():
        value = values[key]
        if not isinstance(value, int | float) or least <= value <= most:
            continue
        if key in UNITS:
            yield Mistake(key, f"{value:g} is too {'little' if value < least else 'much'}. {UNITS[key]}")
        elif value < least:
            yield Mistake(key, f"{value:g} seconds is too short. For {value:g} minutes, write {value * 60:g}.")
        else:
            yield Mistake(key, f"{value:g} seconds is too long: it is {value / 60:g} minutes.")
    air = policy.air
    lasts_s = air.cylinder_l * (1 - air.alarm_psi / air.full_psi) / air.rate_l_min * 60
    if air.enabled and air.amber_s >= lasts_s and air.cylinder_l >= USUAL_RANGE["air.cylinder_l"][0]:
        yield Mistake("air.amber_s", f"a full cylinder reaches its alarm in {lasts_s:.0f} s, so it would start amber.")


def _wording(policy: Policy) -> Iterator[Mistake]:
    for key, steps in policy.checklists().items():
        for number, step in enumerate(steps, 1):
            for part in ("text", "say", "otherwise"):
                yield from _template(f"{key}[{number}].{part}", getattr(step, part), _known_in(key))
    for number, field in enumerate(policy.mayday.fields, 1):
        key = f"mayday.fields[{number}].fill"
        yield from _template(key, field.fill, _known_in(key))
        if "{card" in field.fill:
            yield Mistake(key, "the card cannot be filled from itself.")
    for kind, order in policy.orders.items():
        for part in ("name", "summary", "equipment"):
            for name in BRACED.findall(getattr(order, part)):
                yield Mistake(f"orders.{kind}.{part}", f"{{{name}}} is not filled in here, only in steps.")


def _known_in(key: str) -> set[str]:
    """What the board can know of while it shows this list."""
    if key.startswith("mayday."):
        return {"incident", "order", "plan", "member", "mayday"}
    if key.startswith("missing.") or key.endswith(".missing"):
        return {"incident", "order", "plan", "member"}
    if key.startswith("par."):
        return {"incident", "plan"}
    return {"incident", "order", "plan"} if key.endswith(".closing") else {"incident", "order"}


def _template(key: str, text: str, known: set[str]) -> Iterator[Mistake]:
    for found in LOOKALIKE.findall(text):
        name = re.sub(r"\W+", " ", found).strip().lower().replace(" ", "_")
        example = name if name in PLACEHOLDERS else "address"
        yield Mistake(key, f"{found} would be shown as it is. A placeholder goes in braces, like {{{example}}}.")
    for name in dict.fromkeys(BRACED.findall(text)):
        if placeholder(name).about not in known:
            yield Mistake(key, f"{{{name}}} is {placeholder(name).meaning}, which is not known when this is shown.")


def _places(policy: Policy) -> Iterator[Mistake]:
    for number, name in enumerate(policy.places.clear, 1):
        plain = name != USUAL and not re.search(r"[*?\[#]", name)
        if plain and name not in policy.places.exterior and not policy.places.is_clear(name):
            yield Mistake(f"places.clear[{number}]", f'"{name}" names part of the hazard zone, so it is never clear.')
