"""What people may tell an incident. docs/commands.md describes each."""

from difflib import get_close_matches
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StrictBool,
    StrictInt,
    ValidationError,
    model_validator,
)

from accountability.core.directory import MemberRole, Person, Qualification
from accountability.core.errors import Malformed
from scanners.tags import canonical_tag

Place = Literal["unknown", "inside", "door", "outside"]
ReceiverRole = Literal["inside", "outside", "zone", "command_post"]


def _one_line(text: str) -> str:
    line = " ".join(text.split())
    if not line:
        raise ValueError("must not be blank")
    if any(char < " " or "\ud800" <= char <= "\udfff" for char in line):
        raise ValueError("must not hold control characters")
    return line


def _whole(number: object) -> object:
    """Some languages write every JSON number with a point."""
    return int(number) if isinstance(number, float) and number.is_integer() else number


Name = Annotated[str, Field(max_length=160), AfterValidator(_one_line)]
Text = Annotated[str, Field(max_length=1000), AfterValidator(_one_line)]
Tag = Annotated[str, Field(max_length=160), AfterValidator(canonical_tag)]
Names = Annotated[tuple[Name, ...], Field(max_length=500)]
Count = Annotated[StrictInt, Field(ge=0, le=500), BeforeValidator(_whole)]
Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]


class Fields(BaseModel):
    # A misspelt field is refused, since ignoring `division` for `divisions` would change who is called.
    model_config = ConfigDict(extra="forbid", frozen=True)


class NewMember(Fields):
    id: Name
    name: Name
    role: MemberRole = "firefighter"
    tags: Annotated[tuple[Tag, ...], Field(max_length=16)] = ()
    qualification: Qualification = "interior"

    def person(self) -> Person:
        return Person(**self.model_dump() | {"tags": tuple(dict.fromkeys(self.tags))})


class Command(Fields):
    if_par: StrictInt | None = None  # the PAR that the sender was looking at; 0 for none
    made_at: Number | None = None
    ask: StrictBool = False

    either: ClassVar[tuple[tuple[str, str], ...]] = ()  # pairs of fields of which exactly one is given

    @model_validator(mode="after")
    def _names_one(self) -> Self:
        for one, other in self.either:
            if (getattr(self, one) is None) == (getattr(self, other) is None):
                raise ValueError(f"give either {one} or {other}")
        return self


class PlaceReceiver(Command):
    id: Name
    role: ReceiverRole
    post: Name
    calibration: dict[str, Any] | None = None


class RemoveReceiver(Command):
    id: Name


class Arrive(Command):
    unit: Name | None = None
    members: Annotated[tuple[NewMember, ...], Field(max_length=500)] | None = None
    count: Count | None = None  # people whose names come later
    agency: Name | None = None
    replaces: Name | None = None  # someone listed who turns out not to be riding

    @model_validator(mode="after")
    def _names_someone(self) -> Self:
        if self.unit is None and (not self.members or self.count or self.replaces):
            raise ValueError("unit: it may be left out only for `members` who come on their own")
        return self


class Assign(Command):
    unit: Name
    division: Name
    task: Name
    rescue: StrictBool = False
    members: Names | None = None
    clear: StrictBool | None = None
    building: Name | None = None
    count: Count | None = None
    on_air: StrictBool = True
    fresh_air: StrictBool = False


class Move(Command):
    member: Name | None = None
    members: Annotated[Names, Field(min_length=1)] | None = None
    unit: Name
    either = (("member", "members"),)


class Identify(Command):
    member: Name
    name: Name
    role: MemberRole | None = None
    unit: Name | None = None


class Dismiss(Command):
    member: Name


class Release(Command):
    unit: Name | None = None
    member: Name | None = None
    count: Count | None = None
    either = (("unit", "member"),)


class Transport(Command):
    member: Name
    to: Name = "hospital"


class IssueTag(Command):
    member: Name
    tag: Tag


class TagLost(Command):
    member: Name
    tag: Tag


class GiveOrder(Command):
    kind: Name
    divisions: Names | None = None
    at_risk: Names | None = None
    report_to: Name | None = None
    leave: StrictBool | None = None  # whether `report_to` is outside, where its name does not tell
    given_by: Literal["command", "officer", "anyone"] = "command"
    building: Name | None = None


class Muster(Command):
    place: Name


class CallPar(Command):
    divisions: Names | None = None


class Report(Command):
    unit: Name
    count: Count | None = None
    position: Text | None = None
    clear: StrictBool | None = None
    status: Text | None = None
    members: Names | None = None  # the part of the crew that the officer answers for


class DivisionReport(Command):
    division: Name
    count: Count | None = None
    status: Text | None = None


