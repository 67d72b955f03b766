"""Finds the units that a page sends."""

import re

from accountability.roster.spelling.text import is_nothing
from accountability.roster.spelling.units import is_apparatus
from accountability.setup.dispatch import vocabulary
from accountability.setup.dispatch.reading import times
from accountability.setup.dispatch.reading.spans import Span, parts, whole

_CODES = {code.lower() for code in vocabulary.load("units")}
# "Engine 1" or "Tower Ladder 2"; or else any one word.
_TOKEN = re.compile(r"(?:[a-z]{3,} )?[a-z]+ \d{1,4}(?:-\d{1,2})?(?![\w:/-])|[a-z0-9]+(?:-[a-z0-9]+)*", re.IGNORECASE)
_WORD = re.compile(r"[\w-]+")
_CODE = re.compile(r"(?P<station>\d{0,3})(?P<letters>[a-z]{1,9})-?\d{1,4}(?:-\d{1,2})?[a-z]?", re.IGNORECASE)
_BETWEEN = re.compile(r"[\s,;/&+]*")
_PLACE = re.compile(r"(?:sta|stn|box|map|zone|grid|apt|tac|rt|us|sr)-?\d", re.IGNORECASE)
_FLAT = re.compile(r"\d{1,2}[a-z]?|[a-z]", re.IGNORECASE)


def in_labelled_value(text: str, value: Span, reach: Span) -> list[Span]:
    """A label vouches for any code. The list may go on over further lines, so long as they hold nothing else."""
    for start, end in times.moments(text, reach):  # a list may give each unit's time beside it
        text = f"{text[:start]}{' ' * (end - start)}{text[end:]}"
    tokens = _tokens(text, reach)
    listed: list[Span] = []
    for token in tokens:
        said, gap = token.of(text), text[listed[-1].end if listed else token.start : token.start]
        is_vouched_for = token.end <= value.end and not re.search(r"[;/]|(?<!,)  ", gap)
        fits = _is_call_sign(text, token) if is_vouched_for else _CODE.fullmatch(said) or _is_known(said)
        if not (fits and _BETWEEN.fullmatch(gap)) or "\n\n" in gap:
            break
        listed.append(token)
    is_a_flat = len(listed) == 1 and _FLAT.fullmatch(listed[0].of(text))  # "Unit: 3B"
    is_prose = listed and listed[-1].end < value.end and not any(re.search(r"\d", each.of(text)) for each in listed)
    return [] if is_a_flat or is_prose else listed


def without_a_label(rest: str) -> list[Span]:
    """The longest run of codes that has a known kind of unit in it."""
    runs: list[list[Span]] = []
    for token in _tokens(rest, whole(rest)):
        if _PLACE.match(token.of(rest)) or not (_CODE.fullmatch(token.of(rest)) or _is_known(token.of(rest))):
            continue
        if runs and re.fullmatch(r"[ ,/&+]*|\n", rest[runs[-1][-1].end : token.start]):
            runs[-1].append(token)
        else:
            runs.append([token])
    return max((run for run in runs if any(_is_known(token.of(rest)) for token in run)), key=len, default=[])


def split(typed: str) -> list[str]:
    """The units in a list that a person or a program wrote, such as "E1 L2, Northfield Engine 3"."""
    found = []
    for part in parts(typed, divider=re.compile(r"[,;\n]")):
        tokens = [token.of(typed) for token in _tokens(typed, part)]
        is_several = all(re.search(r"\d", token) for token in tokens) or sum(map(_is_known, tokens)) > 1
        found += tokens if is_several else [part.of(typed)]
    return found


def _tokens(text: str, within: Span) -> list[Span]:
    found = []
    for token in within.find_all(_TOKEN, text):
        words = token.find_all(_WORD, text)
        while len(words) > 1 and not is_apparatus(Span(words[0].start, token.end).of(text)):
            found.append(words.pop(0))
        found.append(Span(words[0].start, token.end))
    return found


def _is_call_sign(text: str, token: Span) -> bool:
    """Anything with a digit that is no time or date, and a short word in capitals, such as MEDIC or WFD."""
    said = token.of(text)
    if re.match(r"[:/]\d", text[token.end : token.end + 2]) or is_nothing(said) or len(said) > 20:
        return False
    return bool(re.search(r"\d", said)) or (said.isupper() and len(said) <= 8)


def _is_known(said: str) -> bool:
    code = _CODE.fullmatch(said)
    if not code:
        return " " in said and is_apparatus(said)
    letters = code["letters"].lower()
    # Up to two letters of a department may come before the kind.
    kinds = [letters[start:] for start in range(3) if letters[start:]] if len(letters) <= 4 else [letters]
    is_a_code = letters in _CODES and not code["station"]  # 69D5 is a kind of call
    return is_a_code or any(is_apparatus(f"{kind}1") for kind in kinds)
