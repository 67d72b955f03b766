"""What `policy check` finds in a pack that loads."""

from pathlib import Path

import pytest

from policies.advice import advise, find_slips
from policies.errors import MistakenPack, PolicyError
from policies.loader import SHIPPED, load_policy, survey
from policies.outline import signal_in_words
from policies.reader import parse_policy

GENERAL = (SHIPPED / "general.toml").read_text(encoding="utf-8")
ANNOUNCE = "orders.evacuation.steps[1].say"


def edited(old, new):
    assert old in GENERAL
    return parse_policy(Path("ours.toml"), GENERAL.replace(old, new, 1))


@pytest.mark.parametrize(
    ("old", "new", "key", "why"),
    [
        ("egress_s = 120", "egress_s = 2", "par.egress_s", "For 2 minutes, write 120."),
        ("egress_s = 120", "egress_s = 12000", "par.egress_s", "too long"),
        ("interval_s = 1200", "interval_s = 20", "par.routine_interval_s", "write 1200"),
        ('notice_s = "none"', "notice_s = 10", "par.elapsed_notice_s", "write 600"),
        ("rehab_s = 600", "rehab_s = 20", "rest.rehab_s", "write 1200"),
        ("cylinder_l = 1800", "cylinder_l = 6.8", "air.cylinder_l", "free air"),
        ("alarm_psi = 1500", "alarm_psi = 55", "air.alarm_psi", "in psi"),
        ("amber_s = 300", "amber_s = 1000", "air.amber_s", "start amber"),
        ("at {address},", "at [address],", ANNOUNCE, "like {address}"),
        ("at {address},", "at <Report to>,", ANNOUNCE, "like {report_to}"),
        ("at {address},", "at (address),", ANNOUNCE, "like {address}"),
        ("at {address},", "at _____,", ANNOUNCE, "in braces"),
        ("at {address},", "with {name},", ANNOUNCE, "not known when this is shown"),
        ("at {address},", "by {plan},", ANNOUNCE, "not known when this is shown"),
        ("complete at {address}", "complete for {unit}", "orders.evacuation.closing[1].say", "not known"),
        ("{divisions}, stand by", "{report_to}, stand by", "par.steps[1].say", "not known"),
        ("{name} of {unit}", "{card.Name}", "missing.steps[1].say", "not known"),
        ('fill = "{unit}"', 'fill = "{card}"', "mayday.fields[2].fill", "from itself"),
        ("Everyone gets out now.", "Out of {address}.", "orders.evacuation.summary", "only in steps"),
        ('clear = ["usual"]', 'clear = ["usual", "Garage roof"]', "places.clear[2]", "never clear"),
    ],
)
def test_a_slip_is_named_and_the_pack_still_loads(old, new, key, why):
    (slip,) = find_slips(edited(old, new))
    assert slip.key == key
    assert why in slip.why


@pytest.mark.parametrize("words", ["Command from (your unit)", "(name the unit)", "Air under 50% (unit by unit)"])
def test_an_aside_is_no_slip(words):
    assert find_slips(edited("Emergency traffic.", words)) == []


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("{location}: {name}", "{card.Locaton}", 'Did you mean "{card.Location}"'),
        ("warn_s = 120", "warn_s = 400", "before amber"),
        ("span_of_control = 7", "span_of_control = 0", 'at least 1, or "none"'),
        ("full_psi = 4500", 'full_psi = "4500"', "must be a number, without quotes"),
        ("length_s = 10 }", "length_s = 10, up_to_s = 5 }", "more than the least"),
        ("length_s = 10 }", "length_s = 10, upto_s = 15 }", 'Did you mean "up_to_s"'),
        ("par = true }", "parr = true }", 'Did you mean "par"'),
    ],
)
def test_a_mistake_in_a_newer_key_stops_the_pack(old, new, why):
    with pytest.raises(MistakenPack) as raised:
        edited(old, new)
    assert why in raised.value.mistakes[0].why


def test_a_list_of_clear_places_that_forgets_outside_gets_a_note():
    assert [note.key for note in advise(edited('clear = ["usual"]', 'clear = ["The Green"]'))] == ["places.clear"]


@pytest.mark.parametrize("typed", ["side c", "SIDE C", "Side  C ", "Side\N{NO-BREAK SPACE}C"])
def test_a_zone_finds_its_place_however_that_is_typed(typed):
    policy = edited('"Side C" = "outside"', f'"{typed}" = "hazard"')
    assert (policy.places.starting_zones()["Side C"], list(advise(policy))) == ("hazard", [])


def test_a_place_cannot_start_in_two_zones():
    with pytest.raises(MistakenPack, match='side a: that place is already given as "outside"'):
        edited('"Side B" = "outside"', '"side a" = "hazard"')


def test_a_zone_for_a_misspelt_place_gets_a_note_and_one_for_a_removed_place_does_not():
    (note,) = advise(edited('"Side C" = "outside"', '"Sid C" = "hazard"'))
    assert str(note) == 'places.zones.Sid C: is not one of the places offered. Did you mean "Side C"?'
    assert list(advise(edited('"Side C", "Side D", ', '"Side Charlie", '))) == []


def test_a_signal_has_rounds_and_a_range():
    text = """title = "T"\norders.evacuation.name = "Out"\n[signals.horn]\nname = "Horn"\ndevice = "siren"\ntimes = 3
    sequence = [{ kind = "sound", length_s = 3, up_to_s = 5 }, { kind = "silence", length_s = 2 }]"""
    horn = parse_policy(Path("ours.toml"), text).signals["horn"]
    assert signal_in_words(horn) == "Horn, by siren: 3 to 5 s sound, 2 s silence, 3 times (at least 13 s in all)"
    assert [stretch["length_s"] for stretch in horn.as_timed()["sequence"]] == [3, 2, 3, 2, 3]
    assert horn.as_timed()["sequence"][-1]["label"] == "round 3 of 3, up to 5 s"


@pytest.mark.parametrize("saved_as", ["mine.toml.txt", "Mine.TOML.rtf", "mine.txt", "mine.tml", "mine"])
def test_a_pack_under_a_wrong_name_is_not_passed_over(tmp_path, saved_as):
    (tmp_path / saved_as).write_text(GENERAL, encoding="utf-8")
    for innocent in ("mine.toml.bak", "mine.toml~", ".mine.toml.swp"):
        (tmp_path / innocent).write_text(GENERAL, encoding="utf-8")
    (tmp_path / "notes.txt").write_text("Ask the chief about the orders.")
    assert list(survey(tmp_path)[1]) == [saved_as]
    with pytest.raises(PolicyError, match=r"Rename it to mine\.toml"):
        load_policy("mine", tmp_path)
