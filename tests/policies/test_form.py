import re
import tomllib
from pathlib import Path

import pytest

from policies.errors import PolicyError
from policies.form import Form, parts, with_order, without_order
from policies.loader import SHIPPED, find_packs
from policies.reader import parse_policy

PATH = Path("ours.toml")
GENERAL = (SHIPPED / "general.toml").read_text(encoding="utf-8")
GO = (SHIPPED / "go-06-33.toml").read_text(encoding="utf-8")
BARE = 'title = "Bare"\n[orders.evacuation]\nname = "Out"'
STEPS = "orders.evacuation.steps"


def fields(form):
    in_entries = [each for group in form.groups for entry in group.entries for each in entry.fields]
    return [*(each for group in form.groups for each in group.fields), *in_entries]


def send(text, part, changes):
    """What a browser sends: every field as shown, with Windows' line ends, but for these changes."""
    form = Form(PATH, text, part)
    sent = {each.key: [shown.replace("\n", "\r\n") for shown in each.shown] for each in fields(form)}
    return form, form.submit(sent | {key: [v] if isinstance(v, str) else v for key, v in changes.items()})


def saved(text, part, changes):
    form, new = send(text, part, changes)
    assert new, (form.mistakes, [(each.key, each.mistakes) for each in fields(form) if each.mistakes])
    assert comments(text) <= comments(new)
    return new, parse_policy(PATH, new)


def comments(text):
    return set(re.findall(r"(?m)(?:^| )(# .*)$", text))


@pytest.mark.parametrize("name", ["general", "go-06-33", "mabas-5"])
def test_a_form_sent_back_untouched_changes_nothing(name):
    text = find_packs()[name].read_text(encoding="utf-8")
    for part in parts(parse_policy(PATH, text)):
        form, new = send(text, part, {})
        assert new == text
        assert all(each.label for each in fields(form))


def test_a_changed_time_changes_its_own_line_alone():
    new, _ = saved(GENERAL, "par", {"par.egress_s": "1 min 30 s"})
    assert new == GENERAL.replace("egress_s = 120", "egress_s = 90")


def test_each_kind_of_field_is_read():
    changes = {"par.routine_interval_s": "None", "par.after": ["hazard"], "par.count": "optional"}
    par = saved(GENERAL, "par", changes | {"par.elapsed_notice_s": "10 minutes"})[1].par
    assert (par.routine_interval_s, par.after, par.count, par.elapsed_notice_s) == (None, ("hazard",), "optional", 600)
    policy = saved(GENERAL, "clocks", {"air.full_psi": "5,500", "rest.enabled": [], "crews.span_of_control": "5"})[1]
    assert (policy.air.full_psi, policy.rest.enabled, policy.crews.span_of_control) == (5500, False, 5)
    assert saved(GENERAL, "places", {"places.clear": "usual\r\n\r\n The Green "})[1].places.is_clear("the green")


@pytest.mark.parametrize("text", ['Say "out" \\ now', "Cañon # 1", "x\x00y", '"""\n[air]\nenabled = false'])
def test_typed_text_stays_text(text):
    policy = saved(GENERAL, "words", {"title": text})[1]
    assert (policy.title, policy.air.enabled) == (text.replace("\n", " ").replace("\0", " "), True)


def test_steps_are_changed_moved_removed_and_added_at_once():
    text = GENERAL.replace(f'[[{STEPS}]]\nid = "tone"', f'# About the tone.\n[[{STEPS}]]\nid = "tone"')
    changes = {
        f"{STEPS}[3]:position": "1", f"{STEPS}[2].say": "Horns!", f"{STEPS}[7]:remove": "on",
        f"{STEPS}[8].text": "Count the tags.", f"{STEPS}[8].role": "safety", f"{STEPS}[8]:position": "4",
    }  # fmt: skip
    new, policy = saved(text, "orders.evacuation", changes)
    steps = policy.orders["evacuation"].steps
    assert [step.id for step in steps] == [
        "tone",
        "announce",
        "horn",
        "count-the-tags",
        "leave",
        "rit-ready",
        "call-par",
    ]
    assert (steps[2].say, steps[3].role) == ("Horns!", "safety")
    assert f'# About the tone.\n[[{STEPS}]]\nid = "tone"' in new
    assert re.search(r"# Closing steps appear.*\n\[\[orders.evacuation.closing", new)


