"""Answers about headings and values are kept, so that tomorrow's file of the same shape needs none."""

from dataclasses import replace
from typing import Any

from accountability.roster.models import Meaning
from accountability.roster.reading.result import Choices

KINDS = ("columns", "ranks", "statuses", "qualifications", "companies")


def recall(choices: Choices) -> Choices:
    known: dict[str, Any] = {kind: dict(getattr(choices, kind)) for kind in KINDS}
    for kind, text, meaning in Meaning.objects.values_list("kind", "text", "meaning"):
        known[kind].setdefault(text, meaning)
    return replace(choices, **known)


def remember(choices: Choices) -> None:
    for kind in KINDS:
        for text, meaning in getattr(choices, kind).items():
            # A position says nothing of the next file, and a column left out once must not be lost for ever.
            if not text.startswith("column ") and meaning != "ignore" and len(text) <= 200:
                Meaning.objects.update_or_create(kind=kind, text=text, defaults={"meaning": meaning})
            elif meaning == "ignore":
                Meaning.objects.filter(kind=kind, text=text).delete()
