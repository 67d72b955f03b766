"""Finds the dispatch centre's number for a call. A caller's telephone number must never be taken for it."""

import re

from accountability.setup.dispatch.reading import times
from accountability.setup.dispatch.reading.spans import Span, agreed, whole

_LABELLED = re.compile(r"(?:[a-z]{0,6}-?\d{1,8}-)?[a-z]{0,6}-?\d{3,16}(?:-\d{1,8})*(?![\w:/,]| [a-z]+ [a-z])", re.I)
_UNIT = re.compile(r"[a-z]+-?\d{1,4}", re.IGNORECASE)
_ALONE = re.compile(r"(?<![\w./-])[a-z]{0,4}-?(?:(?:\d\d|20\d\d)-\d{4,8}|\d{6,14})(?![\w/-]|\.\d)", re.IGNORECASE)
_TELEPHONE = re.compile(r"1?[2-9]\d{9}|[2-9]\d{6}")


def in_labelled_value(text: str, value: Span) -> Span | None:
    found = _LABELLED.match(text, *value)
    return Span(*found.span()) if found and not _UNIT.fullmatch(found[0]) else None


def without_a_label(rest: str, text: str) -> Span | None:
    """Digits that could be dialled count only if they begin with a date that is on the page."""
    dates = tuple(f"{day:%y%m%d}" for said in times.DATES.findall(text) for day in times.days_meant(said))
    found = whole(rest).find_all(_ALONE, rest)
    return agreed(rest, [each for each in found if _is_no_telephone(each.of(rest), dates)])


def _is_no_telephone(number: str, dates: tuple[str, ...]) -> bool:
    exchange = number[-7:-4]
    return not _TELEPHONE.fullmatch(number) or number.startswith(dates) or exchange[0] in "01"
