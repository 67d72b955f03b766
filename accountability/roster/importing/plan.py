"""What an import would change. The preview and the import itself both come from this."""

import hashlib
from collections import Counter, defaultdict
from typing import NamedTuple

from django.utils import timezone

from accountability.roster.importing import rotation
from accountability.roster.importing.details import update_member
from accountability.roster.importing.hours import RidingSpell, spells_of
from accountability.roster.importing.matching import match_members
from accountability.roster.models import Agency, Change, Company, Member, Renaming, Rota, Tag
from accountability.roster.reading.result import Listed, ListedTag, Reading
from accountability.roster.shifts import duty_day
from accountability.roster.spelling.text import words


class Scope(NamedTuple):
    missing: str = "keep"  # members who are not in the file: keep, off-duty or remove
    replace_tags: bool = False


class Step(NamedTuple):
    kind: str  # add, change or remove
    subject: str
    detail: str = ""


class Plan:
    """Holds unsaved and altered model instances; `apply` writes them."""

    def __init__(self, reading: Reading, scope: Scope) -> None:
        self.steps: list[Step] = []
        self.notes: list[str] = []
        self.agencies = {words(agency.name): agency for agency in Agency.objects.all()}
        self.companies = {company.unit: company for company in Company.objects.select_related("agency")}
        self.altered_companies: list[Company] = []
        self.members: list[Member] = []
        self.renamings: list[Renaming] = []
        self.removed: list[Member] = []
        self.tags: list[Tag] = []
        self.hours: list[tuple[Member, list[RidingSpell]]] = []
        self.taken_off: list[Member] = []  # their changes to the riding list end
        self.altered_rota: Rota | None = None
        self._now, self._rota = timezone.now(), Rota.current()
        self._moved_by_hand = set(
            Change.objects.filter(end__gt=self._now, imported=False).values_list("member", flat=True)
        )
        stored = list(Member.objects.select_related("company", "agency"))
        self._matched, self.problems = match_members(reading.members, stored)
        self._tags = {tag.identifier: tag for tag in Tag.objects.select_related("company")}
        by_key = {member.pk: member for member in stored}
        for tag in self._tags.values():
            tag.member = by_key.get(tag.member_id or 0)  # a join would build each member again for each tag
        for unit, agency in reading.companies.items():
            self._plan_company(unit, agency)
        old_shifts = {member.pk: member.shift for member in stored}
        self._plan_members(reading, scope)
        listed = {member.pk for member in self._matched.values()}
        if reading.members:  # a list of tags alone does not say that everyone has left
            self._plan_missing([member for member in stored if member.pk not in listed], scope.missing)
        self._plan_rotation(stored, old_shifts)
        if reading.has_tag_columns:
            self._plan_unlisted(
                [
                    tag
                    for tag in self._tags.values()
                    if tag.member_id and tag.member_id in listed and tag.identifier not in reading.tags
                ],
                scope,
            )

    def summary(self) -> str:
        return self._counted({"add": "added", "change": "changed", "remove": "removed"})

    def forecast(self) -> str:
        return self._counted({kind: f"to {kind}" for kind in ("add", "change", "remove")})

    def _counted(self, said: dict[str, str]) -> str:
        counts = Counter(step.kind for step in self.steps)
        return (
            ", ".join(f"{counts[kind]:,} {done}" for kind, done in said.items() if counts[kind]) or "No changes"
        ) + "."

    def gravest_first(self) -> list[Step]:
        return sorted(self.steps, key=lambda step: ("remove", "change", "add").index(step.kind))

    def digest(self) -> str:
        return hashlib.sha256(repr(self.steps).encode()).hexdigest()

    def _agency(self, name: str) -> Agency | None:
        if name and words(name) not in self.agencies:
            self.agencies[words(name)] = Agency(name=name)
            self.steps.append(Step("add", f"Agency {name}"))
        return self.agencies[words(name)] if name else None

    def _plan_company(self, unit: str, agency_name: str | None) -> None:
        agency, company = self._agency(agency_name or ""), self.companies.get(unit)
        if company is None:
            self.companies[unit] = Company(unit=unit, agency=agency)
            self.steps.append(Step("add", f"Company {unit}", str(agency or "")))
        elif agency_name is not None and company.agency != agency:
            self.steps.append(
                Step("change", f"Company {unit}", f"agency {company.agency or 'none'} → {agency or 'none'}")
            )
            company.agency = agency
            self.altered_companies.append(company)

    def _plan_members(self, reading: Reading, scope: Scope) -> None:
        carried = defaultdict(list)
        for identifier, tag in reading.tags.items():
            carried[tag.member].append((identifier, tag))
        imported = defaultdict(list)
        for change in Change.objects.filter(end__gt=self._now, imported=True).select_related("company").order_by("pk"):
            imported[change.member_id].append(
                RidingSpell(str(change.company or ""), change.seat, change.start, change.end)
            )
        says_who_works, staying_off = reading.has_duty_column or scope.missing == "off-duty", []
        for number, listed in reading.members.items():
            member = self._matched.get(number) or Member(number=number)
            details = self._plan_details(member, listed)
            if listed.off_duty or listed.hours or says_who_works:
                details += self._plan_duty(member, bool(listed.off_duty))
            elif member.off_duty:
                staying_off.append(member)
            if details:
                self.members.append(member)
            details += filter(None, (self._plan_tag(identifier, tag, member) for identifier, tag in carried[number]))
            if listed.off_duty is not None:
                details += self._plan_hours(member, listed, imported[member.pk])
            if details or not member.pk:
                self.steps.append(Step("change" if member.pk else "add", str(member), "; ".join(details)))
                if member.pk in self._moved_by_hand:
                    self.notes.append(f"{member} has a change on the riding list, which still holds.")
        if staying_off:
            self.notes.append(f"The file has no duty column, so these stay off duty: {_some_of(staying_off)}.")
        for identifier, tag in carried[""]:
            if not self._tags.keys().isdisjoint(tag.delivered_as):
                continue  # a vendor's list says nothing of who has it now
            kind = "change" if identifier in self._tags else "add"
            if detail := self._plan_tag(identifier, tag, None):
                self.steps.append(Step(kind, f"{tag.unit}, {tag.seat} seat" if tag.unit else "Spare", detail))

    def _plan_rotation(self, stored: list[Member], old_shifts: dict[int, str]) -> None:
        removed = {member.pk for member in self.removed}
        new = [member for member in self.members if not member.pk]
        shifts = [
            rotation.ShiftChange(old_shifts.get(member.pk, ""), member.shift)
            for member in (*stored, *new)
            if member.pk not in removed
        ]
        renamed = rotation.renamed_shifts(shifts)
        if rotation.follow(self._rota, renamed):
            self.altered_rota = self._rota
            self.steps.append(Step("change", "Shifts", ", ".join(f"{old} → {new}" for old, new in renamed.items())))
        self.notes += rotation.warnings(self._rota, shifts)
        day = duty_day(self._now, self._rota)
        if resting := sum(not day.works(member.shift) for member in (*self._matched.values(), *new)):
            self.notes.append(f"Shift {day.shift} is on duty, so {resting:,} listed on other shifts do not ride today.")

    def _plan_duty(self, member: Member, off_duty: bool) -> list[str]:
        if off_duty == member.off_duty:
            return []
        member.off_duty = off_duty
        if not off_duty:
            return ["back on duty"]
        if member.pk not in self._moved_by_hand:
            return ["off duty"]
        self._moved_by_hand.remove(member.pk)
        self.taken_off.append(member)
        return ["off duty, which ends a move or swap"]

    def _plan_details(self, member: Member, listed: Listed) -> list[str]:
        number, old_name = member.number, member.name
        details = update_member(
            member, listed, self.companies.get(listed.unit or ""), self._agency(listed.agency or "")
        )
        if member.pk and member.name != old_name:
            self.renamings.append(Renaming(old_number=number, old_name=old_name, number=number, name=member.name))
        return details

    def _plan_hours(self, member: Member, listed: Listed, stored: list[RidingSpell]) -> list[str]:
        spells = spells_of(listed.hours, str(member.company or ""), member.seat, self._rota, self._now)
        if spells == stored:
            return []
        self.hours.append((member, spells))
        worked = ", ".join(str(spell) for spell in spells if spell.unit)
        return [f"rides {worked}" if worked else "today's hours are over" if spells else "rides the whole shift"]

    def _plan_tag(self, identifier: str, listed: ListedTag, member: Member | None) -> str:
        tag = self._tags.get(identifier) or Tag(identifier=identifier)
        company, label = self.companies.get(listed.unit), listed.label or tag.label
        stays = (tag.member, tag.company) == (member, company) and (
            not company or words(tag.seat) == words(listed.seat)
        )
        if tag.pk and stays and label == tag.label:
            return ""
        aside = "" if not tag.pk else f" (labelled {label})" if stays else f" (was {tag.holder})"
        tag.member, tag.company, tag.seat, tag.label = member, company, listed.seat, label
        self.tags.append(tag)
        return f"tag {identifier}{aside}"

    def _plan_missing(self, missing: list[Member], what: str) -> None:
        for member in missing:
            if what == "remove":
                self.removed.append(member)
                self.steps.append(Step("remove", str(member), "not in the file; any tags become spares"))
            elif what == "off-duty" and not member.off_duty:
                (detail,) = self._plan_duty(member, True)
                self.members.append(member)
                self.hours.append((member, []))
                self.steps.append(Step("change", str(member), f"{detail}: not in the file"))
        if missing and what == "keep":
            self.notes.append(f"Not in the file, and left as they are: {_some_of(missing)}.")

    def _plan_unlisted(self, unlisted: list[Tag], scope: Scope) -> None:
        if scope.replace_tags:
            for tag in unlisted:
                self.steps.append(Step("change", tag.holder, f"tag {tag.identifier} becomes a spare"))
                tag.member = None
            self.tags += unlisted
        elif unlisted:
            example = f"{unlisted[0].identifier} on {unlisted[0].holder}"
            self.notes.append(f"Members keep tags that the file does not list ({len(unlisted):,}, such as {example}).")


def _some_of(members: list[Member]) -> str:
    return ", ".join(map(str, members[:5])) + (f" and {len(members) - 5:,} more" if members[5:] else "")
