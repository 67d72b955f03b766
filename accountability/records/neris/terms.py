"""NERIS's own words for things."""

import tomllib
from importlib.resources import files

from accountability.roster.spelling.text import phrases

_SAID = tomllib.loads(files(__package__).joinpath("terms.toml").read_text(encoding="utf-8"))

STATES = phrases(_SAID["states"])
STREET_TYPES = {said: kind for kind, short in _SAID["street_types"].items() for said in [kind.lower(), *phrases(short)]}
INCIDENT_TYPES = {
    group: [f"{group}||{name}" if group else name for name in phrases(names)]
    for group, names in _SAID["incident_types"].items()
}
DIRECTIONS = {
    "n": "NORTH", "s": "SOUTH", "e": "EAST", "w": "WEST",
    "ne": "NORTHEAST", "nw": "NORTHWEST", "se": "SOUTHEAST", "sw": "SOUTHWEST",
}  # fmt: skip
TACTICS = (
    "command_established", "completed_sizeup", "water_on_fire", "primary_search_begin", "primary_search_complete",
    "fire_knocked_down", "fire_under_control", "suppression_complete", "extrication_complete",
)  # fmt: skip
# A procedure's benchmark gives the tactic time of the same name, or else the one listed here.
TACTIC_OF_BENCHMARK = {"primary_search": "primary_search_complete", "under_control": "fire_under_control"}
RESCUES_BY_FIREFIGHTERS = ("RESCUED_BY_FF_RIT", "RESCUED_BY_FIREFIGHTER", "EVAC_ASSISTED_BY_FIREFIGHTER")
RESCUES = (*RESCUES_BY_FIREFIGHTERS, "SELF_EVACUATION", "RESCUED_BY_NONFIREFIGHTER", "NO_RESCUE_NEEDED")
REMOVALS = ("REMOVAL_FROM_STRUCTURE", "DISENTANGLEMENT", "EXTRICATION", "RECOVERY", "OTHER")
CASUALTIES = ("UNINJURED", "INJURED_NONFATAL", "INJURED_FATAL")


def in_words(term: str) -> str:
    """FIRE||STRUCTURE_FIRE is "Fire: structure fire"."""
    return term.replace("||", ": ").replace("_", " ").capitalize().replace("ff rit", "RIT")
