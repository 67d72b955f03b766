"""A company's one spelling: "Engine 1", "E-1" and "e01" are all E1."""

import re
from functools import lru_cache

from accountability.roster import vocabulary
from accountability.roster.spelling.damage import refuse_damage, refuse_date, refuse_rounded
from accountability.roster.spelling.text import is_nothing, limited, phrases, quoted, tidy, words

MOST_CHARACTERS = 40

_SAID = vocabulary.load("units")
_KINDS: dict[str, str] = _SAID["kinds"]
_WORDS = {topic: phrases(listed.upper()) for topic, listed in _SAID["words"].items()}
DITTO = {'"', '""', "''", "〃", *map(str.lower, _WORDS["ditto"])}
_PREFIXES = {tuple(said.upper().split()): kind for kind, ways in _KINDS.items() for said in [kind, *phrases(ways)]}
_SPELLED = {word: str(number) for number, word in enumerate(_WORDS["numbers"], 1)}
_KIND_WORDS = {word for said in _PREFIXES for word in said} | set(_WORDS["others"])
_NUMBERED_KIND = re.compile(rf"({'|'.join(_KINDS)})\d+[A-Z]?(-\d+)*")
_KNOWN = re.compile(rf"(({'|'.join(_KIND_WORDS)}) )*({'|'.join([*_KINDS, *_WORDS['others']])})\d+[A-Z]?(-\d+)*")
_CALL_SIGN = re.compile(r"[A-Z]{1,3}\d{2,3}[A-Z]\d")  # British: the station, and then the appliance


class TwoUnits(ValueError):
    pass


@lru_cache(maxsize=4096)
def canonical_unit(text: str) -> str:
    """A kind of unit that is not known keeps its words, in capitals: "Marine 1" is MARINE1."""
    text = limited(tidy(text), 2 * MOST_CHARACTERS, "unit")
    refuse_damage(text, "unit")
    refuse_rounded(text, "unit")
    refuse_date(text, "unit")
    if text.count(":") > 1 or text.lower().startswith(("epc:", "badge:", "altbeacon:")):
        raise ValueError(f"{quoted(text)} is a tag, where a unit should be")
    turned = re.sub(r"^(\d+)(?:ST|ND|RD|TH) (\D+)$", r"\2 \1", text.upper())
    tokens = re.findall(r"\d+|[^\W\d_]+", turned.replace("'", ""))
    if not tokens:
        raise ValueError(f"{quoted(text)} is not the name of a unit")
    if len(tokens) > 1:
        tokens[-1] = _SPELLED.get(tokens[-1], tokens[-1])
    first = next((at for at, token in enumerate(tokens) if token.isdecimal()), None)
    if first is None:
        return limited(" ".join(tokens), MOST_CHARACTERS, "unit")
    before = tokens[:first]
    while len(before) > 1 and before[-1] in _WORDS["fillers"]:
        before.pop()
    if before and not _CALL_SIGN.fullmatch(turned) and any((token,) in _PREFIXES for token in tokens[first:-1]):
        raise TwoUnits(f"{quoted(text)} names two units, and a member rides one at a time")
    return limited(_prefix(before) + _number(tokens[first:]), MOST_CHARACTERS, "unit")


def comparable_unit(text: str) -> str:
    """The same for any two spellings of one company, even where the roster would take neither."""
    try:
        return canonical_unit(text)
    except ValueError:
        return text.casefold()


def is_known_unit(text: str) -> bool:
    """Whether this is surely a unit, even without a heading to say so."""
    try:
        return bool(_KNOWN.fullmatch(canonical_unit(text)))
    except ValueError:
        return False


def is_apparatus(text: str) -> bool:
    return is_known_unit(text) and not re.search(r"^STA|\d{6}", canonical_unit(text))


def is_numbered_kind(unit: str) -> bool:
    return bool(_NUMBERED_KIND.fullmatch(unit))


def is_unmistakable(unit: str) -> bool:
    return letters_of(unit) in _WORDS["unmistakable"]


def letters_of(text: str) -> str:
    return re.split(r"\d", words(text))[0].strip().upper()


def could_head_a_crew(text: str) -> bool:
    """Alone on its row: a few words and a number, as in "US&R 53", or a kind of unit, as in "Heavy Rescue"."""
    said = words(text).upper().split()
    if re.fullmatch(r"[^\d:,*]{1,30}(?!(19|20)\d\d$)\d{1,4}(-\d{1,3})*[A-Za-z]?", text):
        return len(letters_of(text).split()) in (1, 2, 3, 4) and (
            is_known_unit(text) or said[0] not in _WORDS["no_unit"]
        )
    said = [word for word in said if word not in ("UNIT", "COMPANY")]
    return len(text) > 3 and bool(said) and _KIND_WORDS.issuperset(said) and said[-1] not in _WORDS["no_unit"]


def names_a_group(text: str) -> bool:
    return words(text).upper() in _WORDS["groups"]


def means_no_unit(text: str) -> bool:
    """TeleStaff writes {unassigned}, and cuts that short too."""
    return is_nothing(text) or (text.startswith("{") and "unassigned".startswith(words(text)))


@lru_cache(maxsize=4096)
def seems_cut_short(text: str) -> bool:
    """The first letters of a kind of unit, with no number: Ba, Qu."""
    said = text.upper()
    is_start = len(said) in (2, 3) and any(word.startswith(said) and len(word) > 4 for word in _KIND_WORDS)
    return text.startswith("{") or (is_start and (len(said) == 2 or said not in _KIND_WORDS) and said not in _KINDS)


def are_rival_codes(one: str, other: str) -> bool:
    """Typists vary, but a system that writes both M-47-1 and MED-47-1 means two units by them."""
    codes = [re.fullmatch(r"([A-Z]{1,4})([- ]?\d.*)", text) for text in (one, other)]
    if not (codes[0] and codes[1]) or is_unmistakable(canonical_unit(one)):
        return False
    return codes[0][1] != codes[1][1] and codes[0][2] == codes[1][2]


def at_station(unit: str, station: str) -> str:
    """Pump 1 at Ely is ELY PUMP1, and at Station 4 is PUMP1-4."""
    number = re.search(r"\d+", station)
    return canonical_unit(f"{unit}-{number[0]}" if number else f"{station} {unit}")


def _prefix(before: list[str]) -> str:
    """Words ahead of the kind, such as a neighbouring town's name, stay."""
    for start in range(len(before)):
        if kind := _PREFIXES.get(tuple(before[start:])):
            return " ".join([*before[:start], kind])
    return " ".join(before)


def _number(tokens: list[str]) -> str:
    """Separate numbers stay apart, so that Engine 1-2 is not Engine 12."""
    written = ""
    for at, token in enumerate(tokens):
        token = _PREFIXES.get((token,), token)
        if token.isdecimal():
            written += ("-" if at and tokens[at - 1].isdecimal() else "") + str(int(token))
        elif len(token) == 1 and at and tokens[at - 1].isdecimal():
            written += token
        else:
            written += " " + token
    return written
