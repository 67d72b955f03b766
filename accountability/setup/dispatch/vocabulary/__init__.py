"""The words that dispatch centres use, as data. Letter case does not matter."""

import re
import tomllib
from collections.abc import Iterable
from importlib.resources import files

from accountability.roster.spelling.text import phrases


def load(topic: str) -> dict[str, list[str]]:
    lists = tomllib.loads(files(__name__).joinpath(f"{topic}.toml").read_text(encoding="utf-8"))
    return {name: phrases(listed) for name, listed in lists.items()}


def any_of(said: Iterable[str], gap: str = " ") -> str:
    """A pattern for any one of these phrases, which prefers the longest. `gap` is what may stand between words."""
    longest_first = sorted(said, key=len, reverse=True)
    return "(?:" + "|".join(gap.join(map(re.escape, phrase.split())) for phrase in longest_first) + ")"
