"""Finds a house number with its street, or a crossing. The town, the flat and the business are left out."""

import re

from accountability.setup.dispatch import vocabulary
from accountability.setup.dispatch.reading.natures import is_nature_word
from accountability.setup.dispatch.reading.spans import Span, parts

_SAID = vocabulary.load("streets")
_ANY = {name: vocabulary.any_of(said) + r"(?![\w'])" for name, said in _SAID.items()}
_ENDING, _DIRECTION = _ANY["endings"], _ANY["directions"]

_WORD = rf"(?!{_ANY['not_in_a_name']})(?:[^\W\d_](?:[^\W\d_]|['.-]){{0,24}}|\d{{1,3}}(?:st|nd|rd|th))"
_NUMBERED = rf"{vocabulary.any_of(_SAID['numbered'])}[ -]?\d{{1,4}}[a-z]?(?!\w|:\d)"
_SECOND_ENDING = rf"(?: (?!(?:st|dr|la|ct) [a-z]){_ENDING})?"  # as in Old Court Rd; but "Oak Rd St Clair" has a town
_STREETS = (
    rf"(?:(?:old|north|south|east|west) )?{_NUMBERED}",
    rf"\d{{1,5}} (?:{_ENDING}|[nsew](?![\w']| \w))",  # 12 W 45 St, and 350 N 400 W
    rf"(?:{_WORD} ){{1,4}}?(?:{_NUMBERED}(?! \w)(?<![ ]\d{{4}})|{_ENDING}{_SECOND_ENDING})",
    rf"{_ANY['lettered']} [a-z]{{1,2}}(?![\w'])",
    rf"(?:{_WORD} ){{1,3}}?{_ANY['weak_endings']}(?= *(?:[^\w ]|$| {{2}})| (?:apt|unit|lot)\b)",
    rf"(?:(?:north|south|east|west) )?{_ANY['alone']}",
    rf"{_ANY['beginnings']}(?: {_WORD}){{1,3}}(?= *(?:[^\w ]|$))",
)
# In "Main St W Selby" the letter may belong to the town, so a single one counts only at the end.
_AFTER = r"(?:\.? (?:[ns][ewb]\b|[ew]b\b|(?:[nsew]|north|south|east|west)(?= *(?:[^\w ']|$| {2})| (?:apt|unit)\b)))?"
_STREET = rf"(?:{_DIRECTION}\.? )?(?:{'|'.join(_STREETS)}){_AFTER}"
_NOT_IN_A_CODE_DATE_OR_TIME = r"(?<![\w#.])(?<!\d[/-])(?<!\b\d:)(?<!\b\d\d:)"
_ON_A_GRID = r"[nsw]\d{3,5}(?: ?[nsew]\d{3,5})?"  # as in rural Wisconsin: W123 N4567
_HOUSE = rf"{_NOT_IN_A_CODE_DATE_OR_TIME}(?:\d{{1,6}}(?:-\d{{1,5}}|-?[a-z]| 1/2)?|{_ON_A_GRID})"
_BLOCK = r"(?:[ -](?:blk|block)(?: of)?)?"
_JOIN = r" ?[/&@~] ?| (?:and|at) "

_FLAGS = re.IGNORECASE | re.MULTILINE
_ADDRESS = re.compile(rf"(?=({_HOUSE}{_BLOCK} {{1,2}}(?!{_ANY['counted']}){_STREET}))", _FLAGS)
_CROSSING = re.compile(rf"(?<![\w'-])(?<!\b\w\.)(?=({_STREET}\.?(?:{_JOIN}){_STREET}))", _FLAGS)
_NAME = rf"{_WORD}(?: {_WORD})?"
_BARE_ADDRESS = re.compile(rf"{_HOUSE} (?:{_DIRECTION} )?{_WORD}(?P<more>(?: {_WORD}){{1,3}})?(?= *(?:[,#]|$))", _FLAGS)
_BARE_CROSSING = re.compile(rf"(?:{_NAME}(?:{_JOIN}){_STREET}|{_STREET}(?:{_JOIN}){_NAME})(?=,|$)", _FLAGS)
_NUMBERING = re.compile(rf"\b{_ANY['numbering']}\.? $", re.IGNORECASE)
_NEAR = re.compile(rf"\b{_ANY['nearby']}[ -]$", re.IGNORECASE)


def addresses(text: str, within: Span) -> list[Span]:
    """Those with a house number. One that the page only mentions, as in "across from 12 Oak St", is left out."""
    found: list[Span] = []
    for match in _ADDRESS.finditer(text, *within):
        span, before = Span(*match.span(1)), text[max(within.start, match.start() - 20) : match.start()]
        is_inside_last = found and span.start < found[-1].end
        if not (is_inside_last or _NUMBERING.search(before) or _NEAR.search(before)):
            found.append(span)
    return found


def crossings(text: str, within: Span) -> list[Span]:
    found: list[Span] = []
    passed = within.start
    for match in _CROSSING.finditer(text, *within):
        span, before = Span(*match.span(1)), text[max(within.start, match.start() - 20) : match.start()]
        first_word = span.of(text).split()[0]
        if span.start < passed or is_nature_word(first_word):
            continue
        passed = span.end
        if not _NEAR.search(before) and not re.search(r"(?<![\w:/-])\d+ $", before):
            found.append(span)
    return found


def is_a_block(address: str) -> bool:
    """A page may give a cross street with its block, as in "200 Elm St"."""
    return bool(re.match(r"\d+00\b", address))


def is_street_ending(word: str) -> bool:
    return word.casefold() in (*_SAID["endings"], *_SAID["directions"])


def without_endings(text: str) -> list[Span]:
    """Parts of a page that are a number and a few words, such as "1200 Los Robles". Each may be an address."""
    found = (_BARE_ADDRESS.match(text, *part) for part in parts(text))
    return [Span(*bare.span()) for bare in found if bare and not any(map(is_nature_word, bare[0].split()))]


def in_labelled_value(text: str, value: Span, town_is_apart: bool) -> Span | None:
    """A label vouches for a street that has no ending. Several such words may include the town, unless it is apart."""
    if found := addresses(text, value) or crossings(text, value):
        return found[0]
    for part in parts(text, value)[:1]:
        bare = _BARE_ADDRESS.match(text, *part)
        if bare and (town_is_apart or not bare["more"] or text[bare.end() : part.end].startswith(",")):
            return Span(*bare.span())
        if crossing := _BARE_CROSSING.match(text, *part):
            return Span(*crossing.span())
    return None
