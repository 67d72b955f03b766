"""Three properties of the rules. Each takes a script, and gives what it found wrong as text, or None."""

import re
from random import Random

from tests.fires.scripts import OUTCOMES, PLACES, STATUSES, TASKS, Player, Step, script

REFUSED = "refused"
AFTERWARDS_S = (0, 35, 125, 800)  # the clocks must agree too
OF_THE_MOMENT = ("order", "par", "complete", "close_par", "allow_reentry")  # crews act on these, so none is undone
WORDS = (*PLACES, *TASKS, *STATUSES, *OUTCOMES)
MISLEADING = (
    *("Rehab", "Staging 12", "Alpha Division", "Front yard", "Basement", "Division 1", "Floor 1", "Roof", "Street"),
    *("RIT", "Rescued", "False alarm", "Trapped, need help", "One missing", "Low on air", "Exterior attack", "Pump"),
    *("Keller", "屋上", "Сбор", "Étage 2"),
)
SAFETY = {"unaccounted": 0, "waiting": 1, None: 2, "seen": 2, "confirmed": 3}
MEMBER_FIELDS = ("unit", "place", "zone", "status", "flags", "air_alarm_at", "rest")


def state(board, fields=MEMBER_FIELDS):
    """What the board says of everyone's safety."""
    return {
        **{(row["id"], field): row[field] for row in board["members"] for field in fields},
        "alerts": sorted({(alert["kind"], alert["subject"] or "") for alert in board["alerts"]}),
        "maydays": sorted(mayday["member"] for mayday in board["maydays"]),
        "par": board["par"] and board["par"]["state"],
    }


def difference(one, other):
    found = [
        f"{key}: {one.get(key)} and {other.get(key)}" for key in {**one, **other} if one.get(key) != other.get(key)
    ]
    return "; ".join(found) or None


def renamed(value, names):
    if isinstance(value, dict):
        return {key: renamed(each, names) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(renamed(each, names) for each in value)
    return names.get(value, value)


def renaming_changes(steps, seed):
    """Rule 14. The new names are distinct, and most of them mean something else on a fireground."""
    names = dict(zip(WORDS, Random(seed).sample(MISLEADING, len(WORDS)), strict=True))
    plain, misled = Player(), Player()
    for step in [*steps, *(Step(wait_s, {"do": "note", "text": "Later"}) for wait_s in AFTERWARDS_S)]:
        plain.play(step)
        misled.play(Step(step.wait_s, renamed(step.command, names)))
        expected = renamed(state(plain.board, (*MEMBER_FIELDS, "division")), names)
        expected["alerts"] = sorted(expected["alerts"])
        if found := difference(expected, state(misled.board, (*MEMBER_FIELDS, "division"))):
            return f"after {renamed(step.command, names)}: {found}"
    return None


def undo_differs(steps, slip):
    """Rule 10: `steps[slip]` is undone after the last step. Gives REFUSED if a later tap rests on it."""
    slipped, clean = Player(), Player()
    for number, step in enumerate(steps):
        taken = slipped.play(step)
        if number == slip:
            entry = taken
        if number == slip or not taken:
            clean.wait(step.wait_s)
        else:
            clean.play(step)
    if not entry:
        return None
    if not slipped.tap({"do": "undo", "entry": entry}):
        gives_a_reason = re.search(r"entry \d+ rests on it|has gone in", slipped.refusal)
        return REFUSED if gives_a_reason and slip < len(steps) - 1 else f"the undo is refused: {slipped.refusal}"
    for wait_s in AFTERWARDS_S:
        slipped.wait(wait_s)
        clean.wait(wait_s)
        fields = (*MEMBER_FIELDS, "division")
        if found := difference(state(slipped.board, fields), state(clean.board, fields)):
            return f"{wait_s} s later, undone and never made: {found}"
    return None


def late_is_safer(steps, held):
    """Rule 15: `steps[held]` is made on a tablet that sends it only after the last step."""
    late, on_time = Player(), Player()
    for number, step in enumerate(steps):
        if number == held:
            late.wait(step.wait_s)
            on_time.wait(step.wait_s)
            tap = late.stamped(step.command, "Aide")
            if not on_time.tap(step.command, "Aide"):
                return None
        elif late.play(step):
            on_time.play(step)
        else:
            on_time.wait(step.wait_s)
    if not late.tap(tap, "Aide"):
        return f"bad news is refused: {late.refusal}" if _is_bad_news(tap) else REFUSED
    for wait_s in AFTERWARDS_S:
        late.wait(wait_s)
        on_time.wait(wait_s)
        if found := "; ".join(_safer(late.board, on_time.board)):
            return f"{wait_s} s later: {found}"
    return None


def _is_bad_news(tap):
    return tap["do"] in ("missing", "mayday") or tap.get("trouble")


def _safer(late, on_time):
    rows = {row["id"]: row for row in late["members"]}
    for expected in on_time["members"]:
        id, is_in = expected["id"], expected["place"] in ("inside", "door")
        row = rows.get(id)
        if row is None:
            if is_in or expected["status"] == "unaccounted":
                yield f"{id} is off the board, and not {expected['place']} and {expected['status']}"
        elif is_in and row["place"] not in ("inside", "door"):
            yield f"{id} is {row['place']}, and not {expected['place']}"
        elif SAFETY[row["status"]] > SAFETY[expected["status"]] and expected["status"] is not None:
            yield f"{id} is {row['status']}, and not {expected['status']}"
    calls = {mayday["member"] for mayday in on_time["maydays"]} - {mayday["member"] for mayday in late["maydays"]}
    yield from (f"the mayday of {id} has ended" for id in sorted(calls))


def case(seed):
    """A script, and one of its taps, from none to eight steps before its end."""
    steps, random = script(seed, 16), Random(seed)
    taps = [n for n, step in enumerate(steps) if step.command.get("do") not in (None, "note", *OF_THE_MOMENT)]
    chosen = random.choice(taps)
    return steps[: chosen + 1 + random.randint(0, 8)], chosen
