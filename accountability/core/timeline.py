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
BY_TIME = attrgetter("at")


def marks_until(marks: list[Mark], at: float) -> int:
    """How many of these ordered marks lie at or before `at`."""
    return bisect_right(marks, at, key=BY_TIME)


class Timeline:
    """Late evidence is fitted in by running the rules over the marks again."""

    def __init__(self, policy: Policy, marks: Iterable[Mark]) -> None:
        self.marks = list(marks)
        self._policy = policy
        self._facts = Facts()
        self._applied = 0
        # The facts some way back, so that evidence a few seconds late does not cost the whole history.
        self._saved, self._saved_count = Facts(), 0
        self.memo: dict[Any, Any] = {}  # what has been worked out from the facts as they stand

    def __deepcopy__(self, _: object) -> "Timeline":
        twin = Timeline(self._policy, self.marks)
        twin._facts, twin._applied = self._facts.copy(), self._applied
        twin._saved, twin._saved_count = self._saved.copy(), self._saved_count
        return twin

    @property
    def now(self) -> Facts:
        if self._applied < len(self.marks):
            self._run(self._facts, self.marks[self._applied :])
            self._applied = len(self.marks)
        return self._facts

    def derived(self, work_out: Callable[[Facts, Policy], T]) -> T:
        """A board is drawn many times a second, and few members change between two."""
        if (found := self.memo.get(work_out)) is None:
            found = self.memo[work_out] = work_out(self.now, self._policy)
        return found

    def add(self, mark: Mark) -> None:
        index = marks_until(self.marks, mark.at)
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
        facts = self._after(count)
        self._run(facts, [mark, *self.marks[count:]])
        return facts

    def at(self, time: float) -> Facts:
        count = marks_until(self.marks, time)
        return self.now if count == len(self.marks) else self._after(count)

    def before(self, mark: Mark) -> Facts:
        return self._after(self.marks.index(mark))

    def would_change(self, mark: Mark) -> bool:
        before = self.at(mark.at)
        after = before.copy()
        self._run(after, [mark])
        return after != before

    def history(self) -> Iterator[tuple[Mark, Facts]]:
        """Each mark, with how the member stood after it."""
        facts = Facts()
        for mark in self.marks:
            self._run(facts, [mark])
            yield mark, facts.copy()

    def _changed_from(self, index: int) -> None:
        self.memo.clear()
        if index < self._saved_count:
            self._saved, self._saved_count = Facts(), 0
        if index < self._applied:
            self._facts, self._applied = self._after(index), index

    def _after(self, count: int) -> Facts:
        if count < self._saved_count:
            self._saved, self._saved_count = Facts(), 0
        keep = max(self._saved_count, count - 8)
        self._run(self._saved, self.marks[self._saved_count : keep])
        self._saved_count = keep
        facts = self._saved.copy()
        self._run(facts, self.marks[keep:count])
        return facts

    def _run(self, facts: Facts, marks: Iterable[Mark]) -> None:
        for mark in marks:
            apply(facts, mark.what, mark.at, self._policy)
