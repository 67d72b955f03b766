"""The placeholders of a step's wording, and how it reads when one is not known. It never reads as a blank."""

import re
from collections.abc import Mapping
from typing import Literal, NamedTuple


class Placeholder(NamedTuple):
    about: Literal["incident", "order", "plan", "member", "mayday"]
    meaning: str
    unknown: str  # said in its place
    alone: str = ""  # said in its place, where no preposition leads to it


PLACEHOLDERS = {
    "incident": Placeholder("incident", "the incident's name", "this incident"),
    "address": Placeholder("incident", "its address", "this incident"),
    "commander": Placeholder("incident", "who has command", "command"),
    "elapsed": Placeholder("incident", "the minutes since it opened", "under a minute"),
    "mode": Placeholder("incident", "the declared strategy", "the same strategy", "unchanged"),
    "hazard": Placeholder("incident", "the latest hazard reported", "unsafe conditions"),
    "reporter": Placeholder("incident", "who reported that hazard", "a unit on scene"),
    "apparatus": Placeholder("incident", "the unit that sounds the horn", "any pump operator"),
    "divisions": Placeholder("incident", "those called in the order or PAR", "all units"),
    "order": Placeholder("order", "the order's name", "the order"),
    "ordered_by": Placeholder("order", "who gave it", "command"),
    "report_to": Placeholder("order", "where to report", "a safe place outside"),
    "at_risk": Placeholder("order", "the divisions most at risk", "the crews most at risk"),
    "plan": Placeholder("plan", "the plan given at re-entry", "the plan that command gives"),
    "name": Placeholder("member", "the member's name", "an unidentified firefighter"),
    "unit": Placeholder("member", "the member's unit", "an unknown unit", "unit not reported"),
    "assignment": Placeholder("member", "the member's task", "an unknown task", "assignment not reported"),
    "location": Placeholder("member", "where the member is", "an unknown location", "location not reported"),
    "missing": Placeholder("member", "each one's name, unit and location", "an unidentified firefighter"),
    "declared_by": Placeholder("mayday", "who declared the mayday", "command"),
    "card": Placeholder("mayday", "every entry on its card", "no details yet"),
}
CARD = "card."  # and a field's label: that entry
ENTRY = Placeholder("mayday", "one entry on the card", "what is not yet known", "not reported")

BRACED = re.compile(r"\{([^{}]+)\}")
PREPOSITION = re.compile(r"\b(at|by|for|from|in|near|of|on|to|towards?|with)\s+$", re.IGNORECASE)
SENTENCE_START = re.compile(r"(^|[.!?]\s+)$")

Values = Mapping[str, str | None]


def placeholder(name: str) -> Placeholder:
    return PLACEHOLDERS.get(name, ENTRY)


def all_known(template: str, values: Values) -> bool:
    return all(values.get(name) for name in BRACED.findall(template))


def spoken(template: str, values: Values) -> str:
    def words(found: re.Match[str]) -> str:
        before, known = template[: found.start()], placeholder(found[1])
        text = values.get(found[1]) or (not PREPOSITION.search(before) and known.alone) or known.unknown
        if template[found.end() :].startswith("."):
            text = text.removesuffix(".")
        return text[:1].upper() + text[1:] if SENTENCE_START.search(before) else text

    return BRACED.sub(words, template)


def written(template: str, values: Values) -> str:
    """For a field that an officer goes on to fill: only what is known."""
    if (names := BRACED.findall(template)) and not any(map(values.get, names)):
        return ""
    text = BRACED.sub(lambda found: values.get(found[1]) or "", template)
    return text if all_known(template, values) else re.sub(r"([,;] )[,;] ", r"\1", text).strip(" ,;")
