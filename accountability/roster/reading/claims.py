"""A column's claim to be a field, and what its values say of that."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from accountability.roster.reading.headings import is_only, names_a_number, says
from accountability.roster.reading.sections import is_furniture
from accountability.roster.spelling import duty, qualifications, ranks
from accountability.roster.spelling.damage import is_date
from accountability.roster.spelling.tags import read_tags
from accountability.roster.spelling.text import quoted, words
from accountability.roster.spelling.units import is_apparatus

CHOSEN = -1  # the strongest claim


@dataclass
class Claim:
    at: int
    heading: str
    values: list[str]
    field: str = "ignore"
    tier: int = 0

    def __str__(self) -> str:
        return quoted(self.heading) if self.heading else f"column {self.at + 1}"

    def share(self, test: Callable[[str], object]) -> float:
        return sum(passes(test, value) for value in self.values) / (len(self.values) or 1)

    def mostly(self, test: Callable[[str], object]) -> bool:
        return self.share(test) > 0.7

    def counts_rows(self) -> bool:
        numbers = [value.removesuffix(".0") for value in self.values if not is_furniture(value)]
        return numbers == [str(n) for n in range(1, len(numbers) + 1)]

    def is_same_throughout(self) -> bool:
        return len(self.values) > 1 and len(set(self.values)) == 1

    def could_be_rank_or_company(self) -> bool:
        return bool(self.values) and not says(self.heading, "about_another", "no_rank_or_company")

    def holds_tags(self) -> bool:
        """A few plain ones are enough: the damaged ones beside them should be refused, not passed over."""
        heading = words(self.heading)
        if says(self.heading, "about_another"):
            return False
        hinted = re.search(r"\b(tags?|epc|rfid|beacon|mac|address)\b", heading)
        plain = [value for value in self.values if hinted or (":" in value or "-" in value)]
        mangled = re.search("epc|rfid", heading) and any("E+" in value for value in plain)
        return bool(mangled) or sum(passes(read_tags, value) for value in plain) * 3 >= len(self.values)

    def holds_people(self) -> bool:
        return len(set(self.values)) * 2 > len(self.values) and self.mostly(re.compile(r"\D+").fullmatch)

    def holds_ids(self) -> bool:
        """Some number that each member has to themselves."""
        is_own = len(set(self.values)) == len(self.values) and self.share(re.compile(r"[\w-]{0,8}\d").fullmatch) == 1
        is_others = not self.could_be_rank_or_company() or says(self.heading, "of_a_company", "of_a_rank")
        return is_own and names_a_number(self.heading) and not is_others and not self.counts_rows()

    def holds_qualifications(self) -> bool:
        """A heading such as Type or Certifications is mostly given to something else."""
        return not self.tier or any(map(qualifications.is_mentioned, self.values))

    def holds_ticks(self) -> bool:
        return self.mostly(lambda value: duty.is_ticked(value, "") in (True, False))

    def seems_to_hold(self, field: str, *, is_the_only_one: bool) -> bool:
        """Whether a person would say that these are companies or ranks. Beside a column of them, it takes more."""
        if not self.could_be_rank_or_company():
            return False
        if is_the_only_one and says(self.heading, "of_a_company" if field == "unit" else "of_a_rank"):
            return True
        least = 0.3 if is_the_only_one else 0.7
        if field == "unit":
            return self.share(is_apparatus) > least
        return self.share(ranks.role_of) > least and self.share(lambda rank: ranks.role_of(rank) != "firefighter") > 0

    def says_who_is_off(self, *, is_the_only_one: bool) -> str:
        """A value that does. Beside a column of duty, this one must have some who are on, too."""
        off = [value for value in self.values if duty.says_off(value) or duty.says_gone(value)]
        is_duty = self.share(duty.is_working) + len(off) / (len(self.values) or 1) > (0.3 if is_the_only_one else 0.7)
        is_plain = is_duty and (is_the_only_one or len(off) < len(self.values))
        return off[0] if off and is_plain and self.could_be_rank_or_company() else ""

    def lists_several_days(self) -> bool:
        return is_only(self.heading, "a_day") and len(set(filter(is_date, self.values))) > 1

    def may_be_hex(self, *, beside_hex: bool) -> bool:
        """Vendors print a major or minor as four hex digits. In decimal nobody pads it, and there are no letters."""
        if not all(re.fullmatch("[0-9a-fA-F]{1,4}", value) for value in self.values):
            return False
        padded = all(len(value) == 4 for value in self.values) and any(value[0] == "0" for value in self.values)
        return not all(map(str.isdecimal, self.values)) or (
            (padded or beside_hex) and any(int(value) > 9 for value in self.values)
        )


def passes(test: Callable[[str], object], value: str) -> bool:
    try:
        return bool(test(value))
    except ValueError:
        return False
