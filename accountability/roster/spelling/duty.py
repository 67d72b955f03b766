"""Who is working, on which shift, and at what hours. Codes match whole: "unavailable" is not "available"."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from time import strptime

from accountability.roster import vocabulary
from accountability.roster.spelling.damage import refuse_damage
from accountability.roster.spelling.text import is_nothing, limited, phrases, quoted, words

Moment = datetime | time | None

_SAID = {topic: set(phrases(listed)) for topic, listed in vocabulary.load("duty").items()}
_YES, _NO = _SAID["yes"], _SAID["no"]
_DAY_S = 86_400
_TICKS = {"✓": True, "✔": True, "☑": True, "✅": True, "✗": False, "✘": False, "☐": False, "❌": False}
_WORKING = dict.fromkeys(_SAID["on"], True) | dict.fromkeys(_SAID["off"] | _SAID["gone"], False)
_ASIDE = re.compile(r"(.{1,200}?)(?: ?[(\[]| - )([^()\[\]]+)[)\]]?")
_CLOCK = re.compile(r"(\d{1,2})(?:[:.h]?(\d\d)(?::\d\d)?)? ?(?:([ap])\.?m?\.?|hrs?|h)?")
_DATED = re.compile(r"(\d\d?)/(\d\d?)/(\d{4}|\d\d),? (.+)")
_DATE_FORMS = ["%Y-%m-%d", "%Y/%m/%d", "%b %d, %Y", "%B %d, %Y", "%d %B %Y", "%d %b %Y", "%Y"]
_DATE_FORMS += [
    form + year for form in ("%m/%d/", "%d/%m/", "%d-%b-", "%d.%m.", "%m-%d-", "%d-%m-") for year in ("%Y", "%y")
]


def is_working(text: str, *, yes_means: bool = True) -> bool:
    said = _code(text)
    if text in _TICKS:
        return _TICKS[text] == yes_means
    if said in _YES or said in _NO:
        return (said in _YES) == yes_means
    if said in _WORKING:
        return _WORKING[said]
    if is_nothing(text):
        return True
    if (parts := _parts(text)) and all(part in _WORKING for part in parts):
        return all(_WORKING[part] for part in parts)
    if says_gone(text):
        return False
    if said and _SAID["on"].issuperset(said.split()):  # "Active Volunteer"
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


def says_gone(text: str) -> bool:
    return any(said in _SAID["gone"] or re.search("^inactive | leave$", said) for said in [_code(text), *_parts(text)])


@lru_cache(maxsize=4096)
def _code(text: str) -> str:
    bare = " ".join(word for word in words(text).split() if word not in _SAID["fillers"])
    return words(text) if words(text) in _WORKING or bare in _YES or bare in _NO else bare


def _parts(text: str) -> list[str]:
    """Of a status such as "Inactive - Medical"."""
    return [_code(part) for part in re.split(r" - |[/(),:]", text) if words(part)]


def has_passed(text: str, today: date) -> bool:
    """For a date of leaving. Databases write the year 0 or 1900 for none."""
    numbers = [int(number) for number in re.findall(r"\d{1,4}", text)[:3]]
    if is_nothing(text) or (numbers[2:] and (not any(numbers) or not {1899, 1900}.isdisjoint(numbers))):
        return False
    if len(readings := {day <= today for day in _dates(re.sub(r"[T ]\d\d?:.*", "", text))}) != 1:
        raise ValueError(f"the date of leaving {quoted(text)} cannot be told for sure: write it like 2026-05-11")
    return readings.pop()


@lru_cache(maxsize=4096)
def _dates(text: str) -> frozenset[date]:
    """Every day that this could mean."""
    if re.fullmatch(r"[2-5]\d{4}", text):  # a spreadsheet's count of days
        return frozenset([date(1899, 12, 30) + timedelta(int(text))])
    found = set()
    for form in _DATE_FORMS:
        with suppress(ValueError):
            found.add(date(*strptime(text, form)[:3]))
    return frozenset(found)


def says_off(text: str) -> bool:
    """For a place, such as a unit or a note, that is not meant for a duty status but is often given one."""
    return _WORKING.get(_code(text)) is False


def split_off_mark(name: str) -> tuple[str, str]:
    """Kim Berg (VAC) is Kim Berg, who is off. So is a Captain - Inactive."""
    aside = _ASIDE.fullmatch(name)
    return (aside[1], aside[2]) if aside and says_off(aside[2]) else (name, "")


def says_on(text: str) -> bool:
    return words(text) in ("on duty", "working", "on shift")


def canonical_shift(text: str) -> str:
    """ "b-shift", "Shift B" and "B Platoon" are all B."""
    said = [word for word in words(text).split() if word not in _SAID["shift"]]
    return "" if is_nothing(text) else limited(" ".join(said).title(), 20, "shift")


def is_every_day(shift: str) -> bool:
    return not shift or words(shift) in _SAID["every_day"]


def puts_day_first(text: str) -> bool | None:
    """None if it does not show."""
    dated = _DATED.fullmatch(text)
    return int(dated[1]) > 12 if dated and max(int(dated[1]), int(dated[2])) > 12 else None


def is_slashed(text: str) -> bool:
    return bool(_DATED.fullmatch(text))


def read_moment(text: str, *, day_first: bool = False) -> Moment:
    """A clock time, with its date if it has one. A date alone says nothing of hours."""
    if is_nothing(text) or re.fullmatch(r"\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{2,4}", text):
        return None
    try:
        if dated := _DATED.fullmatch(text):
            month, day, year = map(int, dated.groups()[:3])
            month, day = (day, month) if day_first or month > 12 else (month, day)
            clock = _clock(dated[4])
            return datetime.fromisoformat(f"{year % 100 + 2000}-{month:02}-{day:02}T{clock}")
        if re.match(r"\d{4}-", text):
            moment = datetime.fromisoformat(text)
        elif dated := re.fullmatch(r"(.{8,20}?),? (\d\d?:.+)", text):
            (only,) = _dates(dated[1])
            moment = datetime.combine(only, _clock(dated[2]))
        else:
            return _clock(text)
        if 2000 <= moment.year < 2200:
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


def overlap(one: tuple[Moment, Moment], other: tuple[Moment, Moment]) -> bool:
    """Hours with no date are on the same day as the others."""
    (start, length), (other_start, other_length) = _span(*one), _span(*other)
    if isinstance(one[0], datetime) and isinstance(other[0], datetime):
        return start < other_start + other_length and other_start < start + length
    return (other_start - start) % _DAY_S < length or (start - other_start) % _DAY_S < other_length


def _span(start: Moment, end: Moment) -> tuple[float, float]:
    """The start and the length, in seconds. An open end is the usual shift change."""
    since, until = (_seconds(time(7) if moment is None else moment) for moment in (start, end))
    is_dated = isinstance(start, datetime) and isinstance(end, datetime)
    return since, until - since if is_dated else (until - since) % _DAY_S or _DAY_S


def _seconds(moment: datetime | time) -> float:
    dated = moment if isinstance(moment, datetime) else datetime.combine(date(2000, 1, 1), moment)
    return (dated.replace(tzinfo=None) - datetime.min).total_seconds()  # noqa: DTZ901  (as the file's own clock reads)


def _clock(text: str) -> time:
    if not (match := _CLOCK.fullmatch(text.lower())):
        raise ValueError(text)
    hour, minute = int(match[1]), int(match[2] or 0)
    if match[3]:
        hour = hour % 12 + 12 * (match[3] == "p")
    return time(0 if hour == 24 else hour, minute)
