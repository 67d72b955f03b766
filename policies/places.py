"""Tells from its name whether a place is clear of the hazard zone. In doubt, it is not."""

import re
from fnmatch import fnmatchcase, translate
from functools import lru_cache
from unicodedata import normalize

Patterns = tuple[str, ...]

USUAL = "usual"  # in `clear`, stands for all of the following
_SIDES = ("[a-d]", "alpha", "bravo", "charlie", "delta")
USUALLY_CLEAR: Patterns = (
    *(f"{word} {side}" for word in ("side", "division", "div", "sector") for side in _SIDES),
    *(f"{side} {word}" for word in ("side", "division", "sector") for side in _SIDES),
    *_SIDES[1:], "side [1-4]", "side [a-d] [a-d]", "[a-d] [a-d] corner", "[a-d][a-d] corner", "corner [a-d] [a-d]",
    "outside", "exterior", "outdoors", "out", "out front", "out back", "out of building", "out of house",
    "out of structure", "outside building", "outside house", "outside structure", "outside front", "outside rear",
    "yard", "front yard", "back yard", "backyard", "rear yard", "side yard", "lawn", "front lawn", "driveway",
    "street", "across street", "road", "curb", "sidewalk", "parking lot", "cold zone",
    "safe zone", "safety zone", "safe area",
    "staging", "staging #", "staged", "rehab", "rehab #", "rehabilitation",
    "command post", "command", "cp", "icp", "accountability",
    "muster", "muster point", "assembly point", "rally point",
    "pump", "pump panel", "pumper", "apparatus", "appliance", "rig", "engine", "engine #", "truck", "truck #",
    "hydrant", "water supply", "medical", "ems", "triage", "treatment", "ambulance", "ambulance #", "medic #",
    "hospital",
)  # fmt: skip

# Words that may stand around a clear place's name and change nothing: "we're all at the pump".
FILLER = frozenset({
    "we", "we're", "were", "i", "i'm", "am", "are", "is", "all", "both", "crew", "everyone", "now", "here", "still",
    "safe", "at", "in", "on", "by", "near", "beside", "with", "and", "our", "area", "group",
})  # fmt: skip

# Parts of the hazard zone, whatever a policy says: those reached from outdoors, and those indoors.
_OUTDOORS = r"roof\w*|exposures?|exp|on (?:the |a )?(?:ladder|aerial)|bucket|balcon\w+|porch|deck|fire escapes?|garage"
_INDOORS = (
    r"interior|inside|indoors|basement|cellar|sub ?division|crawl ?space|attic|cockloft|loft|floors?|fl|stor(?:e?y|ies)"
    r"|mezzanine|upstairs|downstairs|\w*stair\w*|landing|elevator|lobby|foyer|hall\w*|corridor|\w*rooms?|kitchen"
    r"|office|apartment|apt|suite|(?:division|div\.?|sector) ?(?:\d+|one|two|three|four|five)"
    r"|\d+(?:st|nd|rd|th) (?:division|sector)"
)
_ZONE = r"(?:collapse|hot|hazard) zone|idlh"
INDOORS = re.compile(rf"^(?!.*\b(?:{_OUTDOORS})\b).*\b(?:{_INDOORS})\b", re.IGNORECASE)
_HAZARD_ZONE = re.compile(rf"\b(?:{_OUTDOORS}|{_INDOORS}|{_ZONE}|windows?)\b", re.IGNORECASE)
# These may be either, and on the way there is not there.
_DOUBTFUL = re.compile(
    r"\b(?:ladders?|aerial|collapse\w*|level|wing|doors?|doorway|entry|entrance|not|can'?t|cannot|almost|nearly"
    r"|towards?|heading|going|coming|moving|leaving|exiting|trying|way|route|trapped|lost|of air)\b"
)
_PLAINER = {rf"(?:outside(?: of)?|out of|clear of|beyond) (?:{_ZONE})": "outside", r"level [12] staging": "staging"}
_FLOOR = re.compile(r"(?:division|div\.?|floor) ?(\d+)|(\d+)(?:st|nd|rd|th) floor")
MOST_WORDS = 16


@lru_cache(maxsize=4096)
def as_typed(place: str) -> str:
    """The same in any letter case and spacing, and however a keyboard composes its accents."""
    return " ".join(normalize("NFKC", place).casefold().split())


@lru_cache(maxsize=4096)
def matches(name: str, patterns: Patterns) -> bool:
    """Shell-style patterns against the whole name, in any letter case."""
    folded = " ".join(name.casefold().split())
    return any(fnmatchcase(folded, pattern.casefold()) for pattern in patterns)


@lru_cache(maxsize=4096)
def is_clear(place: str, clear: Patterns, interior: Patterns, exterior: Patterns) -> bool:
    """True when the name is made of clear places and filler alone, such as "outside on the A side"."""
    said = " ".join(word for word in re.findall(r"[\w']+", place.casefold().replace("’", "'")) if word != "the")
    for phrase, plain in _PLAINER.items():
        if re.search(phrase, said):
            place = said = re.sub(phrase, plain, said)
    words = said.split()
    if len(words) > MOST_WORDS or _HAZARD_ZONE.search(said) or _DOUBTFUL.search(said):
        return False
    if matches(place, interior) and not matches(place, exterior):
        return False
    clear = tuple(each for pattern in clear for each in (USUALLY_CLEAR if pattern == USUAL else (pattern,)))
    if words and matches(place, clear):
        return True
    known = _as_one_expression(clear)
    # For each count of words that can be read, whether a clear place was among them.
    read = {0: False}
    for start, word in enumerate(words):
        if start not in read:
            continue
        if word in FILLER:
            read[start + 1] = read.get(start + 1, False) or read[start]
        for end in range(start + 1, len(words) + 1):
            phrase = " ".join(words[start:end])
            if known.match(phrase) or known.match(re.sub(r"\d+", "#", phrase)):
                read[end] = True
    return read.get(len(words), False)


def names_hazard_zone(words: str) -> bool:
    """As where someone is, and not as a landmark."""
    landmark = r"(?i)\b(?:outside|near|behind|beside|in front of) (?:the )?(?:garage|office|porch|deck)"
    return bool(_HAZARD_ZONE.search(re.sub(landmark, "", words)))


@lru_cache(maxsize=4096)
def spelling(place: str) -> str:
    """The same for "Division 2", "div 2" and "2nd floor"."""
    folded = " ".join(place.casefold().split())
    return f"division {floor[1] or floor[2]}" if (floor := _FLOOR.fullmatch(folded)) else folded


@lru_cache(maxsize=64)
def _as_one_expression(patterns: Patterns) -> re.Pattern[str]:
    plain = (" ".join(word for word in pattern.casefold().split() if word != "the") for pattern in patterns)
    return re.compile("|".join(map(translate, plain)) or r"(?!)")
