"""Reads a page's text. Labels are believed first, and then whatever is left is read by its shape."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

from accountability.setup.dispatch.reading import addresses, natures, numbers, times, units
from accountability.setup.dispatch.reading.labels import Labelled, best_first, find_labels
from accountability.setup.dispatch.reading.spans import Span, agreed, blank_out, parts, whole

FIELDS = ("address", "nature", "call_number", "time")
MOST_UNITS = 100
_RESUMING = ("nature", "units", "call_number", "time")


@dataclass
class Reading:
    text: str
    spans: dict[str, Span] = field(default_factory=dict)  # by the names in FIELDS; one that is unsure is absent
    unit_spans: list[Span] = field(default_factory=list)

    def value(self, name: str) -> str | None:
        return " ".join(self.spans[name].of(self.text).split()) if name in self.spans else None

    @property
    def units(self) -> list[str]:
        return list(dict.fromkeys(span.of(self.text) for span in self.unit_spans))[:MOST_UNITS]

    def to_json(self) -> dict[str, str | list[str] | None]:
        return {**{name: self.value(name) for name in FIELDS}, "units": self.units}


def read_text(text: str, subject_end: int = 0) -> Reading:
    """The text begins with a mail's subject line if `subject_end` says where that ends."""
    labels = find_labels(text)
    remarks = _remarks(text, labels)
    labels = [each for each in labels if not any(span.start < each.label.start < span.end for span in remarks)]
    set_aside = [_own_part(text, each) for each in labels if each.is_for("caller", "other")]
    rest = blank_out(text, [*remarks, *set_aside, *(each.label for each in labels)])

    found = {"time": _first(labels, "time", lambda each: times.in_labelled_value(text, each.value))}
    found["time"] = found["time"] or next(iter(times.moments(rest, whole(rest))), None)
    rest = blank_out(rest, [*times.moments(rest, whole(rest)), *whole(rest).find_all(times.DATES, rest)])

    found["address"] = address = _address(text, rest, labels)
    places = [*addresses.addresses(rest, whole(rest)), *addresses.crossings(rest, whole(rest))]
    rest = blank_out(rest, [address, *places])

    found["call_number"] = _first(labels, "call_number", lambda each: numbers.in_labelled_value(rest, each.value))
    found["call_number"] = found["call_number"] or numbers.without_a_label(rest, text)
    rest = blank_out(rest, [found["call_number"]])

    lists = (units.in_labelled_value(text, each.value, each.reach) for each in best_first(labels, "units"))
    sent = next(filter(None, lists), None) or units.without_a_label(rest)
    rest = blank_out(rest, sent)

    found["nature"] = _nature(rest, labels, address, subject_end)
    return Reading(text, {name: span for name, span in found.items() if span}, sent)


def _first(labels: list[Labelled], kind: str, read: Callable[[Labelled], Span | None]) -> Span | None:
    return next(filter(None, map(read, best_first(labels, kind))), None)


def _remarks(text: str, labels: list[Labelled]) -> list[Span]:
    """Remarks run on until a label for the nature, units, number or time shows that the page's own fields resume.

    On such a page, an address label ends them too, if it is the page's first.
    """
    found: list[Span] = []
    for at, each in enumerate(labels):
        if each.is_for("remarks") and not (found and each.label.start < found[-1].end):
            resumed = next((later for later in labels[at + 1 :] if later.is_for(*_RESUMING)), None)
            if resumed and not any(earlier.is_for("address") for earlier in labels[:at]):
                resumed = next(later for later in labels[at + 1 :] if later.is_for("address", *_RESUMING))
            found.append(Span(each.label.start, resumed.label.start if resumed else len(text)))
    return found


def _own_part(text: str, labelled: Labelled) -> Span:
    """A caller's details fill their line. Any other value ends at the first divider."""
    if labelled.is_for("caller"):
        return labelled.value
    return next(iter(parts(text, labelled.value)), labelled.value)


def _address(text: str, rest: str, labels: list[Labelled]) -> Span | None:
    town_is_apart = any(each.key in ("city", "town", "muni", "municipality") for each in labels)
    doubted = [each for before, each in pairwise(labels) if _may_be_the_callers(text, before, each)]
    stated = {
        each: span
        for each in best_first(labels, "address")
        if each not in doubted and (span := addresses.in_labelled_value(text, each.value, town_is_apart))
    }
    if stated:
        best = next(iter(stated))
        return agreed(text, [span for each, span in stated.items() if each.key == best.key])
    rest = blank_out(rest, [each.value for each in doubted])
    if numbered := addresses.addresses(rest, whole(rest)):
        first, *others = numbered
        return agreed(rest, [first, *(each for each in others if not addresses.is_a_block(each.of(rest)))])
    # Beside an address that could not be read, a crossing is only the nearest corner.
    if best_first(labels, "address") or addresses.without_endings(rest):
        return None
    return agreed(rest, addresses.crossings(rest, whole(rest)))


def _may_be_the_callers(text: str, before: Labelled, labelled: Labelled) -> bool:
    is_after_a_name = before.is_for("caller") and not addresses.addresses(text, before.value)
    return is_after_a_name and labelled.key in ("address", "addr")


def _nature(rest: str, labels: list[Labelled], address: Span | None, subject_end: int) -> Span | None:
    return (
        _first(labels, "nature", lambda each: natures.in_labelled_value(rest, each.value))
        or (address and natures.before_address(rest, address))
        or natures.by_its_words(rest, Span(subject_end, address.start if address else len(rest)))
        or natures.by_its_words(rest, Span(0, subject_end))
        or natures.by_its_words(rest, Span(subject_end, len(rest)))
    )
