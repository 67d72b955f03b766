"""One part of a pack as a form. What is sent back becomes the pack's new text, or mistakes beside the fields."""

import re
import tomllib
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from policies.advice import advise, find_slips
from policies.errors import Mistake, MistakenPack, PolicyError
from policies.fields import Field, field_for
from policies.labels import label
from policies.reader import parse_policy
from policies.rewriting import Row, Values, rewrite
from policies.schema import FORMAT, Benchmark, MaydayField, Part, Policy, Signal, Step

Sent = Mapping[str, list[str]]

# Each part's title, and the keys of the pack that it shows.
PARTS = {
    "words": ("Name and words", ("title", "source", "words")),
    "par": ("PAR and its times", ("par",)),
    "clocks": ("Clocks", ("air", "rest", "crews", "benchmarks")),
    "places": ("Places", ("places",)),
    "signals": ("Signals", ("signals",)),
    "missing": ("Missing member", ("missing",)),
    "mayday": ("Mayday", ("mayday",)),
}
STEP = Step(id="", role="command", text="")
BLANKS: dict[str, tuple[str, Part]] = {
    "steps": ("a step", STEP), "missing": ("a step", STEP), "closing": ("a step", STEP),
    "fields": ("an entry", MaydayField(label="")), "benchmarks": ("a benchmark", Benchmark(label="")),
    "signals": ("a signal", Signal(name="", device="air horn")),
}  # fmt: skip
TITLES = {"air": "Air", "rest": "Work and rest", "crews": "Crews", "benchmarks": "Benchmarks", "signals": "Signals"}


@dataclass
class Entry:
    """A step, a signal or the like. `at` is its index or its name, and None for the blank one that adds another."""

    key: str
    at: int | str | None
    fields: list[Field]
    position: str = ""
    removed: bool = False

    @property
    def title(self) -> str:
        return next(field.text for field in self.fields if field.kind in ("text", "prose"))

    @property
    def needs_a_look(self) -> bool:
        return self.removed or any(field.mistakes or field.notes or field.changed for field in self.fields)


@dataclass
class Group:
    key: str
    title: str
    fields: list[Field] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    adds: str = ""


def parts(policy: Policy) -> dict[str, str]:
    """Each part's title."""
    orders = {f"orders.{kind}": order.name for kind, order in policy.orders.items()}
    return {name: title for name, (title, _) in PARTS.items()} | orders


def with_order(path: Path, text: str, name: str) -> tuple[str, str]:
    """The text with one more order, and that order's part. It starts as one that moves nobody out."""
    values = tomllib.loads(text)
    kind = free_name(name, values["orders"])
    values["orders"][kind] = {"name": name, "scope": "divisions", "leave": "never"}
    parse_policy(path, text := rewrite(text, values))
    return text, f"orders.{kind}"


def without_order(path: Path, text: str, part: str) -> str:
    values = tomllib.loads(text)
    del values["orders"][part.removeprefix("orders.")]
    _unstate(values, part)
    parse_policy(path, text := rewrite(text, values))
    return text


