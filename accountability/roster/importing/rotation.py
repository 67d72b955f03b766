"""What becomes of the stored rotation when an import changes the names of shifts."""

from collections import defaultdict
from typing import NamedTuple

from accountability.roster.models import Rota
from accountability.roster.spelling.duty import is_every_day


class ShiftChange(NamedTuple):
    """One member's shift before and after the import."""

    old: str
    new: str


def renamed_shifts(members: list[ShiftChange]) -> dict[str, str]:
    """A shift is renamed when all of its members go to one new name, which no other shift's members take."""
    became, came_from = defaultdict(set), defaultdict(set)
    for old, new in members:
        if old:
            became[old].add(new)
            came_from[new].add(old)
    whole = {old: next(iter(names)) for old, names in became.items() if len(names) == 1}
    return {old: new for old, new in whole.items() if new and new not in became and came_from[new] == {old}}


def follow(rota: Rota, renamed: dict[str, str]) -> bool:
    """Alters the rota without saving it, and says whether it changed."""
    before = rota.cycle, rota.chosen_shift
    rota.cycle = ",".join(renamed.get(shift, shift) for shift in rota.shifts)
    rota.chosen_shift = renamed.get(rota.chosen_shift, rota.chosen_shift)
    return before != (rota.cycle, rota.chosen_shift)


def warnings(rota: Rota, members: list[ShiftChange]) -> list[str]:
    if not rota.shifts:
        return []
    before, after = {member.old for member in members}, {member.new for member in members}
    emptied = sorted(set(rota.shifts) - after)
    outside = sorted(shift for shift in after - before - set(rota.shifts) if not is_every_day(shift))
    return [
        *(f"Nobody is on shift {shift}, which is in the rotation. Correct it under Shifts." for shift in emptied),
        *(f"Shift {shift} is not in the rotation, so its members will ride every day." for shift in outside),
    ]
