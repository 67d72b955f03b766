"""What has been learnt of one member, in order. Notes are only added; statuses and flags are computed from them."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Self, get_args

# Signs that something is wrong. Only these raise flags.
Sign = Literal[
    "mayday called", "reported missing", "counted wrongly", "time ran out", "went in unsent",
    "sent into a withdrawn place", "left behind", "tag disagreed",
]  # fmt: skip
Kind = Sign | Literal[
    # Evidence that the member is well.
    "answered", "tag seen outside", "counted out ahead of the tag",
    # What a person has said.
    "named", "found", "counted rightly", "count doubted", "said to be inside", "placed by hand", "mayday ended",
    "reported from elsewhere", "checked in",
    # What has become of the member.
    "went in", "stint began", "stint reopened", "still inside", "sent to a rescue", "recalled", "caught up",
    "accounted for", "tags came out", "tag lost", "left the scene",
    "moved while inside", "came out on the way",
    # What has happened on the whole scene.
    "PAR opened", "sightings lost", "answers lost",
]  # fmt: skip
_SIGNS = frozenset(get_args(Sign))


class Note(NamedTuple):
    number: int  # gives the order, since several notes may share a time
    at: float
    how: str = ""  # in words; of a mayday, its id
    in_person: bool = False  # by name or at the command post, and not as one of a count


@dataclass(slots=True)
class Notes:
    _by_kind: dict[Kind, tuple[Note, ...]] = field(default_factory=dict)
    _count: int = 0
    has_signs: bool = False

    def copy(self) -> Self:
        return type(self)(self._by_kind.copy(), self._count, self.has_signs)

    def add(self, kind: Kind, at: float, how: str = "", in_person: bool = False) -> None:
        self._count += 1
        self.has_signs |= kind in _SIGNS
        self._by_kind[kind] = (*self._by_kind.get(kind, ()), Note(self._count, at, how, in_person))

    def all(self, kind: Kind) -> tuple[Note, ...]:
        return self._by_kind.get(kind, ())

    def last(self, kind: Kind, unless_then: tuple[Kind, ...]) -> Note | None:
        """The latest note of this kind, unless a note of one of the other kinds has come after it."""
        notes = self._by_kind.get(kind)
        if not notes:
            return None
        for other in unless_then:
            if (others := self._by_kind.get(other)) and others[-1].number > notes[-1].number:
                return None
        return notes[-1]

    def since(self, kind: Kind, unless_then: tuple[Kind, ...]) -> float | None:
        """The time of the first note of this kind that no note of the other kinds has come after."""
        if not self.last(kind, unless_then):
            return None
        answered = max((notes[-1].number for other in unless_then if (notes := self.all(other))), default=0)
        return next(note.at for note in self._by_kind[kind] if note.number > answered)
