"""One key of a pack as a field of a form: how its value is shown, and how what is typed is read."""

import re
from dataclasses import dataclass, field
from typing import Any, Literal, get_args, get_origin

from policies.labels import choice, duration, label
from policies.reader import tidy
from policies.schema import Part, Policy, Sound, Zone
from policies.settings import MAY_BE_NONE

Kind = Literal["text", "prose", "lines", "tick", "ticks", "choice", "number", "time", "sequence", "zones"]

PROSE = ("text", "say", "otherwise", "summary", "equipment")
NUMBER = r"\d{1,9}(?:\.\d{1,9})?"
UNITS_S = {"h": 3600, "m": 60, "s": 1}
SPAN = re.compile(rf"({NUMBER}) ?(h(?:ours?|rs?)?|m(?:in(?:ute)?s?)?|s(?:ec(?:ond)?s?)?)\b[ ,]*")
STRETCH = re.compile(
    rf"(sound|silence) ({NUMBER})(?: ?(?:-|–|to) ?({NUMBER}))? ?(?:s|secs?|seconds?)\b[ ,:]*(.*)", re.IGNORECASE
)


@dataclass
class Field:
    key: str
    kind: Kind
    shown: list[str]  # as a browser would send it back untouched
    choices: list[tuple[str, str]] = field(default_factory=list)
    typed: list[str] = field(default_factory=list)
    mistakes: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.key.rpartition(".")[2]

    @property
    def label(self) -> str:
        return label(self.key)[0]

    @property
    def help(self) -> str:
        return "Or “none”" if self.name in MAY_BE_NONE else label(self.key)[1]

    @property
    def text(self) -> str:
        return self.typed[0] if self.typed else ""

    @property
    def places(self) -> list[tuple[str, str]]:
        """Of a `zones` field, each place with its zone. A browser sends each as `zone:place`."""
        return [(place, zone) for zone, _, place in (each.partition(":") for each in self.typed)]

    @property
    def changed(self) -> bool:
        return sorted(_squeezed(self.typed)) != sorted(_squeezed(self.shown))

    def read(self) -> Any:
        """None leaves the key out. Raises ValueError, in words for whoever typed it."""
        lines = [line for line in map(_one_line, tidy(self.text).split("\n")) if line]
        text = " ".join(lines)
        match self.kind:
            case "tick":
                return bool(self.typed)
            case "ticks":
                return self.typed
            case "zones":
                return dict(self.places)
            case "lines":
                return lines
            case "sequence":
                return list(map(_stretch, lines))
            case "choice":
                return text or None
            case "number" | "time" if self.name in MAY_BE_NONE and text.lower() in ("none", "never", "off"):
                return "none"
            case "number":
                return _number(text)
            case "time":
                return _seconds(text.lower())
        return text


def field_for(key: str, model: type[Part], value: Any, policy: Policy) -> Field:
    name = key.rpartition(".")[2]
    annotation = model.model_fields[name].annotation
    listed = get_args(annotation)[0] if get_origin(annotation) is tuple else None
    choices = (
        [(each, choice(key, each)) for each in get_args(listed or annotation)]
        if _is_literal(listed or annotation)
        else []
    )
    kind: Kind
    if name in ("signal", "horn"):
        choices = [("", "None"), *((each, signal.name) for each, signal in policy.signals.items())]
        kind, shown = "choice", [value or ""]
    elif name == "zones":
        choices = [(zone, choice(key, zone)) for zone in get_args(Zone)]
        kind, shown = "zones", [f"{zone}:{place}" for place, zone in policy.places.starting_zones().items()]
    elif choices:
        kind, shown = ("ticks", list(value)) if listed else ("choice", [value])
    elif listed is Sound:
        kind, shown = "sequence", ["\n".join(map(_stretch_shown, value))]
    elif listed:
        kind, shown = "lines", ["\n".join(value)]
    elif annotation is bool:
        kind, shown = "tick", ["on"] * value
    elif annotation is str:
        kind, shown = "prose" if name in PROSE else "text", [value if name in PROSE else _one_line(value)]
    elif name.endswith("_s"):
        kind, shown = "time", [duration(value) if value else "none"]
    else:
        kind, shown = "number", [f"{value:g}" if value else "none"]
    return Field(key, kind, shown, choices, typed=shown)


def _is_literal(annotation: object) -> bool:
    return get_origin(annotation) is Literal


def _one_line(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def _squeezed(texts: list[str]) -> list[str]:
    return [squeezed for text in texts if (squeezed := tidy(text).strip())]


def _number(text: str) -> int | float:
    plain = text.replace(",", "") if re.fullmatch(r"\d{1,3}(,\d{3})+", text) else text
    if not re.fullmatch(NUMBER, plain):
        raise ValueError("Type a number alone, such as 4500.")
    return _whole(float(plain))


def _seconds(text: str) -> int | float:
    # A bare 20 is minutes to one reader and seconds to another.
    if not text or SPAN.sub("", text):
        raise ValueError("Type a time with its unit, such as “90 s” or “20 min”.")
    return _whole(sum(float(count) * UNITS_S[unit[0]] for count, unit in SPAN.findall(text)))


def _whole(number: float) -> int | float:
    return int(number) if number == int(number) else number


def _stretch(line: str) -> dict[str, Any]:
    if not (found := STRETCH.fullmatch(line)):
        raise ValueError(f"“{line[:80]}” should read like “sound 10 s” or “silence 3-5 s”.")
    kind, length_s, up_to_s, words = found.groups()
    stretch = {"kind": kind.lower(), "length_s": _number(length_s)}
    return stretch | ({"up_to_s": _number(up_to_s)} if up_to_s else {}) | ({"label": words} if words else {})


def _stretch_shown(sound: Sound) -> str:
    return f"{sound.kind} {sound.length_s:g}{f'-{sound.up_to_s:g}' if sound.up_to_s else ''} s {sound.label}".strip()
