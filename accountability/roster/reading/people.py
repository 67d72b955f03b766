"""Rows put together: one member may have several, and no two may disagree."""

from accountability.roster.reading.header import NAME_FIELDS
from accountability.roster.reading.layout import no_names
from accountability.roster.reading.result import Listed, ListedTag, Reading, Remark
from accountability.roster.spelling.names import loose_id, same_name
from accountability.roster.spelling.qualifications import strictest
from accountability.roster.spelling.text import quoted, words

MOST_NAMED_IN_A_NOTE = 5
MOST_SPANS = 50


class People:
    def __init__(self, reading: Reading, *, ids_from_names: bool) -> None:
        self.reading = reading
        self._ids_from_names = ids_from_names
        self._alike: dict[tuple[str, str], Listed] = {}
        self._declared: set[str] = set()

    def add_member(self, member: Listed) -> None:
        if known := self.reading.members.get(member.id):
            self._merge(known, member)
            return
        twin = self._alike.setdefault((loose_id(member.id), words(member.name)), member)
        if twin is not member and member.name:
            raise ValueError(
                f"{member.name} has the id {quoted(member.id)} here, but {quoted(twin.id)} on {twin.place}"
            )
        self.reading.members[member.id] = member

    def _merge(self, known: Listed, again: Listed) -> None:
        if known.name and again.name and not same_name(known.name, again.name):
            raise ValueError(f"the id {quoted(known.id)} is {again.name} here, but {known.name} on {known.place}")
        if self._ids_from_names and known.id == words(known.name).replace(" ", "-"):
            raise ValueError(f"{known.name} is also on {known.place}; without ids, two rows cannot be told apart")
        known.name = known.name or again.name
        again.qualification = known.qualification = strictest([known.qualification, again.qualification])
        if known.off_duty and again.off_duty is False:
            # On leave from one seat and on overtime in another: the working row holds.
            vars(known).update(
                {name: value for name, value in vars(again).items() if value is not None and name != "name"}
            )
        elif again.off_duty and known.off_duty is not None:
            pass
        elif known.hours and again.hours:
            known.hours += [hours for hours in again.hours if hours not in known.hours]
            if len(known.hours) > MOST_SPANS:
                del known.hours[MOST_SPANS:]
                raise ValueError(f"{known} has more than {MOST_SPANS} spans of hours: import one day at a time")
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

    def _holder(self, tag: ListedTag) -> str:
        if tag.member:
            return str(self.reading.members[tag.member])
        return f"the {tag.seat} seat of {tag.unit}" if tag.unit else "nobody (a spare)"

    def add_company(self, unit: str, agency: str) -> None:
        self.reading.companies[unit] = agency
        self._declared.add(unit)

    def finish(self) -> None:
        reading, members = self.reading, list(self.reading.members.values())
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
