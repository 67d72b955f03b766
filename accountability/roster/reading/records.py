"""XML that lists one element for each member, as TeleStaff's does, laid out as a table."""

import re
from collections import Counter
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from accountability.roster.reading.headings import NAME_FIELDS, field_of, says
from accountability.roster.reading.limits import MOST_COLUMNS, UnreadableFile
from accountability.roster.reading.table import Table

MOST_ANGLE_BRACKETS = 1_000_000
MOST_DEPTH = 30


def is_records(text: str) -> bool:
    is_xml = re.match(r"\s*<(\?xml|[\w:]+[\s>][^,;\t]*<)", text[:2000])
    return bool(is_xml) and not re.search(r"<(html|body|tr|td|(ss:)?worksheet)[\s>]", text, re.IGNORECASE)


def read_records(text: str) -> Table:
    """The headings are row 1, and each record is a row after that."""
    root = _parsed(text)
    kind = _kind_of_record(root)
    headings: dict[str, None] = {}
    for record in _records(root, kind, {}):
        headings |= dict.fromkeys(record)
        if len(headings) > MOST_COLUMNS:
            raise UnreadableFile(f"the records have too many fields: the limit is {MOST_COLUMNS}")
    table = Table()
    table.add(1, list(headings))
    for number, record in enumerate(_records(root, kind, {}), 2):
        table.add(number, [record.get(heading, "") for heading in headings])
    return table


def _parsed(text: str) -> Element:
    if "<!ENTITY" in text or text.count("<") > MOST_ANGLE_BRACKETS:
        raise UnreadableFile("the XML declares entities, or has too many elements: save the roster as CSV")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise UnreadableFile(f"the XML is damaged, or was cut short: {error}") from None
    level = [root]
    for _ in range(MOST_DEPTH):
        for element in level:
            element.tag = element.tag.rpartition("}")[2]
        level = [child for element in level for child in element]
    if level:
        raise UnreadableFile(f"the XML is nested more than {MOST_DEPTH} deep")
    return root


def _kind_of_record(root: Element) -> str:
    """Units and certificates have names too, so a person's element wins, and then the one with most to read."""
    scores: Counter[tuple[bool, bool, int, str]] = Counter()
    for element in root.iter():
        if len(own := [*element.attrib, *(child.tag for child in element if not len(child))]) > 1:
            fields = {found[0] for name in own if (found := field_of(name))}
            scores[not NAME_FIELDS.isdisjoint(fields), says(element.tag, "record"), len(fields), element.tag] += 1
    if not scores:
        raise UnreadableFile("the file is a web page or XML with no table in it: save the roster as CSV or Excel")
    return max(scores, key=lambda score: (*score[:3], scores[score]))[3]


def _records(element: Element, kind: str, above: dict[str, str]) -> Iterator[dict[str, str]]:
    """A record has its own fields, and those of the unit, shift or station that it stands in."""
    if element.tag == kind:
        yield above | _fields(element, "", deep=True)
    elif len(element):
        inherited = above | _fields(element, element.tag, deep=False)
        if len(inherited) > MOST_COLUMNS:
            raise UnreadableFile(f"the records have too many fields: the limit is {MOST_COLUMNS}")
        for child in element:
            yield from _records(child, kind, inherited)


def _fields(element: Element, owner: str, *, deep: bool) -> dict[str, str]:
    found: dict[str, list[str]] = {}
    for name, value in element.attrib.items():
        if not name.startswith("{"):
            found[_heading(owner, name)] = [value]
    for child in element:
        if not len(child) and (child.text or not child.attrib):
            found.setdefault(_heading(owner, child.tag), []).append(child.text or "")
        elif deep:
            for heading, value in _fields(child, child.tag, deep=True).items():
                found.setdefault(heading, []).append(value)
    return {heading: ", ".join(filter(str.strip, values)) for heading, values in found.items()}


def _heading(owner: str, name: str) -> str:
    """The Name of a Unit is not the member's."""
    qualified = f"{owner} {name}"
    return qualified if owner and (field_of(qualified) or name.lower() in ("name", "id", "title", "status")) else name
