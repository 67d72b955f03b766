"""Finding a person by what they type at the check-in page. `lib/name-search.js` does the same with no server."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")

SHORTEST_PART = 3  # fewer letters than this count only at the start of a word
# Letters that Unicode does not take apart into a plain letter and an accent.
PLAIN = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "ß": "ss", "þ": "th"})


def words_of(name: str) -> list[str]:
    """Lower case, with no accents. Any kind of apostrophe or hyphen parts two words."""
    letters = unicodedata.normalize("NFKD", name.lower().replace("ʼ", "'")).translate(PLAIN)
    return re.findall(r"[^\W_]+", "".join(each for each in letters if unicodedata.category(each)[0] != "M"))


def could_mean(typed: str, name: str) -> bool:
    """Whether nothing typed sets the two apart. "Nunez, Jose", "J Nunez" and "Nunez" could all mean José Núñez."""
    asked, words = words_of(typed), words_of(name)
    runs = {"".join(words[start:end]) for start in range(len(words)) for end in range(start + 1, len(words) + 1)}
    initials = {word[0] for word in words}
    return bool(asked) and ("".join(asked) in runs or set(asked) <= runs | initials)


def search(typed: str, people: Iterable[T], name_of: Callable[[T], str]) -> list[T]:
    """Those whose names hold every typed word, the closest first.

    If there are none, it is those who share a word, so that "Mike O'Brien" is shown Michael O'Brien.
    """
    asked = words_of(typed)
    whole, partial = [], []
    for person in people:
        words = words_of(name_of(person))
        from_each_word = ["".join(words[start:]) for start in range(len(words))]
        begun = [word for word in asked if any(rest.startswith(word) for rest in from_each_word)]
        within = [word for word in asked if len(word) >= SHORTEST_PART and word in "".join(words)]
        if asked and all(word in begun or word in within for word in asked):
            whole.append((len(begun) + sum(word in words for word in asked), person))
        elif any(len(word) >= SHORTEST_PART for word in begun):
            partial.append((sum(map(len, begun)), person))
    return [person for _, person in sorted(whole or partial, key=lambda found: -found[0])]
