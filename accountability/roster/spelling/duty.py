"""Who is working, on which shift, and at what hours. Codes match whole: "unavailable" is not "available"."""

import re
from datetime import datetime, time

from accountability.roster.spelling.damage import refuse_damage
from accountability.roster.spelling.text import is_nothing, limited, phrases, quoted, words

Moment = datetime | time | None

_YES = {"true", "yes", "y", "t", "1", "1 0", "x", "checked", "wahr", "vrai", "verdadero"}
_NO = {"false", "no", "n", "f", "0", "0 0", "unchecked", "falsch", "faux", "falso"}
_TICKS = {"✓": True, "✔": True, "☑": True, "✅": True, "✗": False, "✘": False, "☐": False, "❌": False}
_ON = """on, on duty, onduty, duty, on shift, working, work, present, in, available, active, in service, riding,
    scheduled, regular, reg, regular duty, full duty, overtime, ot, mandatory overtime, mot, callback, call back,
    holdover, hold over, recall, trade on, trade working, trade work, swap on, detail, detailed, acting, on call,
    full time, part time, ft, pt, career, volunteer, paid, paid on call, reserve, probationary, probation, current"""
_OFF = """off, off duty, offduty, off shift, day off, not working, not on duty, absent, out, unavailable, not available,
    inactive, out of service, vacation, on vacation, vac, vacation leave, annual leave, pto, leave, on leave, loa,
    leave of absence, sick, sick leave, out sick, off sick, sl, injured, injury, injury leave, iod, workers comp,
    light duty, modified duty, kelly, kelly day, kd, rdo, comp time, fmla, family leave, parental leave,
    maternity leave, medical leave, military, military leave, bereavement, funeral leave, jury, jury duty, personal day,
    personal leave, admin leave, trade off, swap off, suspended, retired, resigned, terminated, separated, deceased"""
_WORKING = dict.fromkeys(phrases(_ON), True) | dict.fromkeys(phrases(_OFF), False)
_ASIDE = re.compile(r"(.{1,200}?) ?[(\[]([^()\[\]]+)[)\]]")
_CLOCK = re.compile(r"(\d{1,2})(?:[:.h]?(\d\d)(?::\d\d)?)? ?(?:([ap])\.?m?\.?|hrs?|h)?")
_DATED = re.compile(r"(\d\d?)/(\d\d?)/(\d{4}|\d\d),? (.+)")


def is_working(text: str, *, yes_means: bool = True) -> bool:
    said = words(text)
    if text in _TICKS:
        return _TICKS[text] == yes_means
    if said in _YES or said in _NO:
        return (said in _YES) == yes_means
    if said in _WORKING:
        return _WORKING[said]
    if is_nothing(text):
        return True
    raise ValueError(f"the duty status {quoted(text)} does not say whether the member is on or off duty")


def is_ticked(text: str, heading: str) -> bool:
    """For a column of yes or no, in which a blank is no."""
    if text in _TICKS:
        return _TICKS[text]
    refuse_damage(text, "value")
    if words(text) in _YES or words(text) in _NO or is_nothing(text):
        return words(text) in _YES
    raise ValueError(f"{quoted(text)} under {quoted(heading)} is not yes or no")


def says_off(text: str) -> bool:
    """For a place, such as a unit or a note, that is not meant for a duty status but is often given one."""
    return _WORKING.get(words(text)) is False


def split_off_mark(name: str) -> tuple[str, str]:
    """Kim Berg (VAC) is Kim Berg, who is off."""
    aside = _ASIDE.fullmatch(name)
    return (aside[1], aside[2]) if aside and says_off(aside[2]) else (name, "")


def says_on(text: str) -> bool:
    return words(text) in ("on duty", "working", "on shift")


def canonical_shift(text: str) -> str:
    """ "b-shift", "Shift B" and "B Platoon" are all B."""
    said = [word for word in words(text).split() if word not in ("shift", "platoon", "group", "tour")]
    return "" if is_nothing(text) else limited(" ".join(said).title(), 20, "shift")


def read_moment(text: str) -> Moment:
    """A clock time, with its date if it has one. A date alone says nothing of hours."""
    if is_nothing(text) or re.fullmatch(r"\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{2,4}", text):
        return None
    try:
        if dated := _DATED.fullmatch(text):
            # Month first, as in the United States, unless that cannot be.
            month, day, year = map(int, dated.groups()[:3])
            month, day = (day, month) if month > 12 else (month, day)
            clock = _clock(dated[4])
            return datetime.fromisoformat(f"{year % 100 + 2000}-{month:02}-{day:02}T{clock}")
        if not re.match(r"\d{4}-", text):
            return _clock(text)
        if 2000 <= (moment := datetime.fromisoformat(text)).year < 2200:
            return moment
    except ValueError:
        pass
    raise ValueError(f"the time {quoted(text)} is not like 19:00 or 2026-05-11 19:00")


def check_hours(start: Moment, end: Moment) -> tuple[Moment, Moment]:
    if (
        isinstance(start, datetime)
        and isinstance(end, datetime)
        and end.replace(tzinfo=None) <= start.replace(tzinfo=None)
    ):
        raise ValueError(
            f"the hours end at {end:%Y-%m-%d %H:%M}, which is not after their start at {start:%Y-%m-%d %H:%M}"
        )
    return start, end


def _clock(text: str) -> time:
    if not (match := _CLOCK.fullmatch(text.lower())):
        raise ValueError(text)
    hour, minute = int(match[1]), int(match[2] or 0)
    if match[3]:
        hour = hour % 12 + 12 * (match[3] == "p")
    return time(0 if hour == 24 else hour, minute)
