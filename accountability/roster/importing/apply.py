"""Writing a plan: all of it, or none."""

import secrets

from django.db import transaction

from accountability.errors import ParboardError
from accountability.roster.importing import meanings
from accountability.roster.importing.plan import Plan, Scope
from accountability.roster.importing.writing import Writes
from accountability.roster.models import Change, Edition, editing
from accountability.roster.reading.result import Choices, Reading, RosterRefused

TRIES = 3


class PreviewOutdated(ParboardError):
    """The import would no longer do what its preview showed."""


def import_reading(reading: Reading, scope: Scope, choices: Choices | None = None, previewed: str = "") -> Plan:
    """`choices` are remembered. With `previewed`, a plan's digest, nothing else than that plan is applied.

    A live incident shares the database, so all is worked out beforehand, and again if the roster changed meanwhile.
    """
    if reading.problems:
        raise RosterRefused(reading.problems)
    for _ in range(TRIES):
        edition = Edition.current()
        plan = Plan(reading, scope)
        if plan.problems:
            raise RosterRefused(plan.problems)
        if previewed and plan.steps and previewed != plan.digest():
            raise PreviewOutdated("The roster or your choices changed after that preview. Look it over again.")
        with _writes(plan) as writes, transaction.atomic():
            if plan.steps:
                if Edition.held() != edition:
                    continue
                with editing():
                    writes.run()
                    if plan.altered_rota:
                        plan.altered_rota.save()
            meanings.remember(choices or Choices())
        return plan
    raise PreviewOutdated("Someone else is editing the roster. Nothing was imported: try again.")


def _writes(plan: Plan) -> Writes:
    changes = []
    for member, spells in plan.hours:
        shared = {"member": member, "group": secrets.token_hex(8), "imported": True}
        changes += [
            Change(company=plan.companies.get(unit), seat=seat, start=start, end=end, **shared)
            for unit, seat, start, end in spells
        ]
    writes = Writes()
    writes.store([agency for agency in plan.agencies.values() if not agency.pk])
    writes.store([company for company in plan.companies.values() if not company.pk] + plan.altered_companies)
    writes.store(plan.members)
    writes.store(plan.renamings)
    writes.store(plan.tags)
    writes.drop_imported_hours([member for member, _ in plan.hours if member.pk])
    writes.drop_changes(plan.taken_off)
    writes.store(changes)
    writes.remove(plan.removed)
    return writes
