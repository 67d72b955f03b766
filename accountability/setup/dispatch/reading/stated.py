"""Pages that come as JSON, whose fields are stated: Parboard's own, and Active911's webhook."""

from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import from_json

from accountability.setup.dispatch.errors import UnreadablePage
from accountability.setup.dispatch.reading import addresses, units
from accountability.setup.dispatch.reading.reader import FIELDS, Reading, read_text
from accountability.setup.dispatch.reading.spans import Span
from accountability.setup.dispatch.reading.text import plain


class StatedPage(BaseModel):
    """A page with its fields stated. One that is left out is looked for in `text`."""

    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)

    address: str | None = Field(None, max_length=200)
    nature: str | None = Field(None, max_length=160)
    call_number: str | None = Field(None, max_length=60)
    time: str | None = Field(None, max_length=60, description="Such as 2026-03-01T02:14:07-06:00, or 02:14")
    units: list[str] | str | None = Field(None, max_length=1000)
    text: str | None = Field(None, description="The page as it was sent")


class _Alert(BaseModel):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    id: str | None = None
    cad_code: str | None = None
    description: str | None = None
    details: str | None = None
    address: str | None = None
    map_address: str | None = None
    place: str | None = None
    city: str | None = None
    cross_street: str | None = None
    units: list[str] | str | None = None
    received: str | None = None


def read_json(text: str) -> Reading:
    try:
        sent: Any = from_json(text)
        if "alert" in sent:
            return _read_alert(_Alert.model_validate(sent["alert"]))
        return _read(StatedPage.model_validate(sent))
    except ValidationError as error:
        faults = (f"{'.'.join(map(str, fault['loc']))[:40] or 'alert'}: {fault['msg']}" for fault in error.errors()[:5])
        raise UnreadablePage("; ".join(faults)) from None
    except ValueError as error:
        raise UnreadablePage(f"The page begins as JSON, but cannot be read as that: {error}") from None


def _read_alert(alert: _Alert) -> Reading:
    others = {"Place": alert.place, "City": alert.city, "Cross street": alert.cross_street}
    place = alert.address or alert.map_address or ""
    street = addresses.in_labelled_value(place, Span(0, len(place)), town_is_apart=bool(alert.city))
    lines = [alert.details, *(f"{label}: {value}" for label, value in others.items() if value)]
    page = StatedPage(
        address=(street.of(place) if street else place)[:200],
        nature=(alert.description or "")[:160],
        call_number=alert.cad_code or alert.id,
        time=_stamped(alert.received),
        units=alert.units,
        text="\n".join(filter(None, lines)),
    )
    return _read(page)


def _stamped(received: str | None) -> str | None:
    """Active911 may give seconds since 1970."""
    with suppress(ValueError, OverflowError, OSError):
        return datetime.fromtimestamp(int(float(received or "")), UTC).isoformat()
    return received


def _read(page: StatedPage) -> Reading:
    """The stated fields are written under the text as labelled lines, so that the page shows all that was sent."""
    reading = read_text(plain(page.text or ""))
    for name in FIELDS:
        if value := _one_line(getattr(page, name) or ""):
            reading.spans[name] = _append(reading, f"\n{name.replace('_', ' ').capitalize()}: ", value)
    listed = units.split(plain(page.units)) if isinstance(page.units, str) else page.units or []
    if listed := [unit[:80] for unit in map(_one_line, listed) if unit]:
        reading.unit_spans = [_append(reading, ", " if at else "\nUnits: ", unit) for at, unit in enumerate(listed)]
    if not reading.text:
        raise UnreadablePage("The page is empty.")
    return reading


def _one_line(text: str) -> str:
    return " ".join(plain(text).split())


def _append(reading: Reading, before: str, value: str) -> Span:
    reading.text = (reading.text + before).lstrip() + value
    return Span(len(reading.text) - len(value), len(reading.text))