class UnitOutside(Command):
    unit: Name
    position: Text | None = None


class Confirm(Command):
    member: Name


class CheckIn(Command):
    member: Name | None = None
    tag: Tag | None = None
    either = (("member", "tag"),)


class Missing(Command):
    member: Name


class SetPlace(Command):
    member: Name
    place: Place


class Mayday(Command):
    member: Name | None = None


class UpdateMayday(Command):
    mayday: Name
    member: Name | None = None
    details: Annotated[dict[Name, Text], Field(max_length=20)] = {}


class DeployRit(Command):
    mayday: Name
    unit: Name
    members: Names | None = None
    count: Count | None = None


class RecallRit(Command):
    unit: Name


class ResolveMayday(Command):
    member: Name
    outcome: Text
    out: StrictBool | None = None


class ChangeCylinder(Command):
    member: Name | None = None
    unit: Name | None = None
    members: Names | None = None
    either: ClassVar[tuple[tuple[str, str], ...]] = (("member", "unit"),)


class ReadGauge(ChangeCylinder):
    pressure_psi: Annotated[Number, Field(ge=0, le=10_000)] | None = None
    pressure_bar: Annotated[Number, Field(ge=0, le=700)] | None = None
    either = (("member", "unit"), ("pressure_psi", "pressure_bar"))


class ReachBenchmark(Command):
    name: Name


class DeclareRescue(Command):
    on: StrictBool = True


class TimeOfCall(Command):
    ago_s: Annotated[Number, Field(ge=0, le=86_400)]


class Complete(Command):
    pass


class ClosePar(Command):
    reason: Text


class AllowReentry(Command):
    mode: Name | None = None
    plan: Text | None = None
    building: Name | None = None


class Tick(Command):
    step: Name


class ChooseHorn(Command):
    unit: Name


class SoundSignal(Command):
    signal: Name | None  # null stops the timer


class Hazard(Command):
    text: Text
    reporter: Name | None = None


class Acknowledge(Command):
    notice: Name


class Supervise(Command):
    division: Name
    member: Name


class TransferCommand(Command):
    to: Name


class Strategy(Command):
    mode: Name


class Note(Command):
    text: Text


class Undo(Command):
    entry: StrictInt


class Close(Command):
    pass


COMMANDS: dict[str, type[Command]] = {
    "receiver": PlaceReceiver, "remove_receiver": RemoveReceiver,
    "arrive": Arrive, "assign": Assign, "move": Move, "identify": Identify, "dismiss": Dismiss, "release": Release,
    "issue_tag": IssueTag, "tag_lost": TagLost, "transport": Transport, "muster": Muster, "recall_rit": RecallRit,
    "air": ReadGauge, "cylinder": ChangeCylinder, "benchmark": ReachBenchmark, "declare_rescue": DeclareRescue,
    "time_of_call": TimeOfCall,
    "order": GiveOrder, "par": CallPar, "complete": Complete, "close_par": ClosePar, "allow_reentry": AllowReentry,
    "report": Report, "division_report": DivisionReport, "unit_outside": UnitOutside,
    "confirm": Confirm, "check_in": CheckIn, "missing": Missing, "place": SetPlace,
    "mayday": Mayday, "update_mayday": UpdateMayday, "deploy_rit": DeployRit, "resolve_mayday": ResolveMayday,
    "tick": Tick, "choose_horn": ChooseHorn, "signal": SoundSignal, "hazard": Hazard, "acknowledge": Acknowledge,
    "supervise": Supervise, "transfer_command": TransferCommand, "strategy": Strategy, "note": Note,
    "undo": Undo, "close": Close,
}  # fmt: skip


def name_faults(error: ValidationError) -> str:
    """Each field at fault, with what is wrong with it."""
    faults = []
    for fault in error.errors(include_url=False)[:5]:
        field = ".".join(str(part)[:40] for part in fault["loc"])
        why = "is not a field" if fault["type"] == "extra_forbidden" else fault["msg"].removeprefix("Value error, ")
        faults.append(f"{field}: {why}" if field else why)
    return "; ".join(faults)


def parse_command(payload: object) -> Command:
    if not isinstance(payload, dict) or not isinstance(name := payload.get("do"), str):
        raise Malformed("A command is a JSON object whose `do` names it.")
    if name not in COMMANDS:
        hint = "".join(f" Did you mean {near!r}?" for near in get_close_matches(name[:40], COMMANDS, 1))
        raise Malformed(f"do: no command is named {name[:40]!r}.{hint}")
    try:
        return COMMANDS[name].model_validate({key: payload[key] for key in payload if key not in ("do", "key")})
    except ValidationError as error:
        raise Malformed(f"{name}: {name_faults(error)}") from None
