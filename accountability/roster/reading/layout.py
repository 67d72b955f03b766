"""Which column holds what: by a person's word first, then by heading, and last by what is in it."""

import re

from accountability.roster.reading.claims import CHOSEN, Claim
from accountability.roster.reading.doubts import Doubts
from accountability.roster.reading.headings import (
    BEACON_FIELDS,
    DUTY_FIELDS,
    FIELDS,
    NAME_FIELDS,
    QUALIFIED,
    ROW_COUNTER,
    TAG_FIELDS,
    field_of,
    says,
)
from accountability.roster.reading.result import Choices, Column
from accountability.roster.reading.table import Row
from accountability.roster.spelling.duty import is_ticked
from accountability.roster.spelling.qualifications import qualification_of
from accountability.roster.spelling.ranks import COURTESY_TITLES, role_of
from accountability.roster.spelling.tags import is_bare_uuid
from accountability.roster.spelling.text import is_nothing, words
from accountability.roster.spelling.units import is_apparatus, is_known_unit

_has_digits = re.compile(r"[^\s\d]*\d\S*").fullmatch


class ColumnLayout:
    def __init__(self, header: Row, body: list[Row], choices: Choices, *, is_alone: bool = False) -> None:
        """`is_alone`: the file has no other sheet, whose members this one's ids could name."""
        self.header = header
        self._body = [row for row in body if sum(map(bool, row.cells)) > 1 and row.cells != header.cells] or body
        width = max(len(row.cells) for row in [header, *self._body])
        self._claims = [self._claim(at, choices) for at in range(width)]
        self._doubts = Doubts(self._claims, self._body)
        self.problems, self.notes = self._doubts.problems, self._doubts.notes
        for claim in self._claims:
            if claim.tier != CHOSEN:
                claim.field = self._sense(claim)
        self._infer(choices.ids_from_names)
        # Any of these may say that a member is off, so the losers are kept too.
        self.duty_columns = [(claim.at, claim.field) for claim in self._of(*DUTY_FIELDS, "notes")]
        self.is_delivery = self._take_as_delivery(is_alone)
        for field in FIELDS:
            if field not in (*TAG_FIELDS, *DUTY_FIELDS, "notes", "ignore"):
                self._settle(field)
        if not self.is_delivery:
            self._doubts.check_people(choices)
            self._doubts.check_unread()
        self._doubts.check_tags()
        # Where nobody is marked no, a blank may be how that is written.
        self.only_ticks = {claim.at for claim in self._of("working") if claim.share(_is_yes) == 1}
        read = sorted((claim for claim in self._claims if claim.field != "ignore"), key=_strength, reverse=True)
        self.at = {claim.field: claim.at for claim in read}
        self.tier = {claim.field: claim.tier for claim in read}
        self.tag_columns = [(claim.at, claim.field) for claim in self._claims if claim.field in TAG_FIELDS]

    def values(self, row: Row) -> dict[str, str]:
        return {field: row.cells[at] if at < len(row.cells) else "" for field, at in self.at.items()}

    def heading(self, at: int) -> str:
        return self._claims[at].heading or f"Column {at + 1}"

    def columns(self) -> list[Column]:
        keys = [words(claim.heading) for claim in self._claims]
        return [
            Column(
                key if key and keys.count(key) == 1 else f"column {claim.at + 1}",
                self.heading(claim.at),
                claim.field,
                tuple(dict.fromkeys(claim.values))[:3],
            )
            for key, claim in zip(keys, self._claims, strict=True)
            if claim.heading or claim.values
        ]

    def _claim(self, at: int, choices: Choices) -> Claim:
        heading = self.header.cells[at] if at < len(self.header.cells) else ""
        values = [row.cells[at] for row in self._body if at < len(row.cells) and not is_nothing(row.cells[at])]
        if chosen := choices.columns.get(f"column {at + 1}") or choices.columns.get(words(heading)):
            return Claim(at, heading, values, chosen, CHOSEN)
        return Claim(at, heading, values, *(field_of(heading) or ()))

    def _of(self, *fields: str) -> list[Claim]:
        return [claim for claim in self._claims if claim.field in fields]

    def _sense(self, claim: Claim) -> str:
        """For headings that are used in two senses."""
        has = self._of
        match claim.field:
            case "id" if claim.tier == ROW_COUNTER and claim.counts_rows():
                return "ignore"
            case "id" if says(claim.heading, "of_a_department") and claim.is_same_throughout():
                return "ignore"
            case "name" if claim.tier and claim.mostly(_has_digits):
                claim.tier = 2
                return "id"
            case "name" if len(has("first", "last")) == 1 and not claim.mostly(lambda name: " " in name):
                return "last" if has("first") else "first"
            case "rank" if claim.mostly(lambda title: words(title) in COURTESY_TITLES - {"dr"}):
                return "ignore"
            case "seat" if claim.tier and not has("rank_name") and all(rank.tier >= QUALIFIED for rank in has("rank")):
                return "rank"
            case "rank_name" | "unit_name" if not any(
                _is_a_code(other) for other in has(claim.field.removesuffix("_name"))
            ):
                return claim.field.removesuffix("_name")
            case "station" if not has("unit", "unit_name"):
                return "ignore"
            case "qualification" if not claim.holds_qualifications():
                return "notes" if claim.says_who_is_off(is_the_only_one=True) else "ignore"
            case "qualification" if claim.tier and not has("rank", "role", "seat") and _are_ranks(claim):
                return "rank"
            case "interior" | "exterior" | "junior" if not claim.holds_ticks():
                return "qualification" if claim.mostly(qualification_of) else "ignore"
            case "tag" if has("major", "major_hex") and not has("uuid") and claim.mostly(is_bare_uuid):
                return "uuid"
            case "tag" if has(*BEACON_FIELDS)[1:] and claim.share(re.compile(r"\d{1,4}").fullmatch) == 1:
                return "label"
            case "unit" if words(claim.heading) == "assigned to" and not has(*NAME_FIELDS) and claim.holds_people():
                return "name"
            case "uuid" if not has("major", "minor", "major_hex", "minor_hex"):
                return "tag"
            case "major_hex" | "minor_hex" if any(rival.values for rival in has(claim.field.removesuffix("_hex"))):
                return "ignore"
            case "left" if claim.tier == 1 and (has("end") or len(claim.values) == len(self._body)):
                return "ignore"  # an End Date that everyone has is a shift's
            case "start" | "end" if not (has("start") and has("end")):
                return "ignore"
        return claim.field

    def _infer(self, ids_from_names: bool) -> None:
        rivals = self._of("id")
        numbers = [claim for claim in self._of("ignore") if claim.tier != CHOSEN and claim.holds_ids()]
        has_people = any(map(Claim.holds_people, self._of(*NAME_FIELDS)))
        if len(numbers) == 1 and has_people and not (rivals or ids_from_names):
            self._infer_as("id", numbers[0])
        spare_ids = [claim for claim in rivals if claim.tier > min(rival.tier for rival in rivals)]
        for claim in [*self._of("ignore"), *spare_ids]:
            if claim.tier == CHOSEN or not claim.values:
                continue
            if claim.holds_tags():
                self._infer_as("tag", claim)
            elif claim.field == "id" or not claim.could_be_rank_or_company():
                continue
            elif not self._of("unit") and self._of("id") and claim.mostly(is_known_unit):
                if not claim.mostly(is_apparatus) and any(other.mostly(is_apparatus) for other in self._of("ignore")):
                    continue  # a station is a company only for want of a better
                self._infer_as("unit", claim)
            elif not self._of("rank", "role") and _are_ranks(claim):
                self._infer_as("rank", claim)

    def _infer_as(self, field: str, claim: Claim) -> None:
        claim.field = field
        self.notes.append(f"{claim} was read as “{FIELDS[field]}”, from what is in it.")

    def _take_as_delivery(self, is_alone: bool) -> bool:
        """A vendor's list of beacons has nobody in it. Its name column, if any, is the beacon's own."""
        device_names = [claim for claim in self._of("name") if claim.is_same_throughout() or claim.mostly(_has_digits)]
        numbers = [
            claim for claim in self._of("id") if is_alone and words(claim.heading) == "id" and claim.counts_rows()
        ]
        others = [
            claim for claim in self._of(*NAME_FIELDS, "id", "rank", "unit") if claim not in device_names + numbers
        ]
        tags = [claim for claim in self._of(*BEACON_FIELDS) if field_of(claim.heading) or claim.tier == CHOSEN]
        unread = [claim for claim in self._of("ignore") if claim.tier != CHOSEN]
        if others or not tags or any(claim.holds_people() and claim.values[1:] for claim in unread):
            return False
        for claim in device_names + numbers:
            claim.field = "ignore"
        labels = [claim for claim in unread + numbers if says(claim.heading, "serial")]
        labels += [claim for claim in unread if claim.tier == ROW_COUNTER]
        if labels and not self._of("label"):
            labels[0].field = "label"
        self.notes.append("The list names no members, so its tags are spares. Any that are enrolled already stay so.")
        return True

    def _settle(self, field: str) -> None:
        best, *rest = sorted(self._of(field), key=_strength) or [Claim(0, "", [])]
        for rival in rest:
            tied = field != "station" and _strength(rival) == _strength(best)
            tied &= field != "qualification" or not best.tier
            rival.field = "ignore"
            if tied and (found := self._doubts.clash(best, rival, field)):
                self.problems.append(f"{best} and {rival} could both be “{FIELDS[field]}”, but {found}: choose one")


def _strength(claim: Claim) -> tuple[bool, bool, bool, int]:
    """The least is the strongest."""
    return (
        claim.tier != CHOSEN,
        not claim.values,
        not (claim.field == "unit" and claim.mostly(is_apparatus)),
        claim.tier,
    )


def _is_a_code(claim: Claim) -> bool:
    """As against a loose heading, such as Title or Assignment, which a name would beat."""
    return claim.tier < 2 if claim.field == "unit" else claim.tier < 1 or claim.heading.endswith("AbrvCh")


def _is_yes(text: str) -> bool:
    return is_ticked(text, "")


def _are_ranks(claim: Claim) -> bool:
    return claim.could_be_rank_or_company() and claim.mostly(role_of)
