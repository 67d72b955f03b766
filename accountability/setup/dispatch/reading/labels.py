"""Finds a page's labels, such as "Address:", and the value that follows each."""

import re
from typing import NamedTuple

from accountability.setup.dispatch import vocabulary
from accountability.setup.dispatch.reading.addresses import is_street_ending
from accountability.setup.dispatch.reading.natures import is_nature_word
from accountability.setup.dispatch.reading.spans import Span, trimmed

_SAID = vocabulary.load("labels")
_GAP = r"[ ._-]{0,2}"
_KNOWN = vocabulary.any_of({label for labels in _SAID.values() for label in labels}, _GAP)
_WHOSE = vocabulary.any_of([*_SAID["caller"], "cross", "staging", "previous", "prior", "old", "tower", "cell"], _GAP)
_ADDRESS = vocabulary.any_of(_SAID["address"], _GAP)
_LABEL = re.compile(
    rf"""(?<![a-z0-9'])(?:
        (?P<elsewhere>(?P<whose>{_WHOSE}){_GAP}{_ADDRESS})[ .]*[:=]
      | (?P<known>{_KNOWN})(?:[ .]*[:=]|(?<=\#))
      | (?P<unknown>[a-z][a-z/_]{{1,20}}[12]?\ ?\#?):(?!//)
    )
    | ^\ *(?P<in_a_table>{_KNOWN})(?:\ {{2,}}|\ -\ )""",
    re.IGNORECASE | re.VERBOSE | re.MULTILINE,
)


def _key(label: str) -> str:
    return re.sub(r"[ ._-]", "", label.casefold())


_RANKS = {kind: {_key(label): rank for rank, label in enumerate(labels)} for kind, labels in _SAID.items()}


class Labelled(NamedTuple):
    key: str
    label: Span
    value: Span  # to the end of its line, or to the next label
    reach: Span  # to the next label, however many lines away

    def is_for(self, *kinds: str) -> bool:
        return any(self.key in _RANKS[kind] for kind in kinds)


def find_labels(text: str) -> list[Labelled]:
    found = [label for label in _LABEL.finditer(text) if not _ends_a_field(label["unknown"] or "")]
    ends = [*(label.start() for label in found[1:]), len(text)]
    return [_labelled(text, label, end) for label, end in zip(found, ends, strict=False)]


def best_first(labels: list[Labelled], kind: str) -> list[Labelled]:
    return sorted((each for each in labels if each.is_for(kind)), key=lambda each: _RANKS[kind][each.key])


def _ends_a_field(word: str) -> bool:
    """In "BARN FIRE: 12 OAK RD: E1", the colons only divide."""
    return is_nature_word(word) or is_street_ending(word)


def _labelled(text: str, label: re.Match[str], end: int) -> Labelled:
    reach = Span(label.end(), end)
    # A label that is alone on its line has its value on the next.
    first_line = re.compile(r" *\n? *[^\n]*").match(text, *reach)
    assert first_line
    key = _key(label["whose"] or label["known"] or label["in_a_table"] or label["unknown"])
    return Labelled(key, Span(*label.span()), trimmed(text, Span(*first_line.span())), reach)
