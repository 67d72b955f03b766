"""The policy's checklists that apply now. No step ever blocks a command."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from accountability.core.commands import Tick
from accountability.core.errors import Refused
from accountability.core.incident import Incident, Mayday, Member
from accountability.core.scope import Order, Scope
from accountability.view import radio_wording
from accountability.view.board_types import Checklist, MaydayField, StepView
from accountability.view.radio_wording import Subject
from policies.schema import Step
from policies.wording import Values, all_known, spoken


class _Due(NamedTuple):
    id: str
    kind: Literal["order", "par", "missing", "mayday", "closing"]
    title: str
    steps: tuple[Step, ...]
    subject: Subject


def checklists(incident: Incident, now: float) -> list[Checklist]:
    missing = [member for member in incident.members.values() if member.standing.status == "unaccounted"]
    # Only the first few are named on the radio.
    missing.sort(key=lambda member: (not member.standing.searched_for, not member.now.stint))
    due = [*_maydays(incident), *_missing(incident, missing), *_orders(incident, missing), *_par(incident, missing)]
    return [_view(incident, each, now) for each in due if each.steps]


def with_its_words(incident: Incident, tick: Tick, now: float) -> Tick:
    """The record keeps the step as the officer saw it."""
    for checklist in checklists(incident, now):
        for step in checklist["steps"]:
            if step["step"] == tick.step:
                words = {"checklist": checklist["title"], "role": step["role"], "text": step["text"]}
                return tick.model_copy(update=words)
    raise Refused(f"No checklist on the board has the step {tick.step!r}.")


def mayday_fields(incident: Incident, mayday: Mayday, now: float) -> list[MaydayField]:
    return [{"label": label, "value": value} for label, value in radio_wording.card(incident, mayday, now).items()]


def _maydays(incident: Incident) -> Iterator[_Due]:
    rules, word = incident.policy.mayday, incident.policy.words.mayday

    def about(mayday: Mayday) -> Subject:
        return Subject(incident.order, [mayday.member] if mayday.member else [], mayday)

    standing = incident.standing_maydays()
    for mayday in standing:
        title = f"{word}: {mayday.member.label if mayday.member else 'unidentified'}"
        yield _Due(mayday.id, "mayday", title, rules.steps, about(mayday))
    if not standing and (last := next(reversed(incident.maydays.values()), None)):
        closing = _Due(f"after-{last.id}", "closing", f"After the {word.lower()}", rules.closing, about(last))
        if _is_unfinished(incident, closing):
            yield closing


def _missing(incident: Incident, missing: list[Member]) -> Iterator[_Due]:
    if not missing:
        return
    theirs = [o for o in incident.orders if any(o in m.now.ordered_out or o.scope.covers(m.now.where) for m in missing)]
    order = max(theirs, key=_gravity, default=None)
    steps = incident.policy.missing_steps(order.kind if order else None)
    id = f"missing-{incident.par.number if incident.par else 0}"
    # What was done before a member went missing was not done for that member.
    newest_at = max(member.standing.unaccounted_at or 0 for member in missing)
    if any(name.startswith(f"{id}/") and tick.t < newest_at for name, tick in incident.ticks.items()):
        id += f"-{round(newest_at * 1000)}"
    yield _Due(id, "missing", "Member unaccounted", steps, Subject(order, missing))


def _orders(incident: Incident, missing: list[Member]) -> Iterator[_Due]:
    ranked = sorted(incident.orders, key=_gravity, reverse=True)
    for rank, order in enumerate(ranked):
        if any(_takes_in(graver.scope, order.scope) for graver in ranked[:rank]):
            continue
        title = f"{order.kind.name}: {order.scope.building}" if order.scope.building else order.kind.name
        yield _Due(f"order-{order.given.par}", "order", title, order.kind.steps, Subject(order, missing))


def _par(incident: Incident, missing: list[Member]) -> Iterator[_Due]:
    par, rules, word = incident.par, incident.policy.par, incident.policy.words.par
    if par is None:
        return
    order = par.order or incident.order
    if not par.ended:
        if order is None:
            yield _Due(f"par-{par.number}", "par", f"{word} {par.number}", rules.steps, Subject(None, []))
        return
    # Never prompt anyone to announce a complete PAR unless it is complete and still true.
    complete = par.ended.state == "complete" and not missing and not incident.standing_maydays()
    id, steps = (
        (f"closing-{order.given.par}", order.kind.closing) if order else (f"after-par-{par.number}", rules.closing)
    )
    steps = tuple(step for step in steps if complete or not step.if_complete)
    closing = _Due(id, "closing", f"After the {word}", steps, Subject(order, missing))
    if order in incident.orders or _is_unfinished(incident, closing):
        yield closing


def _gravity(order: Order) -> tuple[bool, int]:
    return order.is_evacuation, order.given.par


def _takes_in(wide: Scope, narrow: Scope) -> bool:
    divisions = wide.divisions is None or (narrow.divisions is not None and {*narrow.divisions} <= {*wide.divisions})
    return divisions and wide.building in (None, narrow.building)


def _is_unfinished(incident: Incident, due: _Due) -> bool:
    """An optional step counts too: ticking one step must not take another from under the officer's finger."""
    return any(f"{due.id}/{step.id}" not in incident.ticks for step in due.steps)


def _view(incident: Incident, due: _Due, now: float) -> Checklist:
    values = radio_wording.values(incident, due.subject, now)
    steps = [_step(incident, f"{due.id}/{step.id}", step, values) for step in due.steps]
    return {"id": due.id, "kind": due.kind, "title": due.title, "steps": steps}


def _step(incident: Incident, name: str, step: Step, values: Values) -> StepView:
    tick = incident.ticks.get(name)
    return {
        "step": name,
        "role": step.role,
        "text": spoken(step.text, values),
        "say": spoken(step.say if all_known(step.say, values) else step.otherwise or step.say, values),
        "signal": step.signal,
        "optional": step.optional,
        "done_at": tick.t if tick else None,
        "done_by": tick.by if tick else None,
    }
