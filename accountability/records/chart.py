"""The geometry of the who-was-inside chart. Positions are percentages of its width, as SVG attributes."""

from dataclasses import dataclass
from typing import NamedTuple

from accountability.records.record import Record
from accountability.records.record.person import Person
from accountability.records.record.spans import IN_WORDS, Span
from accountability.records.times import Times, duration, zone_name

MOST_TICKS = 6
TICK_STEPS_S = (1, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14_400, 21_600, 43_200, 86_400)
THINNEST = 0.2  # so that a few seconds inside still show on a long incident
KINDS = {"inside": "Inside", "door": "In a doorway", "outside": "Outside", "unaccounted": "Unaccounted"}


class Bar(NamedTuple):
    kind: str
    x: str
    width: str
    label: str
    rests_on: str = ""


class Tick(NamedTuple):
    x: str
    label: str
    below: str


@dataclass(frozen=True)
class Chart:
    ticks: list[Tick]
    pars: list[Bar]
    people: list[tuple[Person, list[Bar]]]
    outages: list[tuple[str, list[Bar]]]


def chart(record: Record) -> Chart:
    times = record.times

    def bar(kind: str, since: float, until: float | None, label: str) -> Bar:
        until = times.end_t if until is None else until
        x = min(_percent(since, times), 100 - THINNEST)
        width = max(_percent(until, times) - x, THINNEST)
        when = f"{times.short(since)} to {times.short(until)} ({duration(until - since)})"
        return Bar(kind, f"{x:.2f}%", f"{width:.2f}%", f"{label}, {when}")

    def bar_of(span: Span) -> Bar:
        kind = "indoors" if span.kind == "inside" and span.stint and span.stint.zone == "indoors" else span.kind
        drawn = bar(kind, span.since, span.until, f"{KINDS[span.kind]}: {span.began}")
        return drawn._replace(label=drawn.label + _evidence(span), rests_on=span.rests_on or "")

    outages: dict[str, list[Bar]] = {}
    for outage in record.outages:
        outages.setdefault(outage.receiver, []).append(
            bar("down", outage.since, outage.until, f"Down at {outage.post}")
        )
    shown = [person for person in record.people if person.on_scene_at is not None or person.stays]
    return Chart(
        ticks=_ticks(times),
        pars=[
            bar("order" if par.order else "routine", par.opened.t, par.ended.t if par.ended else None, par.title)
            for par in record.pars
        ],
        people=[(person, [bar_of(span) for span in person.spans]) for person in shown],
        outages=list(outages.items()),
    )


def _evidence(span: Span) -> str:
    indoors = "Indoors, clear of the hazard zone" if span.stint and span.stint.zone == "indoors" else ""
    parts = [indoors, span.stint and span.stint.work, span.rests_on and f"Rests on {IN_WORDS[span.rests_on]}"]
    if span.ended_by and span.kind != "outside":
        parts.append(f"Ended by {IN_WORDS[span.ended_by]}" + f": {span.ended}" * (span.ended_by in ("tag", "word")))
    return "".join(f". {part}" for part in parts if part)


def _percent(t: float, times: Times) -> float:
    return min(max(100 * t / max(times.end_t, 1), 0), 100)


def _ticks(times: Times) -> list[Tick]:
    """On round local times, and clear of the edges, where a label would be cut."""
    days = int(times.end_t / MOST_TICKS / 86_400) + 1
    step_s = next((step for step in TICK_STEPS_S if times.end_t / step <= MOST_TICKS), days * 86_400)
    opened = times.local(0)
    into_day_s = opened.hour * 3600 + opened.minute * 60 + opened.second + opened.microsecond / 1e6
    ticks = []
    for number in range(MOST_TICKS + 1):
        t = -into_day_s % step_s + number * step_s
        if t < times.end_t and 3 < (x := _percent(t, times)) < 97:
            moment = times.local(t + 0.001)
            below = [f"{moment:%m/%d}"] * times.spans_days + [zone_name(moment)] * times.clocks_changed
            ticks.append(Tick(f"{x:.2f}%", f"{moment:%H:%M:%S}" if step_s < 60 else f"{moment:%H:%M}", " ".join(below)))
    return ticks
