"""Finds what kind of call a page is about."""

import re
from itertools import groupby

from accountability.setup.dispatch import vocabulary
from accountability.setup.dispatch.reading.spans import Span, parts, trimmed

MOST_WORDS = 8
MOST_CHARACTERS = 100

_SAID = vocabulary.load("calls")
_NATURE = re.compile(rf"\b(?:{vocabulary.any_of(_SAID['natures'])}\b|{vocabulary.any_of(_SAID['nature_stems'])})", re.I)
_SENDER = re.compile(rf"\b{vocabulary.any_of(_SAID['senders'])}\b", re.IGNORECASE)
_AT = re.compile(r"(?: reported)?(?: at| @) *$", re.IGNORECASE)
_AFTER_A_LABEL = re.compile(r"[\n;|*~]| {2,}")
_RESPOND = re.compile(r"(?:(?:please )?respond(?: to| for)?|for|box [\d-]+) (?:an? )?(?!at\b)", re.IGNORECASE)
_CLAUSE = re.compile(r", ?| [-/] |\. ")


def is_nature_word(word: str) -> bool:
    return bool(_NATURE.match(word))


def in_labelled_value(rest: str, value: Span) -> Span | None:
    for part in parts(rest, value, _AFTER_A_LABEL)[:1]:
        if sum(map(str.isalpha, part.of(rest))) > 1 and len(part.of(rest)) <= MOST_CHARACTERS:
            return _bare(rest, part)
    return None


def before_address(rest: str, address: Span) -> Span | None:
    """In a sentence such as "Barn Fire at 12 Oak St", whatever the words are."""
    line = Span(rest.rfind("\n", 0, address.start) + 1, address.start)
    if (at := _AT.search(rest, *line)) and (before := parts(rest, Span(line.start, at.start()))):
        return _bare(rest, before[-1]) if _is_short(rest, before[-1]) else None
    return None


def by_its_words(rest: str, within: Span) -> Span | None:
    """The first part that has the words of a nature, as far as its clauses have them."""
    for part in parts(rest, within):
        runs = groupby(parts(rest, part, _CLAUSE), key=lambda clause: _names_a_call(clause.of(rest)))
        clauses = next((list(run) for names_a_call, run in runs if names_a_call), [])
        if clauses and _is_short(rest, span := Span(clauses[0].start, clauses[-1].end)):
            return _bare(rest, span)
    return None


def _bare(rest: str, span: Span) -> Span:
    """Without the "respond to a" before it, and the "at" after it."""
    respond, at = _RESPOND.match(rest, *span), _AT.search(rest, *span)
    return trimmed(rest, Span(respond.end() if respond else span.start, at.start() if at else span.end))


def _names_a_call(clause: str) -> bool:
    return bool(_NATURE.search(clause)) and not _SENDER.search(clause)


def _is_short(text: str, span: Span) -> bool:
    return len(span.of(text).split()) <= MOST_WORDS and len(span.of(text)) <= MOST_CHARACTERS
