"""What an officer's own words say. Where they are in doubt, they bring nobody out."""

import re

from accountability.core.happenings import Saying
from policies.places import HAZARD_ZONE


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b", re.IGNORECASE)


_LEAVING = _words(
    r"still (?:in|inside|on|up|down)|(?:leaving|exiting|evacuating|withdrawing|retreating)(?! for (?:rehab|staging))"
    r"|(?:coming|heading|backing|moving|getting|bailing|crawling) (?:out|down)|(?:our|the|my|their) way|en route"
    r"|not (?:yet |all )?(?:out|outside|clear|left)|almost|nearly|trying"
)
_TROUBLE = _words(
    r"missing|lost(?! (?:water|pressure|the line|a tool|contact with dispatch))|trapped|stuck|pinned|entangled|cut off"
    r"|disoriented|mayday|unaccounted|not (?:yet |all )?(?:found|located|accounted)|(?:no|negative) par"
    r"|(?:can'?t|cannot|unable to) (?:get|find|exit|leave|locate|reach)|needs? (?:a ladder|help|rit|rescue)"
)
_AT_WORK = _words(r"working|operating|searching|continuing|sheltering|being \w+ed|suspended|out of air")
_CAME_OUT = _words(
    r"(?:(?:re|is|was|are|all|now|everyone|everybody) (?:out|outside|off)|^\s*(?:out of|outside|off|clear of)"
    r"|(?:brought|walked|got|came|carried|pulled|bailed|dragged|led) (?:\w+ )?(?:out|down))"
    r"(?! (?:of )?(?:air|water|time|hose))|^rescued|removed|extricated from"
)
_EMPTIED = _words(r"(?:is|all) clear|evacuated|has left")
_OUTSIDE = _words(r"outside|outdoors|out of the (?:building|structure|house)")
_NO_MAYDAY = _words(
    r"false|accident(?:al|ally)?|mistaken?|error|repeat(?:ed)?|duplicate|same call|cancell?ed|test|no mayday"
    r"|unfounded|malfunction"
)
_OUT = re.compile(r"rescued|got out unaided", re.IGNORECASE)
_WELL = re.compile(r"found safe", re.IGNORECASE)
_INJURY = _words(r"injur(?:y|ies|ed)|hurt|burn(?:s|ed|t)|bleeding|unconscious|chest pains?")
_LOW_AIR = _words(r"low (?:on )?air|out of air|air (?:is )?low")
_DENIED = re.compile(r"\b(?:no|not|never|nobody|none|without|zero|negative)\b(?:\W+\w+){0,2}\W*$", re.IGNORECASE)
_ATTACK = _words(r"attack|streams?|monitor|deck gun|ladder pipe|defensive")


def is_leaving(words: str | None) -> bool:
    return _affirms(_LEAVING, words)


def is_trouble(words: str | None) -> bool:
    """Someone may be missing, whatever the count."""
    return _affirms(_TROUBLE, words)


def is_outside(status: str | None) -> bool:
    """A crew that is only "out", or "clear", may have left one floor for another."""
    return _affirms(_OUTSIDE, status) and _came_out(status) and not _affirms(HAZARD_ZONE, status)


def is_at_work(status: str | None) -> bool:
    """Unless, as in "found inside and brought out", it is over."""
    working = _affirms(_AT_WORK, status) or _affirms(HAZARD_ZONE, status)
    return working and not (_came_out(status) or _affirms(_EMPTIED, status))


def of_outcome(outcome: str) -> Saying | None:
    """What the end of a mayday says of its member. None if there was no mayday to speak of."""
    if _OUT.fullmatch(outcome):
        return "out"
    if _came_out(outcome):
        return "nothing"
    if _affirms(_NO_MAYDAY, outcome):
        return None
    still_in = _WELL.fullmatch(outcome) or is_leaving(outcome) or is_trouble(outcome) or is_at_work(outcome)
    return "not out" if still_in else "nothing"


def is_injury(status: str | None) -> bool:
    return _affirms(_INJURY, status)


def is_low_air(status: str | None) -> bool:
    return _affirms(_LOW_AIR, status)


def is_attack(task: str) -> bool:
    return bool(_ATTACK.search(task))


def _came_out(words: str | None) -> bool:
    return _affirms(_CAME_OUT, words) and not is_leaving(words)


def _affirms(pattern: re.Pattern[str], text: str | None) -> bool:
    clauses = re.split(r"[,;.]| but ", text or "")
    return any(not _DENIED.search(clause[: found.start()]) for clause in clauses for found in pattern.finditer(clause))
