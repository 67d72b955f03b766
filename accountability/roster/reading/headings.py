"""What a column's heading says that it holds."""

import re
from functools import lru_cache

from accountability.roster import vocabulary
from accountability.roster.spelling.text import phrases, words

# field: what it is called when a person chooses it
FIELDS = {
    "id": "Member id",
    "name": "Name",
    "surname_first": "Name, last name first",
    "first": "First name",
    "middle": "Middle name",
    "last": "Last name",
    "suffix": "Name suffix",
    "rank": "Rank",
    "rank_name": "Rank spelt out, beside a code",
    "role": "Role",
    "qualification": "Qualification: interior, exterior or junior",
    "interior": "Interior (yes or no)",
    "exterior": "Exterior only (yes or no)",
    "junior": "Junior (yes or no)",
    "unit": "Company",
    "unit_name": "Company spelt out, beside a code",
    "station": "Station",
    "seat": "Seat",
    "shift": "Shift",
    "agency": "Agency",
    "working": "On duty (yes or no)",
    "off": "Off duty or archived (yes or no)",
    "left": "Date of leaving",
    "status": "Duty status or work code",
    "start": "Start time",
    "end": "End time",
    "notes": "Notes (read only for “off duty”)",
    "tag": "Tag of any kind",
    "mac": "Bluetooth address",
    "epc": "RFID EPC",
    "badge": "Badge or card that a reader reads",
    "uuid": "iBeacon UUID",
    "major": "iBeacon major",
    "minor": "iBeacon minor",
    "major_hex": "iBeacon major, in hex",
    "minor_hex": "iBeacon minor, in hex",
    "namespace": "Eddystone namespace",
    "instance": "Eddystone instance",
    "eddystone": "Eddystone namespace and instance",
    "altbeacon": "AltBeacon id",
    "label": "Label on the tag",
    "ignore": "Not read",
}
TAG_FIELDS = ("tag", "mac", "epc", "badge", "eddystone", "altbeacon")  # a file may have several columns of each
DUTY_FIELDS = ("working", "off", "status", "left")  # and of these
BEACON_FIELDS = (*TAG_FIELDS, "uuid", "namespace")
NAME_FIELDS = {"name", "surname_first", "first", "last"}
QUALIFIED = 10  # added to the tier of a heading that is known only without its first word, as in "Home Station"
ROW_COUNTER = 99  # the tier of a heading such as "#", which may or may not be an id

_SAID = vocabulary.load("headings")
_WORDS = {topic: "|".join(map(words, phrases(listed))) for topic, listed in _SAID["words"].items()}
_WORDS |= {"hex": "hex|hexadecimal|0x|base 16", "decimal": "dec|decimal|base 10"}
_NUMBER = re.compile(r"(number|num|no|nbr|nr|ref|reference)$")


def _spaced(heading: str) -> str:
    return words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).replace("#", " no "))


def _key(heading: str) -> str:
    """ "Badge #", "badge_no" and "BadgeNumber" are one heading."""
    return _NUMBER.sub("id", _spaced(heading)).replace(" ", "")


_KNOWN = {
    _key(heading): (field, tier)
    for field, tiers in _SAID["fields"].items()
    for tier, listed in enumerate(tiers)
    for heading in phrases(listed)
}
_KIND_WORDS = "|".join(f"(?P<{kind}>{'|'.join(phrases(listed))})" for kind, listed in _SAID["tags"].items())
_TAG_HEADING = re.compile(rf"(?:{_KIND_WORDS}|{_WORDS['beside_a_tag']}){{1,5}}[\dab]?")
_ASIDE = re.compile(r"\(.*\)|\[.*\]")


@lru_cache(maxsize=4096)
def says(heading: str, *topics: str) -> bool:
    """Whether the heading has any of the vocabulary's words for these topics."""
    return bool(
        re.search(rf"\b({'|'.join(_WORDS[topic] for topic in topics)})\b", f"{_spaced(heading)}, {words(heading)}")
    )


def names_a_number(heading: str) -> bool:
    return _NUMBER.sub("id", _spaced(heading)).endswith(" id")


def is_only(heading: str, topic: str) -> bool:
    return bool(re.fullmatch(_WORDS[topic], _spaced(heading)))


@lru_cache(maxsize=4096)
def field_of(heading: str) -> tuple[str, int] | None:
    """The field, and how weak a claim this heading has to it."""
    if not 0 < len(heading) <= 60:
        return None
    if heading.strip().lower() in ("#", "no", "no.", "nr", "n°"):
        return "id", ROW_COUNTER
    if found := _KNOWN.get(_key(heading)) or _tag_field(heading):
        return found
    if (aside := _ASIDE.search(heading)) and says(aside[0], "about_another"):
        return None
    bare = _without(_spaced(_ASIDE.sub("", heading)), "hex", "decimal", "around_a_heading")
    if bare != (undated := _without(bare, "a_date")) and _KNOWN.get(_key(undated)) == ("off", 1):
        return "left", 0
    if not (found := _KNOWN.get(_key(bare)) or _tag_field(bare)):
        found = _KNOWN.get(_key(re.sub(rf"^(({_WORDS['before_a_heading']}) )+", "", bare)))
        found = found and (found[0], found[1] + QUALIFIED)
    if found and found[0] in ("major", "minor") and says(heading, "hex"):
        return f"{found[0]}_hex", found[1]
    return found


def _without(said: str, *topics: str) -> str:
    return re.sub(rf"\b({'|'.join(_WORDS[topic] for topic in topics)})\b", "", said).strip()


def _tag_field(heading: str) -> tuple[str, int] | None:
    match = _TAG_HEADING.fullmatch(_key(heading))
    kinds = [kind for kind in _SAID["tags"] if match and match[kind]]
    if not match or not kinds:
        return None
    return ("badge" if "badge" in match[0] and kinds == ["tag"] else kinds[0]), 0
