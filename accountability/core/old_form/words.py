"""What an officer's own words say, clause by clause. Where they are in doubt, they bring nobody out."""

import re
from typing import Literal

from policies.places import names_hazard_zone


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b", re.IGNORECASE)


_WE = r"^(?:(?:we|i|he|she|they|all|both|everyone|everybody|crew|member|is|are|am|was|re|m|s|now|still|safe)\W+)*"
_OTHERS = _words(
    r"^(?:\w+ ){0,2}(?:victims?|occupants?|patients?|civilians?|residents?|people)"
    r"|^(?:the )?(?:fire|smoke|water|power|utilities|gas|radio|pass|door|debris|stairs)"
)
_TROUBLE = _words(
    r"(?<!the )(?<!lost or )(?:missing(?!: ?(?:none|no|0)| member (?:found|located))|trapped|pinned|entangled"
    r"|disoriented|mayday|unaccounted)"
    rf"|{_WE}(?:one )?(?:lost(?:$| in| (?:a|one) (?:man|member|firefighter))|stuck|cut off)"
    r"|(?:man|firefighter|member) down|(?:one|two|\d) short|^(?:one|two|\d)$|out except|(?:no|negative) par"
    r"|not (?:yet |all )?(?:found|located|accounted)"
    r"|(?:can'?t|cannot|unable to) (?:get out|exit|leave|find (?:the|our|a) (?:way|exit))"
)
_LEAVING = _words(
    r"still (?:in|inside|on|up|down)|leaving|exiting|evacuating|withdrawing|retreating|(?:our|the|my|their) way"
    r"|(?:coming|heading|backing|moving|getting|bailing|crawling) (?:out|down)|(?:almost|nearly) (?!out of air)\w+"
    r"|not (?:yet |all )?(?:out|outside|clear|left)|en route|trying to (?:get out|leave)"
    r"|being (?:extricated|freed|removed|rescued)"
)
_CAME_OUT = _words(
    rf"{_WE}(?:out|outside|off|clear of)(?! (?:of )?(?:air|water|time|hose))|rescued|escaped|exited|removed|hospital"
    r"|(?:brought|walked|got|came|carried|pulled|bailed|dragged|led) (?:\w+ )?(?:out|down)|self.extricated"
    r"|(?:found|located) (?:safe )?(?:outside|on side|in rehab|in staging|at the rig)"
)
_AT_WORK = _words(
    r"working|operating|searching|overhauling|fighting|holding|continuing|sheltering|staying|suspended|out of air"
    r"|needs? a ladder"
)
_EMPTIED = _words(r"(?:is|all) clear|evacuated|has left")
_OUTSIDE = _words(r"outside|outdoors|out of the (?:building|structure|house)")
_TO_REST = _words(r"(?:to|for) (?:rehab|staging)")
_NO_MAYDAY = _words(
    r"false|accident(?:al|ally)?|mistaken?|error|repeat(?:ed)?|duplicate|same call|cancell?ed|test|no mayday"
    r"|unfounded|malfunction"
)
_OUT = re.compile(r"rescued|got out unaided", re.IGNORECASE)
_WELL = re.compile(r"found safe", re.IGNORECASE)
_INJURY = _words(r"injur(?:y|ies|ed)|hurt|burn(?:s|ed|t)|bleeding|unconscious|chest pains?")
_LOW_AIR = _words(r"low (?:on )?air|out of air|air (?:is )?low")
_DENIED = re.compile(r"\b(?:no|not|never|nobody|none|without|zero|0|negative)\b(?:\W+\w+){0,3}\W*$", re.IGNORECASE)
_ATTACK = _words(r"attack|streams?|monitor|deck gun|ladder pipe|defensive")
_PLAIN = re.compile(
    r"(?:(?:we|all|both|everyone|everybody|crew|members|is|are|re|have|has|got)\W+)*"
    r"(?:well|ok|okay|fine|good|safe|par|present|accounted for|no injuries|uninjured|nobody hurt)",
    re.IGNORECASE,
)
_SIDE = _words(r"sides?|alpha|bravo|charlie|delta|corner|(?:division|div|sector) [a-d]|[a-d] (?:division|sector)")

