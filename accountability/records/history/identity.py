"""Who is who across incidents. Ids are reissued and agencies share them, so in doubt two people stay two."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from hashlib import sha256
from typing import NamedTuple

from accountability.roster.models import Member, Renaming
from accountability.roster.spelling.names import loose_id
from accountability.roster.spelling.text import words

_GENERATIONS = {"jr", "sr", "jnr", "snr", "ii", "iii", "iv", "2nd", "3rd"}


class Identity(NamedTuple):
    id: str
    name: str
    agency: str
    only_at: str  # the incident's number, for an id that was made up there

    @property
    def key(self) -> str:
        return sha256(json.dumps(self).encode()).hexdigest()[:16]


def identity(id: str, name: str, agency: str = "", only_at: str = "") -> Identity:
    return Identity(loose_id(id), words(name) or name, words(agency) or agency, only_at)


class Seen(NamedTuple):
    """An identity as it was last recorded."""

    id: str
    name: str
    agency: str
    unit: str
    last_day: str
    incidents: int


@dataclass
class Someone:
    """The identities that the roster shows to be one person."""

    seen: dict[Identity, Seen]
    on_roster_as: str = ""
    roster_id: str = ""
    id_is_now: str = ""  # for someone who is not on it, whoever has their id

    @property
    def latest(self) -> Seen:
        return max(self.seen.values(), key=lambda seen: seen.last_day)

    @property
    def name(self) -> str:
        return self.on_roster_as or self.latest.name

    @property
    def id(self) -> str:
        return "" if any(who.only_at for who in self.seen) else self.roster_id or self.latest.id

    @property
    def other_names(self) -> list[str]:
        return sorted({seen.name for seen in self.seen.values()} - {self.name})

    @property
    def incidents(self) -> int:
        return sum(seen.incidents for seen in self.seen.values())

    @property
    def query(self) -> str:
        return "&".join(f"who={who.key}" for who in self.seen)

    def matches(self, wanted: list[str]) -> bool:
        ids = {who.id for who in self.seen} | {loose_id(self.id or self.latest.id)}
        texts = [self.name, self.id_is_now, *(f"{s.name} {s.agency} {s.unit}" for s in self.seen.values())]
        text = words(" ".join(texts))
        return all(loose_id(word) in ids or (not word.isdigit() and (words(word) or word) in text) for word in wanted)


def people(seen: dict[Identity, Seen]) -> list[Someone]:
    rows = Member.objects.values_list("number", "name", "agency__name", "company__agency__name")
    roster = [(number, name, own or of_company or "") for number, name, own, of_company in rows]
    joined: dict[Identity, Identity] = {}

    def root(who: Identity) -> Identity:
        while who in joined:
            who = joined[who]
        return who

    for one, other in _the_same(roster):
        if root(one) != root(other):
            joined[root(one)] = root(other)
    found: dict[Identity, Someone] = defaultdict(lambda: Someone({}))
    for who in seen:
        found[root(who)].seen[who] = seen[who]
    holders = {loose_id(number): name for number, name, _ in roster}
    listed = {root(identity(number, name)): (number, name) for number, name, _ in roster}
    for who, someone in found.items():
        someone.roster_id, someone.on_roster_as = listed.get(who, ("", ""))
        if not (someone.on_roster_as or who.agency or who.only_at):
            someone.id_is_now = holders.get(who.id, "")
    return sorted(found.values(), key=lambda someone: (words(someone.name), someone.latest.last_day))


def may_be_the_same(one: Identity, other: Identity) -> bool:
    """Worth showing to a reader, who may know."""
    shares_an_id = (one.id, one.agency) == (other.id, other.agency) and not (one.only_at or other.only_at)
    return shares_an_id or one.name == other.name


def _the_same(roster: list[tuple[str, str, str]]) -> Iterator[tuple[Identity, Identity]]:
    for number, name, agency in roster:
        if agency:  # a company that arrives from the roster names none
            yield identity(number, name, agency), identity(number, name)
    for change in Renaming.objects.all():
        old, new = identity(change.old_number, change.old_name), identity(change.number, change.name)
        if old.name == new.name or (old.id == new.id and _is_a_new_surname(old.name.split(), new.name.split())):
            yield old, new


def _is_a_new_surname(old: list[str], new: list[str]) -> bool:
    """An id is often handed down in a family, and the roster then sees only a change of name."""
    return old[:1] == new[:1] and _GENERATIONS.isdisjoint({*old} ^ {*new})
