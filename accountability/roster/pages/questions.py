"""What the import preview asks about a file, and the answers. An answer that is not on offer counts as none."""

from collections.abc import Collection
from typing import Any, NamedTuple

from django.http import QueryDict

from accountability.roster.importing.plan import Scope
from accountability.roster.models import ROLES
from accountability.roster.reading.claims import passes
from accountability.roster.reading.headings import FIELDS
from accountability.roster.reading.result import Choices, Reading
from accountability.roster.spelling.qualifications import QUALIFICATIONS
from accountability.roster.spelling.units import canonical_unit

MOST_ASKED = 100
_ROLES: dict[str, str] = dict(ROLES)
_STATUSES = {"on": "On duty", "off": "Off duty"}
_QUALIFICATIONS = {str(kind): label for kind, label in QUALIFICATIONS.items()}
_MISSING = {"keep": "Leave them as they are", "off-duty": "Mark them off duty", "remove": "Remove them"}
_TAGS = {"keep": "Members keep them", "replace": "They become spares"}
_BLANK = {"": "Tell from the file", "above": "The company named above", "none": "No company"}
_IDS = {"": "Refuse the file", "names": "Make an id from the name"}
_ENCODINGS = {
    "": "Tell from the file",
    "utf-8": "UTF-8",
    "cp1252": "Windows, Western",
    "mac_roman": "Macintosh",
    "cp850": "MS-DOS",
    "cp1250": "Windows, Central European",
    "cp1254": "Windows, Turkish",
    "cp1257": "Windows, Baltic",
    "cp1251": "Windows, Cyrillic",
    "cp1253": "Windows, Greek",
}


class Question(NamedTuple):
    name: str
    label: str
    options: dict[str, str]  # with none, the answer is typed
    answer: str
    examples: tuple[str, ...] = ()


class Questions:
    def __init__(self, answers: QueryDict) -> None:
        self._answers = answers
        header_row = answers.get("header_row", "")[:7]
        self.choices = Choices(
            encoding=self._answer("encoding", _ENCODINGS),
            sheet=answers.get("sheet", ""),
            header_row=int(header_row) if header_row.isdecimal() else None,
            columns=self._mapping("column", FIELDS),
            ranks=self._mapping("rank", _ROLES),
            statuses=self._mapping("status", _STATUSES),
            qualifications=self._mapping("qualification", _QUALIFICATIONS),
            companies=self._companies("company"),
            rides=self._companies("rides"),
            blank_company=self._answer("blank_company", _BLANK),
            ids_from_names=bool(self._answer("ids", _IDS)),
        )
        self.scope = Scope(self._answer("missing", _MISSING) or "keep", self._answer("tags", _TAGS) == "replace")

    def _answer(self, name: str, options: Collection[str]) -> str:
        answer = self._answers.get(name, "")
        return answer if answer in options else ""

    def _mapping(self, kind: str, options: Collection[str]) -> dict[str, str]:
        names = [name for name in self._answers if name.startswith(f"{kind}:") and name.isprintable()]
        return {name.partition(":")[2]: answer for name in names if (answer := self._answer(name, options))}

    def _companies(self, kind: str) -> dict[str, str]:
        names = [name for name in self._answers if name.startswith(f"{kind}:") and name.isprintable()]
        typed = {name.partition(":")[2]: self._answers.get(name, "") for name in names}
        return {key: canonical_unit(text) for key, text in typed.items() if passes(canonical_unit, text)}

    def _ask(self, name: str, label: str, options: dict[str, str], examples: tuple[str, ...] = ()) -> Question:
        return Question(name, label, options, self._answer(name, options), examples)

    def about(self, reading: Reading) -> dict[str, Any]:
        columns = []
        for key, heading, field, examples in reading.columns.values():
            found = "Tell from the file" if key in self.choices.columns else f"{FIELDS[field]} (found)"
            found = FIELDS[field] if field == "ignore" and key not in self.choices.columns else found
            columns.append(self._ask(f"column:{key}", heading, {"": found} | FIELDS, examples))
        meanings = self._meanings(reading, "ranks", "rank", _ROLES)
        meanings += self._meanings(reading, "statuses", "status", _STATUSES)
        meanings += self._meanings(reading, "qualifications", "qualification", _QUALIFICATIONS)
        for key, text in _asked(reading, "companies", self.choices.companies).items():
            answer = self.choices.companies.get(key, "")
            meanings.append(Question(f"company:{key}", f"The company “{text}” is", {}, answer))
        for key, (member, units) in list(reading.asked.get("rides", {}).items())[:MOST_ASKED]:
            meanings.append(
                self._ask(f"rides:{key}", f"{member} rides", {"": "Choose"} | {unit: unit for unit in units})
            )
        scope = [
            self._ask("missing", "Members who are not in the file", _MISSING),
            self._ask("tags", "Members' tags that are not in the file", _TAGS),
        ]
        shape = [
            self._ask("blank_company", "A blank company means", _BLANK),
            self._ask("ids", "If a member has no id", _IDS),
            self._ask("encoding", "Encoding", _ENCODINGS),
        ]
        if reading.sheets[1:]:
            shape.append(self._ask("sheet", "Sheet", {"": "All"} | {name: name for name in reading.sheets}))
        return {"columns": columns, "meanings": meanings, "scope": scope, "shape": shape, "choices": self.choices}

    def _meanings(self, reading: Reading, kind: str, noun: str, options: dict[str, str]) -> list[Question]:
        return [
            self._ask(f"{noun}:{key}", f"The {noun} “{text}” means", {"": "Choose"} | options)
            for key, text in _asked(reading, kind, getattr(self.choices, kind)).items()
        ]


def _asked(reading: Reading, kind: str, answered: dict[str, str]) -> dict[str, str]:
    unknown = list(reading.asked.get(kind, {}).items())[:MOST_ASKED]
    return {key: key for key in answered} | {key: each.text for key, each in unknown}
