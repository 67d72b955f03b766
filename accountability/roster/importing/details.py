"""One member's details, brought into line with the file. What the file does not say is left alone."""

from accountability.roster.models import Agency, Company, Member
from accountability.roster.reading.result import Listed
from accountability.roster.spelling.names import same_name
from accountability.roster.spelling.qualifications import after_new_rank
from accountability.roster.spelling.text import words


def update_member(member: Member, listed: Listed, company: Company | None, agency: Agency | None) -> list[str]:
    """Alters the instance without saving it, and says in words what changed."""
    changes = []
    for name, new in _wanted(member, listed, company, agency).items():
        if new != (old := getattr(member, name)):
            setattr(member, name, new)
            changes.append(f"{name} {old or 'none'} → {new or 'none'}")
    if not member.pk:
        changes = [_described(member)]
    return changes


def _wanted(member: Member, listed: Listed, company: Company | None, agency: Agency | None) -> dict[str, object]:
    # A file in capitals, or without accents, does not spoil a name that is already right.
    plainer = listed.name.isupper() or listed.name.islower() or (listed.name.isascii() and not member.name.isascii())
    said = {
        "name": None if plainer and same_name(member.name, listed.name) else listed.name,
        "rank": listed.role and listed.rank,
        "role": listed.role,
        "qualification": listed.qualification or _qualification_by_rank(member, listed),
        "seat": listed.seat,
        "shift": listed.shift,
    }
    wanted: dict[str, object] = {name: value for name, value in said.items() if value is not None}
    if listed.unit is not None:
        wanted["company"] = company
        if listed.seat is None and company != member.company:
            wanted["seat"] = ""  # or the member would take over that seat's tag on the new apparatus
    if listed.agency is not None:
        wanted["agency"] = agency
    return wanted


def _qualification_by_rank(member: Member, listed: Listed) -> str | None:
    if not (listed.rank and listed.role):
        return None
    return after_new_rank(member.qualification, (member.rank, member.role), (listed.rank, listed.role))


def _described(member: Member) -> str:
    role = member.role.replace("_", " ")
    rank = role if words(member.rank) in ("", role) else f"{member.rank} ({role})"
    limit = member.qualification != "interior" and member.get_qualification_display().lower()
    parts = [rank, limit, member.company, member.seat, member.shift and f"shift {member.shift}", member.agency]
    return ", ".join(str(part) for part in parts if part)
