"""What the computers of one home say to each other. Both run the same release, so none of it is public."""

from datetime import datetime
from functools import cache
from hashlib import sha256
from typing import Literal, TypeVar

from django.core import signing
from django.db.migrations.loader import MigrationLoader
from pydantic import AwareDatetime, BaseModel, Field, ValidationError

from accountability.errors import TurnedAway

PREFIX = "/api/v1/standby"
M = TypeVar("M", bound=BaseModel)


class Forged(TurnedAway):
    status = 401


class Address(BaseModel):
    """How the sender listens. It may not know at which of its addresses the other reaches it."""

    scheme: Literal["http", "https"] = "http"
    port: int = Field(0, ge=0, le=65535)
    url: str = Field("", max_length=270, pattern=r"^(https?://[A-Za-z0-9_.:\[\]-]+)?$")  # from PARBOARD_URL


class Poll(BaseModel):
    schema_digest: str
    address: Address
    position: tuple[int, int] | None  # None from a standby whose database PostgreSQL keeps in step
    held_at: float = Field(allow_inf_nan=False)
    files_digest: str


class Held(BaseModel):
    """Where each open incident's journal ended. A closed one with an id up to `last_id` was held whole."""

    last_id: int = 0
    seqs: dict[int, int] = {}
    fork: str = ""  # random, for the takeover or restore that began with this much

    @classmethod
    def by_all(cls, several: list["Held"]) -> "Held":
        last_id, seqs = min((held.last_id for held in several), default=0), dict[int, int]()
        for held in several:
            seqs |= {id: min(seq, seqs.get(id, seq)) for id, seq in held.seqs.items() if id <= last_id}
        return cls(last_id=last_id, seqs=seqs)


class Greeting(BaseModel):
    """The latest term that the sender knows of."""

    number: int
    began_at: AwareDatetime
    by: str
    forks: list[Held]  # each takeover and restore that its server's database has come through
    address: Address

    @property
    def rank(self) -> tuple[int, datetime]:
        return self.number, self.began_at


class StrandedEntry(BaseModel):
    hash: str
    incident_id: int
    incident: str
    seq: int
    wall: AwareDatetime
    by: str
    words: str
    line: str
    gravity: int  # a `stranded.Gravity`


class Strays(BaseModel):
    """Stranded entries. The name is part of the protocol: it salts the signature."""

    entries: list[StrandedEntry]


class Signed(BaseModel):
    """By the home's secret key. An old server has no token of the new one's, but they share that."""

    signed: str

    @classmethod
    def of(cls, message: BaseModel) -> "Signed":
        return cls(signed=signing.dumps(message.model_dump(mode="json"), salt=_salt(type(message)), compress=True))

    def open(self, shape: type[M]) -> M:
        try:
            return shape.model_validate(signing.loads(self.signed, salt=_salt(shape)))
        except (signing.BadSignature, ValidationError):
            raise Forged("That was not signed by a computer of this home.") from None


def _salt(shape: type) -> str:
    return f"parboard standby 1 {shape.__name__}"


@cache
def schema_digest() -> str:
    return sha256(repr(sorted(MigrationLoader(None).disk_migrations)).encode()).hexdigest()[:16]
