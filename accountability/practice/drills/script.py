"""Reads a drill: JSON Lines, in order of time."""

import json
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from pydantic import BaseModel, Field, StrictBool, ValidationError

from accountability.core.commands import Tag, name_faults
from accountability.errors import ParboardError

LONGEST_S = 30 * 86_400
Seconds = Annotated[float, Field(strict=True, allow_inf_nan=False, le=LONGEST_S)]


class BadDrill(ParboardError):
    """The file is not a drill. Nothing of it was run."""


class _Timed(BaseModel):
    t: Annotated[Seconds, Field(ge=0)]


class Open(_Timed):
    name: str = "Drill"
    address: str = ""
    policy: str = "general"


class Heard(_Timed):
    receiver: str
    tag: Tag
    rssi: Annotated[float, Field(strict=True, allow_inf_nan=False)]
    at: Seconds | None = None


class Health(_Timed):
    receiver: str
    ok: StrictBool


class Look(_Timed):
    pass


class Say(NamedTuple):
    """An incident command. The core judges it when its time comes, and a refusal does not stop the drill."""

    t: float
    command: dict[str, Any]


Line = Heard | Health | Look | Say
_OWN_LINES: dict[str, type[Open | Heard | Health | Look]] = {
    "open": Open,
    "heard": Heard,
    "health": Health,
    "look": Look,
}


def read_drill(path: Path) -> tuple[Open, list[Line]]:
    opening: Open | None = None
    lines: list[Line] = []
    t = 0.0
    for number, text in enumerate(_decode(path).split("\n"), 1):
        if not text.strip():
            continue
        try:
            line = _parse(text)
            if line.t < t:
                raise ValueError(f"t is {line.t:g}, before the {t:g} of the line above; lines go in order of t")
            if isinstance(line, Open) != (opening is None):
                raise ValueError('the first line, and no other, must be {"t": 0, "do": "open", ...}')
        except ValueError as error:
            why = name_faults(error) if isinstance(error, ValidationError) else error
            raise BadDrill(f"{path}, line {number}: {why}") from None
        t = line.t
        if isinstance(line, Open):
            opening = line
        else:
            lines.append(line)
    if opening is None:
        raise BadDrill(f"{path} is empty")
    return opening, lines


def _decode(path: Path) -> str:
    data = path.read_bytes()
    try:
        return data.decode(json.detect_encoding(data)).replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError as error:
        number = data.count(b"\n", 0, error.start) + 1
        raise BadDrill(f"{path}, line {number}: this is not UTF-8 text; save the file as UTF-8") from None


def _parse(text: str) -> Open | Line:
    try:
        fields = json.loads(text)
    except json.JSONDecodeError as error:
        raise ValueError(f"not JSON: {error.msg} at column {error.colno}") from None
    except RecursionError:
        raise ValueError("nested too deeply") from None
    if not isinstance(fields, dict) or not isinstance(fields.get("do"), str):
        raise ValueError("each line must be a JSON object with `t` and `do`")
    if fields["do"] not in _OWN_LINES:
        return Say(_Timed.model_validate(fields).t, {key: value for key, value in fields.items() if key != "t"})
    line = _OWN_LINES[fields["do"]].model_validate(fields)
    if isinstance(line, Heard) and line.at is not None and line.at > line.t:
        raise ValueError(f"at: {line.at:g} is after t; a sighting cannot arrive before it was heard")
    return line
