"""What an officer's own words say. Where they are in doubt, they bring nobody out."""

import re

from accountability.core.happenings import Saying


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b", re.IGNORECASE)


_NOT_OUT = _words(
    r"still (?:in|inside|on|up|down|missing|lost)|leaving|exiting|evacuating|withdrawing|retreating"
    r"|(?:coming|heading|backing|moving) (?:out|down)|on (?:our|the|my) way|en route"
    r"|not (?:yet |all )?(?:out|outside|clear|left|found|located)"
)
_AT_WORK = _words(r"working|operating|searching|trapped|inside")  # unless, as in "found inside and brought out":
_CAME_OUT = _words(
    r"(?:(?:re|are|all|now) (?:out|outside|off)|(?:brought|walked|got|came|carried|pulled) (?:\w+ )?out)"
    r"(?! of (?:air|water|time|hose))"
)
_HAZARD_ZONE = _words(
    r"roof\w*|exposure|basement|cellar|attic|\w*stair\w*|floor|hall\w*|lobby|kitchen|\w*room|interior|inside"
    r"|div(?:ision)? ?\d+"
)
_NO_MAYDAY = _words(
    r"false|accident(?:al|ally)?|mistaken?|error|repeat(?:ed)?|duplicate|same call|cancell?ed|test|no mayday|unfounded"
)
_OUT = re.compile(r"rescued|got out unaided", re.IGNORECASE)
_WELL = re.compile(r"found safe", re.IGNORECASE)
_INJURY = _words(r"injur(?:y|ies|ed)|hurt|burn(?:s|ed|t)|bleeding|unconscious|chest pains?")
_LOW_AIR = _words(r"low (?:on )?air|out of air|air (?:is )?low")
_DENIED = re.compile(r"\b(?:no|not|nobody|none|without|zero|negative)\b(?:\W+\w+){0,2}\W*$", re.IGNORECASE)
_ATTACK = _words(r"attack|streams?|monitor|deck gun|ladder pipe|defensive")


def is_not_out(words: str | None) -> bool:
    return _affirms(_NOT_OUT, words)


def is_at_work(status: str | None) -> bool:
    return (_affirms(_AT_WORK, status) or names_hazard_zone(status)) and not _affirms(_CAME_OUT, status)


def names_hazard_zone(words: str | None) -> bool:
    return bool(words and _HAZARD_ZONE.search(words))


def of_outcome(outcome: str) -> Saying | None:
    """What the end of a mayday says of its member. None if there was no mayday to speak of."""
    if _OUT.fullmatch(outcome):
        return "out"
    came_out = _affirms(_CAME_OUT, outcome) or outcome.casefold().startswith("rescued")
    if _affirms(_NO_MAYDAY, outcome) and not came_out:
        return None
    still_in = _WELL.fullmatch(outcome) or is_not_out(outcome) or (_affirms(_AT_WORK, outcome) and not came_out)
    return "not out" if still_in else "nothing"


def is_injury(status: str | None) -> bool:
    return _affirms(_INJURY, status)


def is_low_air(status: str | None) -> bool:
    return _affirms(_LOW_AIR, status)


def is_attack(task: str) -> bool:
    return bool(_ATTACK.search(task))


def _affirms(pattern: re.Pattern[str], text: str | None) -> bool:
    clauses = re.split(r"[,;.]| but ", text or "")
    return any(not _DENIED.search(clause[: found.start()]) for clause in clauses for found in pattern.finditer(clause))