Sense = Literal["out", "trouble", "leaving", "at work"]


def of_report(words: str | None, from_outside: bool) -> Sense | None:
    """The gravest thing that a status or a position says. `out` is outside: a crew may be out of one floor only."""
    clauses = _of_the_crew(words) if from_outside else _clauses(words)
    senses = [_sense(clause) for clause in clauses]
    if "out" in senses:  # "was trapped, but got out"
        senses = [sense for clause, sense in zip(clauses, senses, strict=True) if not re.match(r"(?i)was|were", clause)]
    gravest: tuple[Sense, ...] = "trouble", "leaving", "at work"
    is_outside = "out" in senses and _affirms(_OUTSIDE, words) and not names_hazard_zone(words or "")
    return next((sense for sense in gravest if sense in senses), "out" if is_outside else None)


def of_outcome(outcome: str) -> Literal["out", "came out", "not out", "false alarm", "unknown"]:
    """What the end of a mayday says of its member, by its last word. `out` is one of the board's own two phrases."""
    if _OUT.fullmatch(outcome):
        return "out"
    last = next(
        filter(None, (_sense(c) for c in reversed(_clauses(outcome)) if not re.match(r"(?i)was (?!out)", c))), None
    )
    if last != "out" and _affirms(_NO_MAYDAY, outcome):
        return "false alarm"
    if last not in ("out", None) or _WELL.fullmatch(outcome):
        return "not out"
    return "came out" if last else "unknown"


def is_plain(status: str) -> bool:
    """Whether it says only that the crew is well, that it has come out, or that nobody is left where it was."""
    return all(_is_plain(clause.rstrip("!")) for clause in _clauses(status) if clause)


def _is_plain(clause: str) -> bool:
    if re.match(r"(?i)no(?:body| one)", clause) and (names_hazard_zone(clause) or _TROUBLE.search(clause)):
        return True
    return bool(_PLAIN.fullmatch(clause) or _EMPTIED.search(clause)) or _sense(clause) == "out"


def is_a_side(position: str) -> bool:
    return bool(_SIDE.search(position))


def puts_the_crew_in_the_hazard_zone(status: str | None) -> bool:
    return any(_sense(clause) == "at work" and names_hazard_zone(clause) for clause in _of_the_crew(status))


def is_injury(status: str | None) -> bool:
    return _affirms(_INJURY, status)


def is_low_air(status: str | None) -> bool:
    return _affirms(_LOW_AIR, status)


def is_attack(task: str) -> bool:
    return bool(_ATTACK.search(task))


def _sense(clause: str) -> Sense | None:
    is_ours = not _OTHERS.search(clause)
    if is_ours and _affirms(_TROUBLE, clause):
        return "trouble"
    if _affirms(_LEAVING, clause):
        return "leaving"
    if is_ours and _affirms(_CAME_OUT, clause):
        return "at work" if names_hazard_zone("".join(re.split(r"(?i)\b(?:to|into)\b", clause)[1:])) else "out"
    is_there = names_hazard_zone(clause) and not (_EMPTIED.search(clause) or re.match(r"(?i)no(?:body| one)", clause))
    return "at work" if is_there or _affirms(_AT_WORK, clause) else None


def _of_the_crew(words: str | None) -> list[str]:
    """From outside, a crew may speak of victims, of the fire, or of going to rehab."""
    return [clause for clause in _clauses(words) if not (_OTHERS.search(clause) or _TO_REST.search(clause))]


def _clauses(text: str | None) -> list[str]:
    return [clause.strip() for clause in re.split(r"(?i)[,;]|\.(?! ?\d)| - | (?:but|and|then) ", text or "")]


def _affirms(pattern: re.Pattern[str], text: str | None) -> bool:
    return any(not _DENIED.search(c[: found.start()]) for c in _clauses(text) for found in pattern.finditer(c))
