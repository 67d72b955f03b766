"""A page's text as it is read and shown."""

import re

from accountability.roster.spelling.text import tidy

MOST_CHARACTERS = 10_000


def plain(text: str) -> str:
    """Nothing invisible, no quoting marks of a forwarded mail, and at most two spaces or one empty line in a row."""
    lines = []
    for line in text.splitlines():
        columns = re.split(r"\s{2,}|\t", line.lstrip("> \t"))
        lines.append("  ".join(filter(None, map(tidy, columns))))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()[:MOST_CHARACTERS]
