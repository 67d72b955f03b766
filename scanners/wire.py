"""What a node posts to the server, and what the server answers.

Times are seconds on the node's monotonic clock. Unknown fields are ignored, so that either end can be the newer one.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Annotated, Any, NamedTuple, Self

from pydantic import BaseModel, Field, StringConstraints, model_validator

from scanners.tags import canonical_tag

SIGHTINGS_PATH = "/api/v1/sightings"
ENROLLED_PATH = "/api/v1/enrolled"

MAX_BODY_BYTES = 1024 * 1024
MAX_SIGHTINGS = 5000
MAX_RECEIVERS = 64
MAX_NAME_CHARS = 64
MAX_TAG_CHARS = 140
MAX_FAULT_CHARS = 300
MAX_CLOCK_S = 1e11
ROUNDING_S = 0.05  # how far a sender's rounding may put one stamp ahead of a later one

BADGE_RSSI_DBM = -1  # a badge is held against its reader: there is no signal to measure

Name = Annotated[str, StringConstraints(min_length=1, max_length=MAX_NAME_CHARS, pattern=r"^\P{C}+$")]
Words = Annotated[str, StringConstraints(max_length=MAX_FAULT_CHARS, pattern=r"^\P{Cc}*$")]
Seconds = Annotated[float, Field(strict=True, ge=-MAX_CLOCK_S, le=MAX_CLOCK_S, allow_inf_nan=False)]
Count = Annotated[int, Field(strict=True, ge=0, lt=2**63)]
Sender = Annotated[int, Field(strict=True, ge=0, lt=2**32)]

_canonical = lru_cache(maxsize=8192)(canonical_tag)


def possible_rssi(rssi_dbm: float) -> bool:
    return -127 < rssi_dbm < 0


class Sighting(NamedTuple):
    receiver: str
    tag: str
    rssi_dbm: float
    at: float


class Rejected(BaseModel):
    index: int
    why: str


class ReceiverStatus(BaseModel):
    kind: Words = ""
    rate_per_s: float = Field(0.0, ge=0, allow_inf_nan=False, description="Sightings a second, lately")
    fault: Words | None = Field(None, description="Why it is deaf, in words")


class Status(BaseModel):
    """The node as it is at the moment of sending. For people to read; no decision rests on it."""

    version: Words = ""
    backlog: Count = Field(0, description="Batches that wait in the spool")
    dropped: Count = Field(0, description="Sightings that the node has had to give up")
    fault: Words | None = Field(None, description="Trouble with the node itself, such as a full disk")
    receivers: dict[Name, ReceiverStatus] = Field(default_factory=dict, max_length=MAX_RECEIVERS)


class Batch(BaseModel):
    boot: Name = Field(description="Names one run of a node; with `seq`, it makes a retry harmless")
    seq: Count
    now: Seconds | None = Field(description="The clock at this attempt to send; null if that clock is gone (a reboot)")
    at: Seconds | None = Field(None, description="When the batch was closed; `now` by default")
    since: Seconds | None = Field(None, description="Start of the span that the batch covers, which ends at `at`")
    receivers: dict[Name, Annotated[bool, Field(strict=True)]] = Field(
        default_factory=dict, max_length=MAX_RECEIVERS, description="True if it worked through the whole span"
    )
    spans: dict[Name, tuple[Seconds, Seconds]] = Field(
        default_factory=dict,
        max_length=MAX_RECEIVERS,
        description="A receiver's own [since, until], in place of the batch's: proof that it works comes in arrears",
    )
    sightings: list[Any] = Field(
        default_factory=list, max_length=MAX_SIGHTINGS, description="Each is [receiver, tag, rssi, time]"
    )
    senders: list[Sender] = Field(
        default_factory=list,
        max_length=MAX_SIGHTINGS,
        description="For each sighting, a digest of the Bluetooth address that sent it, or 0. Empty if none is known",
    )
    proven: list[Name] = Field(
        default_factory=list,
        max_length=MAX_RECEIVERS,
        description="Receivers that the node calls working only while they hear a reference beacon",
    )
    echo: tuple[Seconds, Seconds] | None = Field(
        None, description="`clock` of the latest answer, and the node's clock when that answer arrived"
    )
    batteries: dict[str, Any] = Field(default_factory=dict, max_length=MAX_SIGHTINGS, description="Millivolts by tag")
    status: Status | None = None

    @model_validator(mode="after")
    def _times_are_in_order(self) -> Self:
        if self.now is None and self.at is None:
            raise ValueError("at: it is required when now is null")
        if self.now is not None and self.closed_at > self.now + ROUNDING_S:
            raise ValueError("at: a batch cannot be closed after it is sent (now)")
        if self.since is not None and self.since > self.closed_at:
            raise ValueError("since: a span cannot start after it ends (at)")
        if not all(since <= until <= self.closed_at for since, until in self.spans.values()):
            raise ValueError("spans: each must start before it ends, and end by the time the batch was closed (at)")
        return self

    @model_validator(mode="after")
    def _senders_match_sightings(self) -> Self:
        if self.senders and len(self.senders) != len(self.sightings):
            raise ValueError("senders: there must be one for each sighting, or none")
        return self

    @property
    def closed_at(self) -> float:
        closed_at = self.now if self.at is None else self.at
        assert closed_at is not None
        return closed_at

    @property
    def _latest(self) -> float:
        return self.closed_at if self.now is None else self.now

    def span(self, receiver: str) -> tuple[float | None, float]:
        """The span that this receiver's health speaks for. Its start is None if the sender gave none."""
        return self.spans.get(receiver, (self.since, self.closed_at))

    def sift(self) -> tuple[list[Sighting], list[Rejected]]:
        """The usable sightings, and why each bad one is bad. One with an impossible RSSI is in neither list."""
        good, rejected = [], []
        latest = self._latest
        for index, raw in enumerate(self.sightings):
            try:
                sighting = _sighting(raw, latest)
            except ValueError as error:
                rejected.append(Rejected(index=index, why=str(error)))
            else:
                if possible_rssi(sighting.rssi_dbm):
                    good.append(sighting)
        return good, rejected

    def senders_of(self, kept: Sequence[Sighting]) -> list[int]:
        """The senders of those of `sift`'s sightings that were kept, which is all of some receivers'."""
        if not self.senders or len(kept) == len(self.sightings):
            return self.senders
        receivers, found = {sighting.receiver for sighting in kept}, []
        for raw, sender in zip(self.sightings, self.senders, strict=True):
            with suppress(ValueError):
                sighting = _sighting(raw, self._latest)
                if sighting.receiver in receivers and possible_rssi(sighting.rssi_dbm):
                    found.append(sender)
        return found

    def battery_mv(self) -> dict[str, int]:
        """The readings that make sense, by canonical tag."""
        readings = {}
        for tag, mv in self.batteries.items():
            if type(mv) is int and 0 < mv <= 0xFFFF and len(tag) <= MAX_TAG_CHARS:
                try:
                    readings[_canonical(tag)] = mv
                except ValueError:
                    continue
        return readings


