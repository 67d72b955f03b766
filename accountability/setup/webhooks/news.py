"""Which journal entries dispatch is told of. Fields are named one by one, to keep the format steady."""

from typing import Any, NamedTuple

from accountability.core import events

_WHO = ("mayday", "member", "name", "unit")

OfAMayday = events.MaydayDeclared | events.MaydayUpdated | events.MaydayResolved | events.Transported


class News(NamedTuple):
    type: str
    summary: str
    data: dict[str, Any]


def news_of(event: events.Event) -> News | None:
    match event:
        case events.OrderGiven():
            scope = ", ".join(event.divisions or ["all units"]) + (f" in {event.building}" if event.building else "")
            data = _fields(event, "kind", "name", "par", "divisions", "building", "report_to", "leave")
            return News("order.given", f"{event.name} ordered for {scope}.", data)
        case events.ParEnded():
            return _par_ended(event)
        case events.MaydayDeclared():
            return News("mayday.declared", f"Mayday: {_who(event)}.", _fields(event, *_WHO, "last_known"))
        case events.MaydayUpdated():
            data = _fields(event, *_WHO, "details", "division", "progress")
            return News("mayday.updated", f"More is known of a mayday: {_who(event)}.", data)
        case events.MaydayResolved():
            return _mayday_resolved(event, event.outcome, event.ending)
        case events.Transported(mayday=str()):
            return _mayday_resolved(event, f"Taken to {event.to}", "transported")
        case events.ReentryAllowed():
            return _reentry_allowed(event)
    return None


def undone(what: str, seq: int) -> News:
    return News("entry.undone", f"Taken back: {what}", {"seq": seq})


def _who(event: OfAMayday) -> str:
    return ", ".join(filter(None, (event.name or "member not yet identified", event.unit)))


def _mayday_resolved(event: OfAMayday, outcome: str, ending: str) -> News:
    data = {**_fields(event, *_WHO), "outcome": outcome, "ending": ending}
    return News("mayday.resolved", f"Mayday resolved: {_who(event)}. {outcome}", data)


def _reentry_allowed(event: events.ReentryAllowed) -> News:
    order = f"The order for {event.building}" if event.building else "The order"
    then = "the strategy is defensive" if event.defensive else f"crews may go back in{' there' * bool(event.building)}"
    others = " Other orders still stand." if event.other_orders_stand else ""
    data = _fields(event, "mode", "building", "defensive", "other_orders_stand")
    return News("reentry.allowed", f"{order} is ended, and {then}.{others}", data)


def _par_ended(event: events.ParEnded) -> News:
    missing = [result for result in event.results if result.status not in ("seen", "confirmed")]
    data = {
        **_fields(event, "par", "reason"),
        "members": len(event.results),
        "missing": [_fields(result, "id", "name", "unit") for result in missing],
    }
    if event.state == "complete":
        return News("par.completed", f"PAR {event.par} complete: {len(event.results)} accounted for.", data)
    summary = f"PAR {event.par} closed incomplete: {len(missing)} of {len(event.results)} not accounted for."
    return News("par.incomplete", summary, data)


def _fields(source: object, *names: str) -> dict[str, Any]:
    return {name: getattr(source, name) for name in names}
