"""Everything that bears on one member, in the order in which it happened."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from operator import attrgetter
from typing import Any, NamedTuple, Self, TypeVar

from accountability.core.facts import Facts
from accountability.core.happenings import Happening
from accountability.core.rules.applying import apply
from policies.schema import Policy


class Mark(NamedTuple):
    at: float
    entry: int  # the journal entry that made it
    what: Happening

    def __deepcopy__(self, _: object) -> Self:
        return self


T = TypeVar("T")
MARKS_APART, MOST_KNOWN = 6, 4
_AT_FIRST = 0, Facts()
BY_TIME = attrgetter("at")


def marks_until(marks: list[Mark], at: float) -> int:
    """How many of these ordered marks lie at or before `at`."""
    return bisect_right(marks, at, key=BY_TIME)


class Timeline:
    """Late evidence is fitted in by running the rules over the later marks again."""

    def __init__(self, policy: Policy, marks: Iterable[Mark]) -> None:
        self.marks = list(marks)
        self._policy = policy
        # How the member stood after some number of marks. None of these is ever changed, so copies share them.
        self._known: list[tuple[int, Facts]] = [_AT_FIRST]
        self.memo: dict[Any, Any] = {}  # what has been worked out from the facts as they stand

    def __deepcopy__(self, _: object) -> "Timeline":
        twin = Timeline(self._policy, self.marks)
        twin._known = self._known.copy()
        return twin

    @property
    def now(self) -> Facts:
        count, facts = self._known[-1]
        if count < len(self.marks):
            facts = self._run(facts, self.marks[count:])
            self._remember(len(self.marks), facts)
        return facts

    def derived(self, work_out: Callable[[Facts, Policy], T]) -> T:
        """A board is drawn many times a second, and few members change between two."""
        if (found := self.memo.get(work_out)) is None:
            found = self.memo[work_out] = work_out(self.now, self._policy)
        return found

    def add(self, mark: Mark) -> None:
        is_latest = not self.marks or self.marks[-1].at <= mark.at
        index = len(self.marks) if is_latest else marks_until(self.marks, mark.at)
        self.marks.insert(index, mark)
        self._changed_from(index)

    def remove(self, unwanted: Callable[[Mark], bool]) -> list[Mark]:
        removed = [mark for mark in self.marks if unwanted(mark)]
        if removed:
            index = next(i for i, mark in enumerate(self.marks) if mark is removed[0])
            self.marks = [mark for mark in self.marks if not unwanted(mark)]
            self._changed_from(index)
        return removed

    def given(self, mark: Mark) -> Facts:
        """How things would stand now if this were added."""
        count = marks_until(self.marks, mark.at)
        return self._run(self._after(count), [mark, *self.marks[count:]])

    def at(self, time: float) -> Facts:
        count = marks_until(self.marks, time)
        return self.now if count == len(self.marks) else self._after(count)

    def before(self, mark: Mark) -> Facts:
        return self._after(self.marks.index(mark))

    def would_change(self, mark: Mark) -> bool:
        before = self.at(mark.at)
        return self._run(before, [mark]) != before

    def history(self) -> Iterator[tuple[Mark, Facts]]:
        """Each mark, with how the member stood after it."""
        facts = Facts()
        for mark in self.marks:
            facts = self._run(facts, [mark])
            yield mark, facts

    def _changed_from(self, index: int) -> None:
        self.memo.clear()
        while self._known[-1][0] > index:
            self._known.pop()

    def _remember(self, count: int, facts: Facts) -> None:
        """The latest is kept, and a few from further back, so that late evidence does not cost the whole history."""
        if len(self._known) > 1 and self._known[-1][0] - self._known[-2][0] < MARKS_APART:
            self._known.pop()
        self._known.append((count, facts))
        del self._known[1:-MOST_KNOWN]

    def _after(self, count: int) -> Facts:
        known_count, facts = next(known for known in reversed(self._known) if known[0] <= count)
        return self._run(facts, self.marks[known_count:count]) if known_count < count else facts

    def _run(self, facts: Facts, marks: Iterable[Mark]) -> Facts:
        facts = facts.copy()
        for mark in marks:
            apply(facts, mark.what, mark.at, self._policy)
        return facts
