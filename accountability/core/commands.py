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
from pydantic.json_schema import SkipJsonSchema

from accountability.core.directory import MemberRole, Person, Qualification
from accountability.core.errors import Malformed
from policies.schema import Zone
from scanners.tags import canonical_tag

Place = Literal["unknown", "inside", "door", "outside"]
ReceiverRole = Literal["inside", "outside", "zone", "command_post"]
Progress = Literal["found", "on_air", "moving"]
OfficerPost = Literal["operations", "safety"]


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
Ago = Annotated[Number, Field(ge=0, le=86_400)]
Phrases = Annotated[tuple[Name, ...], Field(max_length=20)]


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
    seen: Annotated[StrictInt, Field(ge=0)] | None = None  # the `seq` of the sender's board
    history: Name | None = None  # and its `history`
    sender: Name | None = None  # the tablet, which has always seen its own taps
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


OF_THE_TAP = frozenset(Command.model_fields)  # these say how a command was sent, and not what it is


class AboutACrew(Command):
    """The crew is a company, some of its members, or members of any companies."""

    unit: Name | None = None
    agency: Name | None = None  # of the company, where two have one name
    members: Names | None = None

    @model_validator(mode="after")
    def _names_a_crew(self) -> Self:
        if self.unit is None and self.members is None:
            raise ValueError("unit: Field required")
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
    ids: Names = ()  # for those, where the sender must be able to speak of them before it has an answer
    agency: Name | None = None
    replaces: Name | None = None  # someone listed who turns out not to be riding
    zone: Zone | None = None
    new: StrictBool = False  # a crew that is formed now, and must not join another of its name
    # The server fills these three in.
    riding_list: SkipJsonSchema[StrictBool] = False  # `members` is the roster's list, some of whom may be here already
    called: SkipJsonSchema[Name | None] = None  # the company's name in its own agency
    displaces: SkipJsonSchema[StrictBool] = False  # a neighbour's company on scene has this one's name

    @model_validator(mode="after")
    def _names_someone(self) -> Self:
        if self.unit is None and (not self.members or self.count or self.replaces):
            raise ValueError("unit: it may be left out only for `members` who come on their own")
        return self


class Assign(AboutACrew):
    division: Name
    zone: Zone | None = None
    task: Name | None = None
    rescue: StrictBool = False
    rest: StrictBool = False
    since_s: Ago = 0
    by_number: StrictBool = False  # the radio said how many go, and not who
    clear: StrictBool | None = None
    building: Name | None = None
    count: Count | None = None
    on_air: StrictBool = True
    fresh_air: StrictBool = False

    @model_validator(mode="after")
    def _is_of_one_form(self) -> Self:
        if self.zone is None and self.task is None:
            raise ValueError("task: Field required")
        if self.zone is None and (self.rest or self.since_s or self.by_number or self.unit is None):
            raise ValueError("zone: it must be given with rest, since_s or by_number, and with no unit")
        if self.zone == "hazard" and self.rest:
            raise ValueError("rest: nobody rests in the hazard zone")
        return self


class Pump(Command):
    unit: Name | None = None
    member: Name | None = None  # the unit's driver, unless this says otherwise
    on: StrictBool = True

    @model_validator(mode="after")
    def _names_someone(self) -> Self:
        if self.unit is None and self.member is None:
            raise ValueError("give unit or member")
        return self


class Move(Command):
    member: Name | None = None
    members: Annotated[Names, Field(min_length=1)] | None = None
    unit: Name
    new: StrictBool = False
    either = (("member", "members"),)


class Identify(Command):
    member: Name
    name: Name
    role: MemberRole | None = None
    unit: Name | None = None


class Qualify(Command):
    member: Name
    qualification: Qualification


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
    leave: StrictBool | None = None  # whether a withdrawal brings crews outside
    given_by: Literal["command", "officer", "anyone"] = "command"
    building: Name | None = None


class Muster(Command):
    place: Name


class CallPar(Command):
    divisions: Names | None = None


class Condition(Fields):
    """What a crew can say of itself that the board acts on."""

    trouble: StrictBool = False  # it needs help, or doubts its count
    injury: StrictBool = False
    low_air: StrictBool = False


class Report(AboutACrew, Condition):
    zone: Zone | None = None
    count: Count | None = None
    position: Text | None = None
    clear: StrictBool | None = None
    status: Text | None = None
    supervisor: StrictBool = False  # the answer is a supervisor's, and not the crew's own officer's


class DivisionReport(Command, Condition):
    division: Name
    zone: Zone | None = None
    count: Count | None = None
    position: Text | None = None
    status: Text | None = None


class HeardFrom(Command, Condition):
    """A message with no head count. With no crew, it is command's own."""

    unit: Name | None = None
    members: Names | None = None
    conditions: Phrases = ()
    needs: Phrases = ()
    victims: Count = 0


class MeetNeed(Command):
    need: Name


class UnitOutside(Command):
    unit: Name
    position: Text | None = None


class Confirm(Command):
    member: Name


class CheckIn(Command):
    member: Name | None = None
    tag: Tag | None = None
    unverified: StrictBool = False  # nobody has said that whoever holds the badge is its owner
    either = (("member", "tag"),)


class Missing(Command):
    member: Name


class SetPlace(Command):
    member: Name
    place: Place