class Form:
    def __init__(self, path: Path, text: str, part: str) -> None:
        self._path, self._text = path, text
        self.policy = parse_policy(path, text)
        self.mistakes: list[str] = []  # those that belong to no field of this part
        self.groups: list[Group] = []
        self._now_at: dict[str, str] = {}  # an entry's key once it has moved, and its key in this form
        if part in PARTS:
            for name in PARTS[part][1]:
                self._show(name, self.policy, name)
        else:
            self._show_table(part, self.policy.orders[part.removeprefix("orders.")])

    @property
    def has_steps(self) -> bool:
        return any(group.key.endswith(".steps") for group in self.groups)

    def check(self) -> None:
        """Puts what `policy check` says of the stored file beside the fields."""
        self._place(find_slips(self.policy), advise(self.policy))

    def submit(self, sent: Sent) -> str | None:
        """The new text, or None if there are mistakes to mend."""
        for each in self._fields():
            each.typed = sent.get(each.key, [])
        values = tomllib.loads(self._text)
        for group in self.groups:
            for each in group.fields:
                table = each.key.rpartition(".")[0]
                if each.changed and _take(each, _table(values, table)):
                    _unstate(values, each.key)
            if group.entries:
                self._take_entries(group, values, sent)
        if any(each.mistakes for each in self._fields()):
            return None
        if values == tomllib.loads(self._text):
            return self._text
        try:
            policy = parse_policy(self._path, text := rewrite(self._text, values | {"format": FORMAT}))
        except MistakenPack as error:
            self.mistakes += self._place(error.mistakes)
            return None
        except PolicyError as error:
            self.mistakes.append(str(error))
            return None
        # A slip in another part is for that part's form.
        self._place(find_slips(policy), advise(policy))
        return None if any(each.mistakes for each in self._fields()) else text

    def _show(self, key: str, owner: Part, name: str) -> None:
        value = getattr(owner, name)
        if isinstance(value, Part):
            self._show_table(key, value)
        elif name in BLANKS:
            self._show_entries(key, value)
        else:
            if not self.groups:
                self.groups.append(Group("", ""))
            group = next(group for group in reversed(self.groups) if not group.entries)
            group.fields.append(field_for(key, type(owner), value, self.policy))

    def _show_table(self, key: str, table: Part) -> None:
        if not key.endswith(".reentry"):
            self.groups.append(Group(key, TITLES.get(key, "")))
        for name in type(table).model_fields:
            self._show(f"{key}.{name}", table, name)

    def _show_entries(self, key: str, held: tuple[Part, ...] | dict[str, Part]) -> None:
        adds, blank = BLANKS[key.rpartition(".")[2]]
        hidden = {"id"} if key.endswith(".closing") and key != "mayday.closing" else {"id", "if_complete"}

        def entry(key: str, at: int | str | None, part: Part, position: str = "") -> Entry:
            fields = [
                field_for(f"{key}.{name}", type(part), value, self.policy) for name, value in part if name not in hidden
            ]
            return Entry(key, at, fields, position)

        if isinstance(held, dict):
            entries = [
                *(entry(f"{key}.{name}", name, part) for name, part in held.items()),
                entry(f"{key}.+", None, blank),
            ]
        else:
            listed = enumerate((*held, blank))
            entries = [entry(f"{key}[{n + 1}]", n if n < len(held) else None, part, str(n + 1)) for n, part in listed]
        self.groups.append(Group(key, TITLES.get(key) or label(key)[0], entries=entries, adds=adds))

    def _take_entries(self, group: Group, values: Values, sent: Sent) -> None:
        table, _, name = group.key.rpartition(".")
        places = {}
        for number, entry in enumerate(group.entries, 1):
            entry.removed = f"{entry.key}:remove" in sent
            typed = sent.get(f"{entry.key}:position", [""])[0].strip()
            place = int(typed) if entry.position and re.fullmatch(r"[0-9]{1,4}", typed) else number
            entry.position = entry.position and str(place)
            # One that is moved passes the one whose place it takes.
            places[entry.key] = (place, place - number)
        kept = [e for e in group.entries if not e.removed and (e.at is not None or any(f.changed for f in e.fields))]
        kept.sort(key=lambda entry: places[entry.key])
        if kept == group.entries[:-1] and not any(each.changed for entry in kept for each in entry.fields):
            return
        # Benchmarks that the file leaves to their defaults are written out once one of them changes.
        usual = {key: each.model_dump() for key, each in self.policy.benchmarks.items()} if name == "benchmarks" else {}
        old = _table(values, table).get(name, usual)
        rows = {entry.key: self._row(entry, old, group.key) for entry in kept}
        if group.entries[0].position:
            self._now_at |= {f"{group.key}[{number}]": key for number, key in enumerate(rows, 1)}
            _table(values, table)[name] = list(rows.values())
        else:
            names = {entry.key: entry.at or free_name(entry.title, old) for entry in kept}
            self._now_at |= {f"{group.key}.{names[key]}": key for key in rows}
            values[name] = {names[key]: dict(row) for key, row in rows.items()}
            for entry in group.entries:
                if entry.removed or any(each.changed for each in entry.fields):
                    _unstate(values, entry.key)

    def _row(self, entry: Entry, old: Any, key: str) -> Row:
        row = Row({} if entry.at is None else old[entry.at], entry.at if isinstance(entry.at, int) else None)
        if entry.at is None and entry.fields[0].name == "role":
            taken = {step.id for steps in self.policy.checklists().values() for step in steps}
            # An order's lists share their ids, and each may gain a step at once.
            row["id"] = free_name(f"{'after ' * key.endswith('.closing')}{entry.title}", taken)
        for each in entry.fields:
            if each.changed or (entry.at is None and each.name in ("role", "text", "label", "name", "device")):
                _take(each, row)
        return row

    def _fields(self) -> Iterator[Field]:
        for group in self.groups:
            yield from group.fields
            yield from (each for entry in group.entries for each in entry.fields)

    def _place(self, mistakes: Iterable[Mistake], notes: Iterable[Mistake] = ()) -> list[str]:
        """Gives the mistakes that have no field here."""
        for note in notes:
            if found := self._field_at(note.key):
                found.notes.append(_sentence(note.why))
        elsewhere = []
        for mistake in mistakes:
            if found := self._field_at(mistake.key):
                found.mistakes.append(_sentence(_with_units(mistake.why)))
            else:
                elsewhere.append(str(mistake))
        return elsewhere

    def _field_at(self, key: str) -> Field | None:
        moved = next((now for now in self._now_at if key.startswith(f"{now}.")), None)
        key = self._now_at[moved] + key.removeprefix(moved) if moved else key
        return next((each for each in self._fields() if key == each.key or key.startswith(f"{each.key}[")), None)


def _take(each: Field, table: Values) -> bool:
    try:
        value = each.read()
    except ValueError as error:
        each.mistakes.append(str(error))
        return False
    if value is None:
        table.pop(each.name, None)
    else:
        table[each.name] = value
    return True


def _table(values: Values, key: str) -> Values:
    for name in filter(None, key.split(".")):
        values = values.setdefault(name, {})
    return values


def _unstate(values: Values, key: str) -> None:
    """The written procedure no longer vouches for a setting that has been changed."""
    for stated in list(values.get("stated", ())):
        if stated == key or stated.startswith(f"{key}."):
            del values["stated"][stated]


def free_name(words: str, taken: Collection[str]) -> str:
    plain = unicodedata.normalize("NFKD", words).encode("ascii", "ignore").decode().lower()
    stem = "-".join(re.findall(r"[a-z0-9]+", plain)[:4])[:34] or "new"
    return next(name for name in (stem, *(f"{stem}-{n}" for n in range(2, len(taken) + 3))) if name not in taken)


def _with_units(why: str) -> str:
    """A file takes seconds, and this form a time with its unit."""
    return re.sub(r"For (\S+) minutes, write \S+\.$", r"Did you mean \1 min?", why)


def _sentence(why: str) -> str:
    return (
        f"This {why}"
        if re.match(r"(is|must|needs|cannot|matches|lacks|would|belongs) ", why)
        else why[0].upper() + why[1:]
    )
