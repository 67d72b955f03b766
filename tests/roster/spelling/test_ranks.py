import pytest

from accountability.roster.spelling.ranks import role_of

RANKS = {
    "firefighter": [
        "FF",
        "F/F",
        "Fire Fighter II",
        "FF2",
        "FF/PM",
        "FF-EMT",
        "Probationary Firefighter",
        "Chief's Aide",
    ],
    "driver": ["ENG", "Engineer", "Driver/Operator", "D/O", "Chauffeur", "Fire Apparatus Operator", "FF/Driver"],
    "officer": ["CAPT.", "Cpt", "Lt", "1st Lieutenant", "Acting Captain", "Captain/Paramedic", "Company Officer"],
    "chief": [
        "BC",
        "B/C",
        "Batt. Chief",
        "Deputy Chief",
        "Asst Chief",
        "Fire Chief",
        "Division Chief",
        "Chief Officer",
    ],
    "safety_officer": ["Safety Officer", "safety_officer", "ISO", "Incident Safety Officer", "Captain / Safety"],
    "investigator": ["Investigator", "Arson Investigator", "Fire Marshal", "Deputy Fire Marshal", "Lt/Investigator"],
}
MORE = {
    "firefighter": "Battalion Aide|Battalion Chief's Aide|Engine Co. Firefighter|Chief Cadet|Ex-Captain"
    "|Life Member|Junior|Chaplain|Treasurer|Driver Trainee|Firefighter (Development)|Pompier|Firefighter 1st Class"
    "|FF (D)|Captain's Aide|Chief's Assistant|Junior Chief|Officer in Training|Eng Co Firefighter|Safety Educator"
    "|Firefighter (non-driver)",
    "driver": "Driver, Firefighter|Chief's Driver|Battalion Chief Driver|Fire Driver 1.0",
    "officer": "Captain, Driver, EMT|Lt/Driver|Captain, Battalion 1|Watch Manager B|T/CM|Sub Officer"
    "|Fleet Officer|Capitaine|SSO|Brigade Captain",
    "chief": "Chief, Driver|Deputy; EMT|Platoon Chief|Station Manager|Chief Fire Officer|2nd Asst. Chief|A/DC"
    "|Deputy Group Officer|Superintendent|Chef de division",
}
RANKS = {role: ranks + MORE[role].split("|") if role in MORE else ranks for role, ranks in RANKS.items()}


@pytest.mark.parametrize("role", RANKS)
def test_ranks_abbreviated_or_spelled_out_give_their_role(role):
    assert {rank: role_of(rank) for rank in RANKS[role]} == dict.fromkeys(RANKS[role], role)


@pytest.mark.parametrize("rank", ["Captian", "Handkerchief", "Not Captain", "Senior", "3", "Chief of Police"])
def test_an_unknown_rank_is_never_guessed(rank):
    with pytest.raises(ValueError, match="not one that Parboard knows"):
        role_of(rank)


@pytest.mark.parametrize(
    "rank",
    [
        "Sgt",
        "FM",
        "SO",
        "Public Safety",
        "FC",
        "Lt Driver",
        "Aide, Battalion Chief",
        "Chief Paramedic",
        "Chief - Driver",
        "Battalion Technician",
        "Chief Engineer",
    ],
)
def test_a_rank_with_two_meanings_is_refused(rank):
    with pytest.raises(ValueError, match="may mean"):
        role_of(rank)


@pytest.mark.parametrize(
    ("title", "role"),
    [
        ("Fire Captain Suppression", "officer"),
        ("Fire Lieutenant Prevention", "officer"),
        ("Fire Apparatus Drvr Suppression", "driver"),
        ("Firefighter/EMT Suppression", "firefighter"),
        ("District Fire Chief Suppression", "chief"),
    ],
)
def test_a_title_that_a_payroll_has_cut_short_keeps_its_role(title, role):
    last_word = title.rindex(" ") + 1
    assert {role_of(title[:width]) for width in range(last_word + 4, len(title))} == {role}
