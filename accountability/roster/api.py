"""What a board needs of the roster."""

from django.http import HttpRequest
from ninja import Query, Router, Schema
from ninja.errors import HttpError
from pydantic import Field

from accountability.access.guards import allow
from accountability.access.roles import Role
from accountability.core.directory import MemberRole, Qualification
from accountability.roster.models import Agency, Tag
from accountability.roster.mutual_aid import remember_company
from accountability.roster.pages.fields import sentence
from accountability.roster.pages.weight import searches_everyone
from accountability.roster.riding import Rider, Riding
from accountability.roster.search import find_members

router = Router(tags=["roster"])


class RosterMember(Schema):
    id: str
    name: str
    role: MemberRole
    qualification: Qualification
    tags: list[str]
    rank: str
    unit: str | None = Field(description="The unit that the member rides now")
    seat: str


class RosterCompany(Schema):
    unit: str
    agency: str
    mutual_aid: bool
    members: list[RosterMember]


class MutualAidCompany(Schema):
    unit: str = Field(max_length=80)
    agency: str = Field("", max_length=80)


class RosterCompanies(Schema):
    shift: str = Field(description="The shift on duty; empty when every shift rides")
    companies: list[RosterCompany]


class RosterMembers(Schema):
    total: int
    members: list[RosterMember]


class MemberSearch(Schema):
    q: str = Field("", max_length=200, description="Part of a name, id or rank, or a unit")
    limit: int = Field(50, ge=1, le=50_000)


class SpareTag(Schema):
    tag: str
    label: str


class SpareTags(Schema):
    tags: list[SpareTag]


@router.get("/roster/companies", auth=allow(Role.COMMAND), summary="Every company, with who rides it now")
@searches_everyone
def companies(request: HttpRequest) -> RosterCompanies:
    riding = Riding()
    agencies = dict(Agency.objects.values_list("pk", "name"))
    listed = [
        RosterCompany(
            unit=each.company.unit,
            agency=agencies.get(each.company.agency_id or 0, ""),
            mutual_aid=each.company.mutual_aid,
            members=[_member(rider) for rider in each.riders],
        )
        for each in riding.lists.values()
    ]
    return RosterCompanies(shift=riding.day.shift, companies=listed)


@router.post("/roster/companies", auth=allow(Role.COMMAND), summary="Remember a mutual-aid company")
def add_company(request: HttpRequest, company: MutualAidCompany) -> MutualAidCompany:
    """Sent again, it changes nothing. If another company has that name, the agency's is put before it."""
    try:
        saved = remember_company(company.unit, company.agency)
    except ValueError as error:
        raise HttpError(422, sentence(error)) from None
    return MutualAidCompany(unit=saved.unit, agency=saved.agency.name if saved.agency else "")


@router.get("/roster/members", auth=allow(Role.COMMAND), summary="Find members, on duty or not")
@searches_everyone
def members(request: HttpRequest, search: Query[MemberSearch]) -> RosterMembers:
    found = find_members(Riding(), search.q)
    return RosterMembers(total=len(found), members=[_member(rider) for rider in found[: search.limit]])


@router.get("/roster/spare-tags", auth=allow(Role.COMMAND), summary="The tags that belong to no member or seat")
@searches_everyone
def spare_tags(request: HttpRequest) -> SpareTags:
    spares = Tag.objects.filter(member=None, company=None).order_by("label", "identifier")
    return SpareTags(tags=[SpareTag(tag=tag.identifier, label=tag.label) for tag in spares])


def _member(rider: Rider) -> RosterMember:
    unit = rider.company.unit if rider.company else None
    return RosterMember(**rider.person.model_dump(), rank=rider.member.rank, unit=unit, seat=rider.seat)
