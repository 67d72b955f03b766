"""The shape of a policy pack.

Journals store a policy and read it back through these models, so they must never grow stricter.
Whatever else a file must satisfy is in rules.py.
"""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from policies.places import USUAL, Patterns, as_typed, is_clear, matches

FORMAT = 3


def _none_in_words(value: object) -> object:
    """TOML has no null."""
    return None if isinstance(value, str) and value.strip().lower() == "none" else value


# Strict, or `true` would be read as one second.
Seconds = Annotated[float, Field(gt=0, le=86_400, strict=True)]
SecondsOrNone = Annotated[Seconds | None, BeforeValidator(_none_in_words)]
Amount = Annotated[float, Field(gt=0, le=100_000, strict=True)]
Count = Annotated[int, Field(ge=1, le=100, strict=True)]
CountOrNone = Annotated[Count | None, BeforeValidator(_none_in_words)]
# "ask": the board asks and the record shows an omission, but the command is taken. "refuse": it is not.
Demand = Literal["no", "ask", "refuse"]
MemberRole = Literal["firefighter", "driver", "officer", "chief", "safety_officer", "investigator"]
StepRole = Literal[
    "command", "dispatch", "drivers", "supervisors", "officers", "rit", "everyone",
    "safety", "accountability", "medical", "staging",
]  # fmt: skip
Zone = Literal["hazard", "indoors", "outside", "away"]
Giver = Literal["command", "officer", "anyone"]
ParCause = Literal["strategy_change", "transfer_of_command", "hazard", "mayday", "mayday_resolved"]


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Sound(Part):
    """One stretch of a signal."""

    kind: Literal["sound", "silence"]
    length_s: Seconds
    up_to_s: Seconds | None = None  # where the procedure gives a range; `length_s` is its least, and is timed
    label: str = ""


class Signal(Part):
    name: str
    device: str
    sequence: tuple[Sound, ...] = ()  # empty where the procedure gives no length
    times: Count = 1  # rounds of the sequence in one signal
    at_least: bool = False
    repeats: Literal["no", "on_order", "until_stopped"] = "no"

    @property
    def stretches(self) -> list[Sound]:
        """Every round in turn. Silence parts the rounds, so the last one ends with its sound."""
        stretches = list(self.sequence * self.times)
        while self.times > 1 and self.repeats != "until_stopped" and stretches and stretches[-1].kind == "silence":
            stretches.pop()
        return stretches

    @property
    def length_s(self) -> float:
        return sum(sound.length_s for sound in self.stretches)

    def as_timed(self) -> dict[str, Any]:
        """For the board's timer."""
        sequence = []
        for number, sound in enumerate(self.stretches):
            counted = self.times > 1 and sound.kind == "sound"
            notes = (
                sound.label,
                f"round {number // len(self.sequence) + 1} of {self.times}" if counted else "",
                f"up to {sound.up_to_s:g} s" if sound.up_to_s else "",
            )
            sequence.append({"kind": sound.kind, "length_s": sound.length_s, "label": ", ".join(filter(None, notes))})
        return self.model_dump(mode="json") | {"sequence": sequence, "length_s": self.length_s}


class Step(Part):
    id: str
    role: StepRole
    text: str
    say: str = ""
    otherwise: str = ""  # said in place of `say` while one of its placeholders is not known
    signal: str | None = None
    optional: bool = False
    if_complete: bool = False  # a closing step that would be untrue after an incomplete PAR
    source: str = ""  # where the procedure states it; empty for a step of Parboard's own


class Reentry(Part):
    needs_mode: bool = False
    needs_plan: bool = False
    plan: Demand = "no"
    listed_mode: Demand = "no"  # the mode is one of `places.modes`


class OrderKind(Part):
    name: str
    summary: str = ""
    scope: Literal["everyone", "divisions"] = "everyone"
    leave: Literal["always", "unless_interior", "never"] = "always"
    given_by: tuple[Giver, ...] = ("command",)
    equipment: str = ""
    horn: str | None = None
    command_post_roles: tuple[MemberRole, ...] = ()
    in_person: Demand = "ask"  # completing a PAR when one of those roles has answered only by radio
    place: Demand = "no"  # the order says where to report
    holds_exterior: bool = False  # exterior attack waits until the PAR ends
    reentry: Reentry = Reentry()
    steps: tuple[Step, ...] = ()
    missing: tuple[Step, ...] = ()  # while this order stands, in place of `missing.steps`
    closing: tuple[Step, ...] = ()

    def sounds(self, signal: str) -> bool:
        return signal == self.horn or any(step.signal == signal for step in self.steps)


class ParRules(Part):
    evidence: Literal["tag", "officer"] = "officer"
    calling_order: Literal["inside_first", "division", "arrival"] = "inside_first"
    egress_s: Seconds = 120
    routine_answer_s: Seconds = 300
    routine_interval_s: SecondsOrNone = 1200
    routine_from: Literal["last_par", "arrival", "call"] = "last_par"  # the last two are marks that do not drift
    elapsed_notice_s: SecondsOrNone = None
    confirm_prompt_s: Seconds = 120
    after: tuple[ParCause, ...] = ()
    count: Literal["required", "optional"] = "required"  # optional: "Engine 1 has PAR" is an answer
    position: Demand = "no"  # of a report
    status: Demand = "no"
    steps: tuple[Step, ...] = ()  # of a routine PAR
    closing: tuple[Step, ...] = ()


