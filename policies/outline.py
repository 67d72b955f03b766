"""A pack laid out to be read against the written procedure: as sections for a page, and as text for a terminal."""

import textwrap
from collections.abc import Iterator
from typing import NamedTuple

from policies.labels import choice, duration, label
from policies.places import USUAL
from policies.schema import Benchmark, Policy, Signal, Step
from policies.settings import settings

WIDTH = 100
OURS = "Parboard's default"
USUAL_IN_WORDS = "The sides, staging, rehab, the command post, the apparatus, the yard and the like"
REPEATS = {"no": "", "on_order": "; again on order", "until_stopped": "; repeated until stopped"}
CHOSEN = (
    "evidence", "calling_order", "routine_from", "after", "count", "position", "status", "scope", "leave", "given_by",
    "command_post_roles", "in_person", "place", "plan", "listed_mode",
)  # fmt: skip


class Setting(NamedTuple):
    key: str  # within its section
    value: str  # much as the file has it
    label: str
    words: str
    source: str
    applies: bool  # false for what a reader need not be told, such as a demand that is not made


class StepLine(NamedTuple):
    step: Step
    who: str
    signal: str
    source: str


class Section(NamedTuple):
    key: str
    title: str
    summary: str
    settings: list[Setting]
    checklists: dict[str, list[StepLine]]  # by title


TITLES = {
    "missing": "Missing member", "mayday": "Mayday", "par": "PAR", "air": "Air", "rest": "Work and rest",
    "crews": "Crews", "benchmarks": "Benchmarks", "signals": "Signals", "words": "Words", "places": "Places",
}  # fmt: skip


def sections(policy: Policy) -> list[Section]:
    orders = [_section(policy, f"orders.{kind}", order.name, order.summary) for kind, order in policy.orders.items()]
    card = ", ".join(field.label for field in policy.mayday.fields)
    summaries = {"mayday": card and f"The card asks for: {card}."}
    return [*orders, *(_section(policy, key, title, summaries.get(key, "")) for key, title in TITLES.items())]


def outline(policy: Policy) -> str:
    return "\n".join(_lines(policy))


def signal_in_words(signal: Signal) -> str:
    stretches = ", ".join(
        f"{sound.length_s:g}{f' to {sound.up_to_s:g}' if sound.up_to_s else ''} s {sound.kind}"
        for sound in signal.sequence
    )
    times = f", {signal.times} times" if signal.times > 1 else ""
    least = "at least " if any(sound.up_to_s for sound in signal.sequence) else ""
    total = f" ({least}{signal.length_s:g} s in all)" if len(signal.stretches) > 1 else ""
    length = f"{'at least ' * signal.at_least}{stretches or 'no set length'}{times}{total}"
    return f"{signal.name}, by {signal.device}: {length}{REPEATS[signal.repeats]}"


def _section(policy: Policy, key: str, title: str, summary: str) -> Section:
    def source(section: str | None) -> str:
        """A pack that follows no text has nothing to tell its defaults from."""
        return section or (OURS if policy.source else "")

    def line(step: Step) -> StepLine:
        who = policy.words.rit if step.role == "rit" else choice("role", step.role)
        return StepLine(step, who, policy.signals[step.signal].name if step.signal else "", source(step.source))

    within = f"{key}."
    found = [
        Setting(
            name.removeprefix(within),
            _as_filed(value),
            *_plain(policy, name, value),
            source(policy.stated.get(name)),
            _applies(policy, name, value),
        )
        for name, value in settings(policy).items()
        if name.startswith(within)
    ]
    checklists = {
        label(name)[0]: list(map(line, steps))
        for name, steps in policy.checklists().items()
        if steps and name.startswith(within)
    }
    return Section(key, title, summary, found, checklists)


def _applies(policy: Policy, key: str, value: object) -> bool:
    table, _, rest = key.partition(".")
    if table == "orders":
        kind, _, name = rest.partition(".")
        is_moot = name == "name" or (name == "in_person" and not policy.orders[kind].command_post_roles)
        return not is_moot and value not in (False, "no", "", (), None)
    if table in ("air", "rest"):
        return (rest == "enabled") != (policy.air.enabled if table == "air" else policy.rest.enabled)
    return value != "no"


def _plain(policy: Policy, key: str, value: object) -> tuple[str, str]:
    last = key.rpartition(".")[2]
    match value:
        case Signal():
            return value.name, signal_in_words(value).removeprefix(f"{value.name}, ")
        case Benchmark():
            return value.label, "Makes a PAR due" if value.par else "Timed in the record"
        case int() | float() if last.endswith("_s"):
            words = duration(value)
        case str() if last == "horn":
            words = policy.signals[value].name
        case str() if last in CHOSEN:
            words = choice(key, value)
        case tuple() if value and last in CHOSEN:
            words = ", ".join(choice(key, each).lower() for each in value).capitalize()
        case tuple() if last == "clear" and value:
            words = ", ".join(USUAL_IN_WORDS if each == USUAL else each for each in value)
        case bool() | None | () | "":
            words = _as_filed(value).capitalize()
        case _:
            words = _as_filed(value)
    return label(key)[0], words


def _as_filed(value: object) -> str:
    match value:
        case Signal():
            return signal_in_words(value)
        case Benchmark():
            return value.label + "; makes a PAR due" * value.par
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return f"{value:g}"
        case tuple() if value:
            return ", ".join(value)
        case dict() if value:
            by_zone = {zone: [place for place in value if value[place] == zone] for zone in value.values()}
            return "; ".join(f"{choice('zones', zone)}: {', '.join(places)}" for zone, places in by_zone.items())
        case _:
            return str(value or "none")


def _lines(policy: Policy) -> Iterator[str]:
    yield f"{policy.name}: {policy.title}"
    if policy.source:
        yield from _wrap(f"Follows {policy.source}. [Brackets] give the section of that text.", 0)
    for section in sections(policy):
        table, _, kind = section.key.partition(".")
        yield f"\nOrder: {kind}" if table == "orders" else f"\n{section.title}"
        yield from _wrap(section.summary, 2)
        for setting in section.settings:
            yield from _wrap(f"{setting.key}: {setting.value}", 2, setting.source)
        for title, lines in section.checklists.items():
            yield f"  {title}"
            for number, line in enumerate(lines, 1):
                yield from _step(number, line)


def _step(number: int, line: StepLine) -> Iterator[str]:
    step = line.step
    when = ", optional" * step.optional + ", only after a complete PAR" * step.if_complete
    yield from _wrap(f"{number}. ({step.role}{when}) {step.text}", 4, line.source)
    yield from _wrap(step.say and f'Say: "{step.say}"', 7)
    yield from _wrap(step.otherwise and f'Or, if that is not known: "{step.otherwise}"', 7)
    yield from _wrap(line.signal and f"Signal: {line.signal}", 7)


def _wrap(text: str, indent: int, source: str = "") -> list[str]:
    margin = " " * indent
    lines = textwrap.wrap(text, WIDTH, initial_indent=margin, subsequent_indent=f"{margin}   ")
    return [*lines[:-1], lines[-1] + f" [{source}]" * bool(source)] if lines else []
