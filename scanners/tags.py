"""Tag identifiers, in the one spelling that nodes, rosters and the board share."""

import re

_FORMS = {
    "ibeacon": (r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}:(\d{1,5}):(\d{1,5})", "<uuid with dashes>:<major>:<minor>"),
    "eddystone": (r"[0-9a-f]{20}:[0-9a-f]{12}", "<20 hex digits>:<12 hex digits>"),
    "altbeacon": (r"[0-9a-f]{40}", "<40 hex digits>"),
    "mac": (r"[0-9a-f]{2}(:[0-9a-f]{2}){5}", "<six hex pairs joined by colons>"),
    "epc": (r"([0-9a-f]{2}){2,62}", "<hex pairs>"),
    "badge": (r".{1,64}", "<1 to 64 characters>"),
}
_PATTERNS = {kind: re.compile(pattern, re.ASCII) for kind, (pattern, _) in _FORMS.items()}


def canonical_tag(text: str) -> str:
    """The tag in lower case. Raises ValueError, naming the right form, if it is not one."""
    kind, _, body = text.strip().lower().partition(":")
    if kind == "badge":  # a stranger's tag is a member's id, which commands spell with single spaces
        body = " ".join(body.split())
    if kind not in _FORMS:
        raise ValueError(f"{text[:80]!r} is not a tag: it must start with {', '.join(f'{k}:' for k in _FORMS)}")
    match = _PATTERNS[kind].fullmatch(body)
    if not match or not body.isprintable():
        raise ValueError(f"{text[:80]!r} is not a tag: the form is {kind}:{_FORMS[kind][1]}")
    if kind == "ibeacon":
        major, minor = int(match[2]), int(match[3])
        if max(major, minor) > 0xFFFF:
            raise ValueError(f"{text!r} is not a tag: major and minor run from 0 to 65535")
        return f"ibeacon:{body[:36]}:{major}:{minor}"
    return f"{kind}:{body}"