class Air(Part):
    enabled: bool = True
    cylinder_l: Amount = 1800  # free air in a full cylinder
    full_psi: Amount = 4500
    alarm_psi: Amount = 1500
    rate_l_min: Amount = 80
    amber_s: Seconds = 300  # before the estimated alarm
    warn_s: Seconds = 120


class Rest(Part):
    enabled: bool = True
    cylinders: Count = 1  # rehab is due after this many
    work_s: Seconds = 2400
    rehab_s: Seconds = 600


class Crews(Part):
    two_out: bool = True
    two_out_s: Seconds = 45  # grace
    alone: bool = True
    span_of_control: CountOrNone = 7


class Benchmark(Part):
    label: str
    par: bool = False  # reaching it makes a PAR due


USUAL_BENCHMARKS = {
    "water_on_fire": Benchmark(label="Water on the fire"),
    "primary_search": Benchmark(label="Primary search done"),
    "under_control": Benchmark(label="Under control"),
}


class Words(Part):
    par: str = "PAR"
    division: str = "Division"
    rit: str = "RIT"
    mayday: str = "Mayday"


class Places(Part):
    divisions: tuple[str, ...] = ()
    zones: dict[str, Zone] = {}  # in which each of those starts on the board; one that is left out goes by its name
    tasks: tuple[str, ...] = ()
    modes: tuple[str, ...] = ("Offensive", "Defensive")
    interior: Patterns = ()  # shell-style, in any letter case, such as "division [0-9]*"
    exterior: Patterns = ()  # overrule `interior`, such as "*outside*"
    clear: Patterns = (USUAL,)  # of the hazard zone
    rehab: Patterns = ("*rehab*",)
    defensive: Patterns = ("*defensive*", "defence", "defense", "exterior only", "surround and drown")  # modes

    @model_validator(mode="before")
    @classmethod
    def _exterior_is_clear_unless_told(cls, table: Any) -> Any:
        """Format 1 had no `clear`."""
        if isinstance(table, dict) and "clear" not in table and isinstance(table.get("exterior"), list | tuple):
            return table | {"clear": (USUAL, *(name for name in table["exterior"] if isinstance(name, str)))}
        return table

    def is_interior(self, place: str) -> bool:
        return matches(place, self.interior) and not matches(place, self.exterior)

    def is_clear(self, place: str) -> bool:
        return is_clear(place, self.clear, self.interior, self.exterior)

    def zone_of(self, place: str) -> Zone:
        """Only a default: the officer sees it on the board before it counts."""
        return self.stated_zone(place) or ("outside" if self.is_clear(place) else "hazard")

    def stated_zone(self, place: str) -> Zone | None:
        return next((zone for name, zone in self.zones.items() if as_typed(name) == as_typed(place)), None)

    def starting_zones(self) -> dict[str, Zone]:
        return {place: self.zone_of(place) for place in self.divisions}

    def is_for_rest(self, place: str) -> bool:
        return matches(place, self.rehab) and self.zone_of(place) != "hazard"

    def is_rehab(self, place: str) -> bool:
        return matches(place, self.rehab) and self.is_clear(place)

    def is_defensive(self, mode: str) -> bool:
        """Of a change, such as "defensive to offensive", the end counts."""
        return matches(mode.casefold().rpartition(" to ")[2], self.defensive)


class MaydayField(Part):
    label: str
    fill: str = ""


class Missing(Part):
    name_on_radio: bool = True
    steps: tuple[Step, ...] = ()


class Mayday(Part):
    format: str = "LUNAR"
    fields: tuple[MaydayField, ...] = ()
    steps: tuple[Step, ...] = ()
    closing: tuple[Step, ...] = ()  # once the last mayday has ended


class Policy(Part):
    format: Literal[1, 2, 3] = 1
    name: str
    title: str
    source: str = ""  # the written procedure that the pack follows
    words: Words = Words()
    places: Places = Places()
    par: ParRules = ParRules()
    air: Air = Air()
    rest: Rest = Rest()
    crews: Crews = Crews()
    benchmarks: dict[str, Benchmark] = USUAL_BENCHMARKS
    signals: dict[str, Signal] = {}
    orders: dict[str, OrderKind]
    missing: Missing = Missing()
    mayday: Mayday = Mayday()
    stated: dict[str, str] = {}  # a setting's key, and where the source states it; any other is Parboard's default

    def missing_steps(self, order: OrderKind | None) -> tuple[Step, ...]:
        """A shared step never sounds the signal of an order that does not stand: crews would obey it."""
        if order and order.missing:
            return order.missing

        def is_safe(signal: str) -> bool:
            owners = [kind for kind in self.orders.values() if kind.sounds(signal)]
            return not owners or order in owners

        return tuple(step for step in self.missing.steps if not step.signal or is_safe(step.signal))

    def checklists(self) -> dict[str, tuple[Step, ...]]:
        """Every list of steps, by its key."""
        found = {
            f"orders.{kind}.{part}": getattr(order, part)
            for kind, order in self.orders.items()
            for part in ("steps", "missing", "closing")
        }
        return found | {
            "par.steps": self.par.steps,
            "par.closing": self.par.closing,
            "missing.steps": self.missing.steps,
            "mayday.steps": self.mayday.steps,
            "mayday.closing": self.mayday.closing,
        }
