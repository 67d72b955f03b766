"""Other people's text, made safe to send to a terminal or a spreadsheet."""

import re

# Control codes but tab and line feed; marks that reorder or break a line; and what XML or UTF-8 cannot hold.
_UNSAFE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Each such character is spelt as its code, as in the PDFs, so that nothing is hidden and nothing is obeyed."""
    return _UNSAFE.sub(lambda found: f"[U+{ord(found[0]):04X}]", text)
