"""From a department's ranks and riding positions to the six roles. Every word must be known: nothing is guessed."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from accountability.roster import vocabulary
from accountability.roster.spelling.text import phrases, quoted, words

# Of several roles, the first here holds: a Captain/Investigator is on scene to investigate.
_SENIOR_FIRST = ("safety_officer", "investigator", "chief", "officer", "driver", "firefighter")
_SAID = vocabulary.load("ranks")
ROLE_NAMES = tuple(_SAID["titles"])
COURTESY_TITLES = set(phrases(_SAID["words"]["courtesy"]))
_WITH_A_NAME = re.compile(rf"\b({'|'.join(phrases(_SAID['words']['with_a_name']))})\b", re.IGNORECASE)
_BETWEEN_ROLES = re.compile(r"[,;|&+]| and |(?<=\w\w)\.? ?/ ?(?=\w\w)")  # F/F and A/Capt are one each
_AFTER_A_NAME = re.compile(r"(.+?)(?: ?\(([^()]+)\)|(?:, | - )([^,(]+))")


class _Word(NamedTuple):
    kind: str  # the vocabulary's section
    meaning: str = ""


_WORDS = {
    **{said: _Word(kind) for kind in ("qualifiers", "not_the_title") for said in phrases(_SAID["words"][kind])},
    **{
        said: _Word(kind, role)
        for kind in ("alone", "titles")
        for role in _SAID[kind]
        for said in phrases(_SAID[kind][role])
    },
    **{said: _Word("ambiguous", senses) for said, senses in _SAID["ambiguous"].items()},
}


class UnknownRank(ValueError):
    def __init__(self, rank: str, senses: str = "") -> None:
        super().__init__(
            f"the rank {quoted(rank)} " + (f"may mean {senses}" if senses else "is not one that Parboard knows")
        )
        self.rank = rank


def role_of(rank: str, chosen: Mapping[str, str] | None = None) -> str:
    """A cell may list several, as in "Captain, Driver, EMT". `chosen` gives roles for a department's own ranks."""
    chosen = chosen or {}
    if words(rank) in chosen:
        return chosen[words(rank)]
    titles = [title.strip() for title in _BETWEEN_ROLES.split(rank) if words(title)]
    roles = [chosen.get(words(title)) or _role_of_title(title, len(titles) > 1) for title in titles]
    if "chief" in roles and "aide" in map(words, titles):
        raise UnknownRank(rank, "a chief or a chief's aide")
    if {"safety_officer", "investigator"} <= set(roles):
        raise UnknownRank(rank, "investigator or safety_officer")
    if role := next((role for role in _SENIOR_FIRST if role in roles), None):
        return role
    raise UnknownRank(rank)


@lru_cache(maxsize=1024)
def _role_of_title(title: str, is_one_of_several: bool) -> str:
    found = _read(title)
    if ambiguous := [word.meaning for word in found if word.kind == "ambiguous"]:
        raise UnknownRank(title, ambiguous[0])
    if _Word("not_the_title") in found:
        return "firefighter"
    roles = {word.meaning for word in found if word.kind == "titles"}
    if not roles and not (is_one_of_several and re.search(r"\d", title)):  # "Captain, Battalion 1" names a place
        roles = {word.meaning for word in found if word.kind == "alone"}
        if len(roles) > 1:
            raise UnknownRank(title, " or ".join(sorted(roles)))
    if re.fullmatch(r"(?i)chief [a-z]+", title) and found[-1].meaning == "firefighter":
        raise UnknownRank(title, "a chief or the senior of a trade")
    for senior, juniors in (
        ("safety_officer", {"chief", "officer"}),
        ("investigator", {"chief", "officer"}),
        ("chief", {"officer"}),
    ):
        roles -= juniors if senior in roles else set()
    if len(roles := roles - {"firefighter"} or roles) > 1:
        raise UnknownRank(title, " or ".join(sorted(roles)))
    return roles.pop() if roles else ""


def _read(title: str) -> list[_Word]:
    said, found = re.sub(r"\d+", " ", words(title.replace(" - ", " of "))).split(), []
    while said:
        if not (length := next((n for n in (3, 2, 1) if " ".join(said[:n]) in _WORDS), 0)):
            raise UnknownRank(title)
        found.append(_WORDS[" ".join(said[:length])])
        del said[:length]
    return found


def named_role(text: str) -> str | None:
    """The role itself, as against a rank that implies it."""
    said = words(text).replace(" ", "_")
    return said if said in ROLE_NAMES else None


def split_off_rank(name: str) -> tuple[str, str]:
    """Capt. Dana Okafor is Dana Okafor, a captain. LT Smith may have those initials, and Chief may be a surname."""
    if not _WITH_A_NAME.search(name):
        return name, ""
    said = name.split()
    for length in range(min(4, len(said) - 1), 0, -1):
        rank, rest = " ".join(said[:length]), " ".join(said[length:])
        if _WITH_A_NAME.search(said[length - 1]) and (" " in rest or rank.endswith(".")) and _is_rank(rank):
            return rest, rank
    after = _AFTER_A_NAME.fullmatch(name)
    if after and " " in after[1] and _WITH_A_NAME.search(rank := after[2] or after[3]) and _is_rank(rank):
        return after[1], rank
    return name, ""


def _is_rank(text: str) -> bool:
    try:
        return "," not in text and bool(_read(text))
    except UnknownRank:
        return False
