"""Rows put together: one member may have several, and no two may disagree."""

from collections import defaultdict
from itertools import combinations

from accountability.roster.reading.doubts import no_names
from accountability.roster.reading.headings import NAME_FIELDS
from accountability.roster.reading.result import Choices, Listed, ListedTag, Reading, Remark
from accountability.roster.spelling.duty import overlap
from accountability.roster.spelling.names import loose_id, same_name
from accountability.roster.spelling.qualifications import strictest
from accountability.roster.spelling.text import quoted, words

MOST_NAMED_IN_A_NOTE = 5
MOST_SPANS = 50


class People:
    def __init__(self, reading: Reading, choices: Choices) -> None:
        self.reading, self._choices = reading, choices
        self._alike: dict[tuple[str, str], Listed] = {}
        self._further: dict[str, list[Listed]] = defaultdict(list)
        self._delivered: dict[str, ListedTag] = {}
        self._declared: set[str] = set()

    def add_member(self, member: Listed) -> None:
        if known := self.reading.members.get(member.id):
            if known.name and member.name and not same_name(known.name, member.name):
                raise ValueError(f"the id {quoted(known.id)} is {member.name} here, but {known.name} on {known.place}")
            if self._choices.ids_from_names and known.id == words(known.name).replace(" ", "-"):
                raise ValueError(f"{known.name} is also on {known.place}; without ids, two rows cannot be told apart")
            member.name = known.name = known.name or member.name
            self._further[member.id].append(member)
            return
        twin = self._alike.setdefault((loose_id(member.id), words(member.name)), member)
        if twin is not member and member.name:
            raise ValueError(
                f"{member.name} has the id {quoted(member.id)} here, but {quoted(twin.id)} on {twin.place}"
            )
        self.reading.members[member.id] = member

    def _join(self, rows: list[Listed]) -> None:
        known, *further = self._on_one_company_at_a_time(rows)
        self.reading.members[known.id] = known
        for again in further:
            try:
                self._merge(known, again)
            except ValueError as error:
                self.reading.problems.append(Remark(again.place, str(error)))
        known.name, known.qualification = rows[0].name, strictest([row.qualification for row in rows])

    def _on_one_company_at_a_time(self, rows: list[Listed]) -> list[Listed]:
        riding = list({(row.unit, *row.hours): row for row in rows[::-1] if row.unit and not row.off_duty}.values())[
            ::-1
        ]
        if len(riding) > MOST_SPANS:
            why = f"{rows[0]} has more than {MOST_SPANS} spans of hours: import one day at a time"
            self.reading.problems.append(Remark(riding[MOST_SPANS].place, why))
            return rows[:1]
        if not (clashes := [pair for pair in combinations(riding, 2) if _clash(*pair)]):
            return rows
        options = dict.fromkeys(row.unit or "" for pair in clashes for row in pair)
        self.reading.ask("rides", str(rows[0]), *options, key=rows[0].id)
        chosen = [row for row in riding if row.unit == self._choices.rides.get(words(row.id))]
        dropped = [row for row in rows if not row.off_duty and any(_clash(row, each) for each in chosen)]
        for row in dropped:
            self.reading.skipped.append(Remark(row.place, f"{row} rides {chosen[0].unit}, not {row.unit}"))
        for one, other in clashes:
            if one not in dropped and other not in dropped:
                why = f"{one} is on two companies at once: {other.unit} here, and {one.unit} on {one.place}"
                self.reading.problems.append(Remark(other.place, why))
                return rows[:1]
        return [row for row in rows if row not in dropped]

    def _merge(self, known: Listed, again: Listed) -> None:
        if known.off_duty and again.off_duty is False:
            # On leave from one seat and on overtime in another: the working row holds.
            vars(known).update(
                {name: value for name, value in vars(again).items() if value is not None and name != "name"}
            )
        elif again.off_duty and known.off_duty is not None:
            pass
        elif known.hours and again.hours:
            known.hours += [hours for hours in again.hours if hours not in known.hours]
        else:
            for detail in ("unit", "role", "seat", "shift", "agency"):
                self._agree(known, again, detail)
            known.rank, known.hours = known.rank or again.rank, known.hours or again.hours
            known.off_duty = again.off_duty if known.off_duty is None else known.off_duty

    def _agree(self, known: Listed, again: Listed, detail: str) -> None:
        old, new = getattr(known, detail), getattr(again, detail)
        if old and new and words(old) != words(new):
            if detail == "role":
                detail, old, new = "rank", known.rank or old, again.rank or new
            raise ValueError(f"{known} has the {detail} {quoted(new)} here, but {quoted(old)} on {known.place}")
        setattr(known, detail, old or (old if new is None else new))

    def add_tag(self, identifier: str, tag: ListedTag) -> None:
        known = self.reading.tags.setdefault(identifier, tag)
        if (known.member, known.unit, words(known.seat)) != (tag.member, tag.unit, words(tag.seat)):
            raise ValueError(
                f"the tag {identifier} is on {self._holder(tag)} here, and on {self._holder(known)} on {known.place}"
            )
        if tag.unit:
            self.reading.companies.setdefault(tag.unit, None)

    def add_delivered(self, identifier: str, tag: ListedTag) -> None:
        if (known := self._delivered.setdefault(identifier, tag)) is not tag:
            raise ValueError(f"the tag {identifier} is on {known.place} too: two beacons that are alike need addresses")

    def _holder(self, tag: ListedTag) -> str:
        if tag.member:
            return str(self.reading.members[tag.member])
        return f"the {tag.seat} seat of {tag.unit}" if tag.unit else "nobody (a spare)"

    def add_company(self, unit: str, agency: str) -> None:
        self.reading.companies[unit] = agency
        self._declared.add(unit)

    def finish(self) -> None:
        reading = self.reading
        for number, further in self._further.items():
            self._join([reading.members[number], *further])
        reading.tags |= {
            each: tag for each, tag in self._delivered.items() if reading.tags.keys().isdisjoint(tag.delivered_as)
        }
        members = list(reading.members.values())
        first_of: dict[str, Listed] = {}
        has_names = any(column.field in NAME_FIELDS for column in reading.columns.values())
        if members and not has_names:
            reading.problems.append(
                Remark(members[0].place, no_names(column.heading for column in reading.columns.values()))
            )
        for member in members:
            if has_names and not member.name:
                reading.problems.append(Remark(member.place, f"the id {quoted(member.id)} has no name"))
            for unit in filter(None, [member.unit, *(hours.unit for hours in member.hours)]):
                reading.companies.setdefault(unit, None)
            if member.unit and member.agency and member.unit not in self._declared:
                self._claim_company(member, member.unit, first_of.setdefault(member.unit, member))
        riding = [member for member in members if not member.off_duty]
        self._note(
            [member for member in riding if member.role is None], "No rank is given, so a new member is a firefighter"
        )
        self._note([member for member in riding if not member.unit], "No company is given")
        if any(column.field == "qualification" for column in reading.columns.values()):
            unsaid = [member for member in riding if not member.qualification]
            self._note(unsaid, "No qualification is given, so a new member is interior")

    def _claim_company(self, member: Listed, unit: str, first: Listed) -> None:
        """Two towns' Engine 1 must not become one crew."""
        self.reading.companies[unit] = first.agency
        if words(first.agency or "") != words(member.agency or ""):
            why = (
                f"{unit} belongs to {member.agency} here, but to {first.agency} on {first.place}. "
                f'If these are two companies, name them apart, such as "{member.agency} {unit}"'
            )
            self.reading.problems.append(Remark(member.place, why))

    def _note(self, members: list[Listed], what: str) -> None:
        if members:
            named = ", ".join(map(str, members[:MOST_NAMED_IN_A_NOTE]))
            more = len(members) - MOST_NAMED_IN_A_NOTE
            self.reading.note(f"{what}: {named}{f' and {more:,} more' if more > 0 else ''}.")


def _clash(one: Listed, other: Listed) -> bool:
    if not one.unit or one.unit == other.unit:
        return False
    return not (one.hours and other.hours) or overlap(one.hours[0][2:], other.hours[0][2:])
