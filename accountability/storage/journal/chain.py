"""How an entry becomes a line of text, and how each line's hash takes in all those before it."""

import json
from hashlib import sha256
from typing import Any

FORMAT = 1
PRACTICE_YEAR = 0  # under which practice incidents are counted, so that they use up no real number


def text_of(fields: dict[str, Any]) -> str:
    return json.dumps(fields, separators=(",", ":"), allow_nan=False)


def next_hash(previous: str, text: str) -> str:
    return sha256(f"{previous}\n{text}".encode()).hexdigest()


def with_hash(text: str, hash: str) -> str:
    """The line as it is exported. Cutting the last field off again gives back the hashed text."""
    return f'{text[:-1]},"hash":"{hash}"}}'


def incident_number(year: int, count: int, series: str = "") -> str:
    return f"{'practice' if year == PRACTICE_YEAR else year}-{count:04}{series and '-'}{series}"
