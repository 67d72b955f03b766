"""Neighbours' companies, saved from a board so that next time they arrive in one touch."""

from accountability.roster.models import Agency, Company, editing
from accountability.roster.spelling.text import tidy, words
from accountability.roster.spelling.units import canonical_unit


def remember_company(name: str, agency_name: str) -> Company:
    """Raises ValueError for a name that cannot be used."""
    agency_name = tidy(agency_name)
    with editing():
        agency = next((each for each in Agency.objects.all() if words(each.name) == words(agency_name)), None)
        if agency is None and words(agency_name):
            agency = Agency.objects.create(name=agency_name)
        for spelling in (name, f"{agency_name} {name}"):
            unit = canonical_unit(spelling)
            company, _ = Company.objects.get_or_create(unit=unit, defaults={"agency": agency, "mutual_aid": True})
            if company.agency == agency:
                return company
        raise ValueError(f"another agency's company is named {unit}: give this one's agency")