class Mayday(Command):
    member: Name | None = None
    alias: Name | None = None  # another name for it, by which the sender can speak of it before it has an answer


class UpdateMayday(Command):
    mayday: Name
    member: Name | None = None
    details: Annotated[dict[Name, Text], Field(max_length=20)] = {}
    division: Name | None = None  # where the caller is
    progress: Progress | None = None


class DeployRit(AboutACrew):
    mayday: Name
    division: Name | None = None
    count: Count | None = None


class RecallRit(Command):
    unit: Name


class ResolveMayday(Command):
    member: Name
    outcome: Text
    out: StrictBool | None = None
    false_alarm: StrictBool = False  # or a repeat of another call

    @model_validator(mode="after")
    def _says_one_thing(self) -> Self:
        if self.out and self.false_alarm:
            raise ValueError("a false alarm brings nobody out: give either out or false_alarm")
        return self


class ChangeCylinder(Command):
    member: Name | None = None
    unit: Name | None = None
    members: Names | None = None

    @model_validator(mode="after")
    def _names_a_member_or_a_crew(self) -> Self:
        names_a_crew = self.unit is not None or (self.members is not None and self.member is None)
        if names_a_crew == (self.member is not None):
            raise ValueError("give either member or unit")
        return self


class ReadGauge(ChangeCylinder):
    pressure_psi: Annotated[Number, Field(ge=0, le=10_000)] | None = None
    pressure_bar: Annotated[Number, Field(ge=0, le=700)] | None = None
    either = (("pressure_psi", "pressure_bar"),)


class ReachBenchmark(Command):
    name: Name
    division: Name | None = None


class DeclareRescue(Command):
    on: StrictBool = True


class TimeOfCall(Command):
    ago_s: Ago


class FirstArrival(Command):
    ago_s: Ago


class AttachCall(Command):
    call_number: Name | None = None
    nature: Name | None = None
    address: Text | None = None
    called_at: Number | None = None  # in seconds since the epoch


class Complete(Command):
    pass


class ClosePar(Command):
    reason: Text


class AllowReentry(Command):
    mode: Name | None = None
    defensive: StrictBool | None = None
    plan: Text | None = None
    building: Name | None = None


class Tick(Command):
    step: Name
    # The server fills these in, from the checklist on the board.
    checklist: SkipJsonSchema[str] = ""
    role: SkipJsonSchema[str] = ""
    text: SkipJsonSchema[str] = ""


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
    members: Names | None = None  # the crews that answer to this supervisor, wherever they are


class TransferCommand(Command):
    to: Name
    member: Name | None = None


class Appoint(Command):
    post: OfficerPost
    member: Name


class Strategy(Command):
    mode: Name
    defensive: StrictBool | None = None


class Note(Command):
    text: Text


class Undo(Command):
    entry: StrictInt


class Close(Command):
    pass


class Together(Command):
    """Several commands that are one tap."""

    commands: Annotated[tuple[dict[str, Any], ...], Field(min_length=1, max_length=200)]

    def parts(self) -> list[Command]:
        parts = [parse_command(each) for each in self.commands]
        for part in parts:
            if isinstance(part, Together | Undo | Close):
                raise Malformed("together: it cannot hold `together`, `undo` or `close`")
            if misplaced := sorted(part.model_fields_set & OF_THE_TAP):
                raise Malformed(f"together: {misplaced[0]}: it belongs to the whole, and not to one of the commands")
        return parts


COMMANDS: dict[str, type[Command]] = {
    "receiver": PlaceReceiver, "remove_receiver": RemoveReceiver,
    "arrive": Arrive, "assign": Assign, "move": Move, "identify": Identify, "dismiss": Dismiss, "release": Release,
    "issue_tag": IssueTag, "tag_lost": TagLost, "transport": Transport, "muster": Muster, "recall_rit": RecallRit,
    "air": ReadGauge, "cylinder": ChangeCylinder, "benchmark": ReachBenchmark, "declare_rescue": DeclareRescue,
    "time_of_call": TimeOfCall, "first_arrival": FirstArrival, "call": AttachCall,
    "pump": Pump, "qualify": Qualify, "heard_from": HeardFrom, "meet_need": MeetNeed, "appoint": Appoint,
    "order": GiveOrder, "par": CallPar, "complete": Complete, "close_par": ClosePar, "allow_reentry": AllowReentry,
    "report": Report, "division_report": DivisionReport, "unit_outside": UnitOutside,
    "confirm": Confirm, "check_in": CheckIn, "missing": Missing, "place": SetPlace,
    "mayday": Mayday, "update_mayday": UpdateMayday, "deploy_rit": DeployRit, "resolve_mayday": ResolveMayday,
    "tick": Tick, "choose_horn": ChooseHorn, "signal": SoundSignal, "hazard": Hazard, "acknowledge": Acknowledge,
    "supervise": Supervise, "transfer_command": TransferCommand, "strategy": Strategy, "note": Note,
    "undo": Undo, "close": Close, "together": Together,
}  # fmt: skip
_NAMES = {kind: name for name, kind in COMMANDS.items()}


def to_json(command: Command) -> dict[str, Any]:
    """What was asked for and when, without how it was sent."""
    fields = command.model_dump(mode="json", exclude_unset=True, exclude=set(OF_THE_TAP - {"made_at"}))
    return {"do": _NAMES[type(command)], **fields}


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
