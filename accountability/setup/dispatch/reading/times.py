"""Finds a time of day, with any date beside it, and works out which moment it means."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from accountability.setup.dispatch.reading.spans import Span

CLOCKS_DIFFER_BY = timedelta(minutes=10)

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*"
_DATE = (
    r"(?<![\w/-])(?:\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)"
    rf"|{_MONTH} \d\d?,? \d{{4}}|\d\d?[ -]{_MONTH}[ -](?:\d{{4}}|\d\d))(?![\d:])"
)
_CLOCK = (
    r"(?<![\d/])(?<!\d:)(?:[01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(?!\d)"
    r"(?: ?[ap]m\b|Z\b|(?<=:\d\d:\d\d)[+-]\d\d:\d\d)?"
)
_MOMENT = re.compile(rf"{_DATE}(?:[ T,@-]{{1,3}}| at ){_CLOCK}|{_CLOCK}(?:[ ,]{{1,2}}{_DATE})?", re.IGNORECASE)
_MILITARY = re.compile(r"(?:[01]\d|2[0-3])[0-5]\d(?=$|[ h])", re.IGNORECASE)
DATES = re.compile(_DATE, re.IGNORECASE)


def moments(text: str, within: Span) -> list[Span]:
    return within.find_all(_MOMENT, text)


def in_labelled_value(text: str, value: Span) -> Span | None:
    found = _MOMENT.search(text, *value) or _MILITARY.match(text, *value)
    return Span(*found.span()) if found else None


def moment_meant(said: str, received: datetime) -> datetime | None:
    """The moment that it means, which is not after the page came. `received` is in local time.

    A moment in the last day is preferred. That settles which day a bare 23:58 is on, and whether 03/04 is in March or
    in April. In an older page, the month comes first.
    """
    with suppress(ValueError):
        if re.match(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d", said) and (stated := datetime.fromisoformat(said)).tzinfo:
            return stated if stated <= received + CLOCKS_DIFFER_BY else None
    dated = DATES.search(said)
    clock = _clock(DATES.sub("", said))
    if clock is None:
        return None
    days = days_meant(dated[0]) if dated else [received.date() + timedelta(days=ahead) for ahead in (-1, 0, 1)]
    candidates = [datetime.combine(day, clock, received.tzinfo) for day in days]
    past = [each for each in candidates if each <= received + CLOCKS_DIFFER_BY]
    return max((each for each in past if received - each < timedelta(days=1)), default=next(iter(past), None))


def days_meant(said: str) -> list[date]:
    numbers = [int(number) for number in re.findall(r"\d+", said)]
    if named := re.search(_MONTH, said, re.IGNORECASE):
        readings = [(numbers[1], _MONTHS.index(named[0][:3].lower()) + 1, numbers[0])]
    elif numbers[0] > 999:
        readings = [(numbers[0], numbers[1], numbers[2])]
    else:
        readings = [(numbers[2], numbers[0], numbers[1]), (numbers[2], numbers[1], numbers[0])]
    days = []
    for year, month, day in readings:
        with suppress(ValueError):
            days.append(date(year + 2000 if year < 100 else year, month, day))
    return [day for day in days if day.year >= 2000]


def _clock(said: str) -> time | None:
    found = re.search(r"(\d\d?):?(\d\d)(?::(\d\d))?(?:\.\d+)? ?([ap]m)?", said, re.IGNORECASE)
    if not found:
        return None
    hour = int(found[1])
    if found[4]:
        hour = hour % 12 + (12 if found[4].lower() == "pm" else 0)
    try:
        return time(hour, int(found[2]), int(found[3] or 0))
    except ValueError:
        return None