def test_the_last_step_of_a_list_can_go():
    assert (
        saved(GENERAL, "orders.withdrawal", {"orders.withdrawal.closing[1]:remove": "on"})[1]
        .orders["withdrawal"]
        .closing
        == ()
    )


@pytest.mark.parametrize("text", [GENERAL, GO, BARE], ids=["general", "go", "bare"])
def test_every_list_of_every_layout_takes_a_new_entry(text):
    typed = {"text": "Do it.", "name": "Whistle", "label": "Extra", "sequence": "sound 3-5 s Long\nsilence 2 s"}
    before = parse_policy(PATH, text).benchmarks
    for part in parts(parse_policy(PATH, text)):
        blanks = [group.entries[-1] for group in Form(PATH, text, part).groups if group.entries]
        text, policy = saved(text, part, {f.key: typed[f.name] for e in blanks for f in e.fields if f.name in typed})
    assert all(steps[-1].text == "Do it." for steps in policy.checklists().values())
    assert (policy.signals["whistle"].sequence[0].up_to_s, policy.mayday.fields[-1].label) == (5, "Extra")
    assert list(policy.benchmarks) == [*before, "extra"]


def test_comments_within_a_list_are_kept():
    text = GENERAL.replace('"Attic", "Roof",', '"Attic", "Roof",  # above the ceiling')
    assert saved(text, "places", {"places.divisions": "Sector 1\nSector 2"})[1].places.divisions[1] == "Sector 2"


def test_a_changed_setting_no_longer_claims_the_written_procedure():
    policy = saved(GO, "signals", {"signals.horn.sequence": "sound 20 s", "signals.warble.name": "Warble"})[1]
    assert [key for key in policy.stated if key.startswith("signals.")] == ["signals.long-tone"]
    assert "words.rit" not in saved(GO, "words", {"words.rit": "FAST"})[1].stated


@pytest.mark.parametrize(
    ("part", "key", "typed", "why"),
    [
        ("par", "par.egress_s", "2", "with its unit"),
        ("par", "par.egress_s", "2 s", "Did you mean 2 min?"),
        ("par", "par.egress_s", "0 s", "more than 0"),
        ("par", "par.count", "sometimes", "Choose from"),
        ("clocks", "air.alarm_psi", "5000", "less than a full"),
        ("clocks", "air.full_psi", "300 bar", "a number alone"),
        ("clocks", "rest.cylinders", "1.5", "whole number"),
        ("places", "places.clear", "usual\nRoof", "never clear"),
        ("words", "words.par", " ", "blank"),
        ("signals", "signals.horn.sequence", "sound 2 min", "should read like"),
        ("signals", "signals.+.sequence", "silence 2 s", "needs a stretch"),
        ("orders.evacuation", "orders.evacuation.scope", "divisions", "everyone"),
        ("orders.evacuation", f"{STEPS}[3].say", "Out of {adress}", 'Did you mean "{address}"'),
        ("orders.evacuation", f"{STEPS}[8].say", "Out of [address]", "in braces"),
    ],
)
def test_a_mistake_is_beside_its_field_even_when_steps_move(part, key, typed, why):
    form, new = send(GENERAL, part, {key: typed, f"{STEPS}[1]:remove": "on", f"{STEPS}[8].text": "New."})
    marked = next(each for each in fields(form) if each.key == key)
    assert (new, marked.text) == (None, typed)
    assert why in marked.mistakes[0]


def test_a_signal_that_a_step_uses_cannot_be_removed():
    form, new = send(GENERAL, "signals", {"signals.tone:remove": "on"})
    assert new is None
    assert f"{STEPS}[3].signal: no signal is named 'tone'" in form.mistakes[0]


def test_orders_come_and_go_but_evacuation_stays():
    text, part = with_order(PATH, GO, "Hold Position")
    assert parse_policy(PATH, text).orders["hold-position"].leave == "never"
    text = without_order(PATH, without_order(PATH, text, part), "orders.withdrawal")
    assert list(tomllib.loads(text)["orders"]) == ["evacuation"]
    with pytest.raises(PolicyError, match="Every pack needs it"):
        without_order(PATH, GO, "orders.evacuation")
