"""Which stored member each listed one is."""

from collections import defaultdict
from difflib import SequenceMatcher

from accountability.roster.models import Member
from accountability.roster.reading.result import Listed, Remark
from accountability.roster.spelling.names import loose_id, same_name
from accountability.roster.spelling.text import quoted, words

GENERATIONS = {"jr", "sr", "jnr", "snr", "ii", "iii", "iv"}


def match_members(listed: dict[str, Listed], stored: list[Member]) -> tuple[dict[str, Member], list[Remark]]:
    by_number = {member.number: member for member in stored}
    by_loose_id = defaultdict(list)
    for member in stored:
        if member.number not in listed:
            by_loose_id[loose_id(member.number)].append(member)
    matched, problems = {}, []
    for number, each in listed.items():
        if known := by_number.get(number):
            matched[number] = known
            if not _is_respelt(known.name, each.name):
                why = (
                    f"the id {quoted(number)} is {each.name} here, but {known.name} on the roster. "
                    "If this is one person, change the name on the member's page first; if not, use another id"
                )
                problems.append(Remark(each.place, why))
        elif twins := [member for member in by_loose_id[loose_id(number)] if same_name(member.name, each.name)]:
            matched[number] = twins[0]  # 101 is 0101 after a visit to a spreadsheet
    return matched, problems


def _is_respelt(old: str, new: str) -> bool:
    """A mended spelling or an added name keeps every word of the shorter name.

    A new surname does not, and no file can show whether Ann Hale is Ann Li or was given her id. So a person must say.
    """
    fewer, more = sorted((words(old).split(), words(new).split()), key=len)
    if "".join(fewer) == "".join(more):
        return True
    if len(fewer) < 2 or GENERATIONS.intersection(fewer) != GENERATIONS.intersection(more):
        return False
    unmatched, spare = [word for word in fewer if word not in more], [word for word in more if word not in fewer]
    return len(unmatched) < 2 and all(any(_are_alike(word, other) for other in spare) for word in unmatched)


def _are_alike(one: str, other: str) -> bool:
    """J and John, Chris and Christopher, Jon and John; but not Dan and Jan."""
    return one.startswith(other) or other.startswith(one) or SequenceMatcher(None, one, other).ratio() > 0.8
