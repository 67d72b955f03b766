"""A member's status in a PAR, and what it rests on. Everything here is computed from the member's facts."""

from typing import NamedTuple

from accountability.core.events import Status
from accountability.core.facts import NOT_OUT, Facts
from accountability.core.notes import Note
from accountability.core.rules import flags
from accountability.core.rules.flags import Flag

# The flags that make a member unaccounted, each with what the record gives as the reason.
GRAVE: dict[Flag, str] = {"mayday": "mayday", "missing": "reported missing", "reentry": "went in", "late": "none"}


def status(f: Facts) -> Status | None:
    """None for a member whom the PAR does not call."""
    if is_unaccounted(f):
        return "unaccounted"
    if f.call is None:
        return None
    if answer(f):
        return "waiting" if f.scene.par_open and has_only_radioed(f) else "confirmed"
    return "seen" if is_seen(f) else "waiting"


def is_unaccounted(f: Facts) -> bool:
    return flags.has(f, *GRAVE)


def answer(f: Facts) -> Note | None:
    """Rules 2, 7, 12 and 13: a person's word counts in the PAR in which it was given, until something undoes it."""
    return f.notes.last(
        "answered",
        unless_then=(
            "PAR opened", "still inside", "count doubted", "sent to a rescue", "recalled", "answers lost",
            "left the scene",
        ),
    )  # fmt: skip


def sighting(f: Facts) -> Note | None:
    """Rules 2, 7 and 13: the same for a tag that was heard outside."""
    return f.notes.last("tag seen outside", unless_then=("PAR opened", "stint began", "tag lost", "sightings lost"))


def is_seen(f: Facts) -> bool:
    """A tag has been heard outside since the member was last anywhere else."""
    if f.place != "outside" or (heard := sighting(f)) is None or heard.at < f.placed_at:
        return False
    return heard.in_person or not is_due_at_post(f)


def is_due_at_post(f: Facts) -> bool:
    """Some procedures send chiefs and the like to the command post, and only its receiver makes them `seen`."""
    return any(f.role in order.kind.command_post_roles for order in f.scene.orders)


def has_only_radioed(f: Facts) -> bool:
    """The member has answered, and is still awaited at the command post."""
    given = answer(f)
    return given is not None and not given.in_person and is_due_at_post(f) and not is_seen(f)


def has_evidence(f: Facts) -> bool:
    return answer(f) is not None or is_seen(f)


def is_accounted_for(f: Facts) -> bool:
    return f.call is not None and has_evidence(f) and not is_unaccounted(f)


def is_owed(f: Facts) -> bool:
    """Someone has still to answer for this member: a flag stands, or the time to answer is running."""
    if flags.raised(f):
        return True
    return f.due_at is not None and not has_evidence(f)


def is_free_to_go(f: Facts) -> bool:
    """Rule 6: whether the member can be taken off the board."""
    return f.stint is None and f.place not in NOT_OUT and not is_owed(f)


def is_searched_for(f: Facts) -> bool:
    """Only the member's name answers these flags."""
    return flags.has(f, "mayday", "missing")


def is_astray(f: Facts) -> bool:
    """The member is not with the company, so where it is sent, or says that it is, does not hold for them."""
    return f.stint is not None and flags.has(f, "mayday", "missing", "left_behind", "conflict")


def is_rescuer(f: Facts) -> bool:
    """Rule 7: a rescue crew may be inside under an order to leave, for as long as someone is owed."""
    if stint := f.stint:
        return stint.rescue
    stands_by = f.assignment is not None and f.assignment.rescue
    return stands_by and f.scene.searching and not is_searched_for(f)


def must_leave(f: Facts) -> bool:
    return bool(f.ordered_out) and not is_rescuer(f)


def is_away(f: Facts) -> bool:
    """The member was sent off the scene, and has neither gone in nor checked in since."""
    if f.assignment is None or f.assignment.zone != "away" or f.stint:
        return False
    came_back = [*(stint.began_at for stint in f.stints[-1:]), *(note.at for note in f.notes.all("checked in"))]
    return all(at <= f.assignment.at for at in came_back)


def is_excused(f: Facts) -> bool:
    """A PAR calls neither its own commander nor those who are away, unless they have been inside or are flagged."""
    if not (f.in_command or is_away(f)) or f.place in NOT_OUT:
        return False
    was_in = f.scene.par is not None and f.was_in_since(f.scene.par.opened_at)
    return not was_in and not flags.raised(f)


def is_in_conflict(f: Facts) -> bool:
    """Rule 5: the member is said to be out while a tag is not, or said to be in while a tag is heard outside."""
    if flags.has(f, "conflict"):
        return True
    said_to_be_in = f.stint is not None and f.stint.rests_on == "word"
    return said_to_be_in and must_leave(f) and sighting(f) is not None


def evidence(f: Facts) -> tuple[str, float | None]:
    """What the status rests on, and its time."""
    for flag, why in GRAVE.items():
        if flags.has(f, flag):
            return why, None
    found = answer(f) or (sighting(f) if is_seen(f) else None)
    return (found.how, found.at) if found and f.call else ("none", None)


class Standing(NamedTuple):
    """The answers that a board needs for every member, worked out once for each change."""

    status: Status | None
    flags: dict[Flag, float]
    answer: Note | None
    sighting: Note | None
    accounted: bool
    conflict: bool
    must_leave: bool

    @property
    def unaccounted(self) -> bool:
        return self.status == "unaccounted"

    @property
    def searched_for(self) -> bool:
        return "mayday" in self.flags or "missing" in self.flags

    @property
    def unaccounted_at(self) -> float | None:
        return min((at for flag, at in self.flags.items() if flag in GRAVE), default=None)


def standing(f: Facts) -> Standing:
    return Standing(
        status(f), flags.raised(f), answer(f), sighting(f), is_accounted_for(f), is_in_conflict(f), must_leave(f)
    )
