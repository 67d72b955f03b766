"""Rule 12: a flag stands until it is answered. Each function says what raises one flag, and what answers it.

Each gives the time at which its flag was raised, or None if it does not stand.
"""

from collections.abc import Callable
from typing import Literal

from accountability.core.facts import Facts
from accountability.core.notes import Kind

Flag = Literal["mayday", "missing", "reentry", "late", "conflict", "miscount", "left_behind"]

_HAS_BEEN_OUT: tuple[Kind, ...] = "went in", "stint reopened"


def mayday(f: Facts) -> float | None:
    """Rule 4: only the end of that very mayday answers it."""
    calls = f.notes.all("mayday called")
    if not calls:
        return None
    ended = {note.how for note in f.notes.all("mayday ended")}
    return next((call.at for call in calls if call.how not in ended), None)


def missing(f: Facts) -> float | None:
    """Rule 5: no tag and no head count answers for someone who is reported missing."""
    return f.notes.since("reported missing", unless_then=("named", "found", "left the scene"))


def reentry(f: Facts) -> float | None:
    """Rule 7: the member has gone where nobody should be, and has neither come out nor been named since."""
    if f.stint is None:
        return None
    unsent = f.notes.since("went in unsent", unless_then=(*_HAS_BEEN_OUT, "named"))
    if unsent is not None:
        return unsent
    return f.notes.since(
        "sent into a withdrawn place", unless_then=(*_HAS_BEEN_OUT, "named", "reported from elsewhere")
    )


def late(f: Facts) -> float | None:
    """Rule 8: the time to answer ran out. A new PAR is no answer, and nor is the end of the order."""
    return f.notes.since("time ran out", unless_then=("accounted for", "left the scene"))


def conflict(f: Facts) -> float | None:
    """Rule 5: a person has said that the member is out, and a tag is still inside or at a door."""
    return f.notes.since(
        "tag disagreed",
        unless_then=("tags came out", "named", "placed by hand", "said to be inside", "went in", "left the scene"),
    )


def miscount(f: Facts) -> float | None:
    """Rule 12: the member was in a head count that was wrong, or marked as trouble."""
    wrong = f.notes.last("counted wrongly", unless_then=("counted rightly", "named", "left the scene"))
    return wrong.at if wrong else None


def left_behind(f: Facts) -> float | None:
    """The rest of the crew came out and moved on, and this member is still in."""
    if f.stint is None:
        return None
    return f.notes.since("left behind", unless_then=(*_HAS_BEEN_OUT, "named", "caught up"))


FLAGS: dict[Flag, Callable[[Facts], float | None]] = {
    "mayday": mayday,
    "missing": missing,
    "reentry": reentry,
    "late": late,
    "conflict": conflict,
    "miscount": miscount,
    "left_behind": left_behind,
}


def raised(f: Facts) -> dict[Flag, float]:
    """Every flag that stands, with when it was raised."""
    if not f.notes.has_signs:
        return {}
    return {flag: at for flag, raised_at in FLAGS.items() if (at := raised_at(f)) is not None}


def has(f: Facts, *any_of: Flag) -> bool:
    return f.notes.has_signs and any(FLAGS[flag](f) is not None for flag in any_of)
