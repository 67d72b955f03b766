"""Whether a member may work inside, outside only, or is a junior. Where a cell says several, the strictest holds."""

import re
from typing import Literal

from accountability.roster import vocabulary
from accountability.roster.spelling.text import phrases, quoted, words

Qualification = Literal["interior", "exterior", "junior"]
QUALIFICATIONS: dict[Qualification, str] = {"interior": "Interior", "exterior": "Exterior only", "junior": "Junior"}
_SAID = vocabulary.load("qualifications")
_VALUES = {said: kind for kind in QUALIFICATIONS for said in phrases(_SAID["values"][kind])}
_IN_A_RANK = {kind: re.compile(rf"\b({'|'.join(phrases(_SAID['in_a_rank'][kind]))})\b") for kind in QUALIFICATIONS}


def qualification_of(text: str) -> Qualification:
    """The cell may list it among other things, as in "EMT, Interior, Hazmat"."""
    if found := strictest([_VALUES.get(words(part)) for part in [text, *re.split(r"[,;/|()]| - ", text)]]):
        return found
    raise ValueError(f"the qualification {quoted(text)} does not say interior, exterior or junior")


def is_mentioned(text: str) -> bool:
    return bool(re.search(r"\b(interior|exterior|junior)\b", words(text)))


def implied_by(rank: str, role: str | None) -> Qualification | None:
    """A Junior Firefighter is a youth, but a Junior Captain ranks under a Senior Captain."""
    found = [kind for kind, said in _IN_A_RANK.items() if said.search(words(rank))]
    return strictest([kind for kind in found if kind != "junior" or role in (None, "firefighter")])


def after_new_rank(held: str, old: tuple[str, str], new: tuple[str, str]) -> str:
    """Each of `old` and `new` is a rank and its role. A limit that came with a rank goes with it; any other stays."""
    was_implied, implied = implied_by(*old), implied_by(*new)
    if held == was_implied:
        return implied or "interior"
    return max(held, implied or held, key=list[str](QUALIFICATIONS).index)


def strictest(found: list[Qualification | None]) -> Qualification | None:
    return next((kind for kind in reversed(QUALIFICATIONS) if kind in found), None)