def _sighting(raw: object, latest: float) -> Sighting:
    # By hand, since a model for each of ten thousand sightings a second would cost more than storing them.
    if not isinstance(raw, list | tuple) or len(raw) != 4:
        raise ValueError("a sighting is [receiver, tag, rssi, time]")
    receiver, tag, rssi_dbm, at = raw
    if type(receiver) is not str or not 0 < len(receiver) <= MAX_NAME_CHARS or not receiver.isprintable():
        raise ValueError(f"receiver: it must be text of 1 to {MAX_NAME_CHARS} characters")
    if type(tag) is not str or len(tag) > MAX_TAG_CHARS:
        raise ValueError(f"tag: it must be text of at most {MAX_TAG_CHARS} characters")
    if type(rssi_dbm) not in (int, float) or rssi_dbm != rssi_dbm:
        raise ValueError("rssi: it must be a number")
    if type(at) not in (int, float) or not -MAX_CLOCK_S <= at <= MAX_CLOCK_S:
        raise ValueError("time: it must be a number of seconds on the node's clock")
    if at > latest + ROUNDING_S:
        raise ValueError("time: it is later than the batch was sent")
    try:
        return Sighting(receiver, _canonical(tag), rssi_dbm, min(at, latest))
    except ValueError as error:
        raise ValueError(f"tag: {error}") from None


class Answer(BaseModel):
    rejected: list[Rejected] = Field(default_factory=list, description="Sightings left out; the rest are stored")
    clock: Seconds | None = Field(None, description="The server's clock, for the node to echo")
    enrolled: str | None = Field(None, description="Version of the enrolled addresses; fetch them when it changes")
    term: int | None = Field(None, description="Rises at each takeover. When it changes, send the last minute again")
    standbys: list[str] = Field(default_factory=list, description="Where to look for the server if this one is lost")


class Enrolled(BaseModel):
    """The fixed-address tags that a node may forward."""

    version: str
    addresses: list[str]
