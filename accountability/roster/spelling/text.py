"""Text as it is kept, and as it is compared."""

import re
import unicodedata
from functools import lru_cache

_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069"
    r"\ud800-\udfff\ufeff\ufffe\uffff]"
)
_PLAIN = str.maketrans("‘’ʼ´“”‐‑‒–—−", "''''\"\"------") | {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_WORD = re.compile(r"[^\W_]+")
_NOTHING = {"", "none", "na", "n a", "null", "nil", "nan", "tbd", "tba", "unassigned", "not assigned", "not listed"}


def tidy(text: str) -> str:
    """One line with single spaces, composed accents, plain punctuation and nothing invisible."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text).translate(_PLAIN))
    return " ".join(text.split())


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """The lower-case words, without accents or punctuation: what two spellings of one thing have in common."""
    if not text.isascii():
        text = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return " ".join(_WORD.findall(text.casefold().replace("'", "")))


def phrases(listed: str) -> list[str]:
    return [" ".join(phrase.split()) for phrase in listed.split(",")]


def is_nothing(text: str) -> bool:
    """Whether this is one of the ways to write "none" in a cell."""
    if len(text) > 20 or text.startswith("#"):  # #N/A is a failed look-up
        return False
    return not text or words(text) in _NOTHING


def limited(text: str, most: int, what: str) -> str:
    if len(text) > most:
        raise ValueError(f"the {what} {quoted(text)} is longer than {most} characters")
    return text


def quoted(text: str) -> str:
    return f'"{text}"' if len(text) <= 100 else f'"{text[:100]}…"'


def natural_order(text: str) -> list[tuple[str, int]]:
    """A sort key that puts E2 before E10."""
    return [(letters, int(digits or -1)) for letters, digits in re.findall(r"(\D*)(\d*)", text.casefold())]
