import re
from pathlib import Path

import pytest

from accountability.cli import main
from policies.loader import PolicyError, list_policies, load_policy

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PARBOARD_HOME", str(tmp_path / "home"))
    return tmp_path / "home" / "policies"


@pytest.fixture
def policy(folder, capsys):
    return lambda *args: (main(["policy", *args]), *capsys.readouterr())


def edit(path, old, new):
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def test_a_department_copies_edits_and_uses_a_pack(policy, folder):
    assert policy("new", "Riverton", "--from", "mabas-5")[:2] == (0, f"{folder / 'riverton.toml'}\n")
    edit(folder / "riverton.toml", "egress_s = 120", "egress_s = 90")
    assert policy("check", "riverton") == (0, "riverton: no mistakes\n", "")
    assert "riverton, adapted from mabas-5 (yours)" in policy("list")[1]
    assert load_policy("riverton", folder).par.egress_s == 90


def test_new_never_overwrites_a_pack_or_leaves_the_folder(policy, folder):
    policy("new", "ours")
    edit(folder / "ours.toml", "egress_s = 120", "egress_s = 90")
    assert "exists already" in policy("new", "ours")[2]
    assert policy("new", "../ours")[0] == 1
    assert load_policy("ours", folder).par.egress_s == 90


def test_a_departments_pack_replaces_the_shipped_one_of_its_name(policy, folder):
    policy("new", "general")
    edit(folder / "general.toml", 'par = "PAR"', 'par = "Roll call"')
    assert load_policy("general", folder).words.par == "Roll call"
    assert "in place of the shipped one" in policy("list")[1]


def test_a_mistaken_pack_is_reported_and_leaves_the_others_usable(policy, folder):
    policy("new", "ours")
    edit(folder / "ours.toml", "egress_s", "egress")
    (folder / "._ours.toml").write_bytes(b"\0\5")
    code, out, err = policy("check")
    assert (code, out.count("no mistakes")) == (1, 6)
    assert err == f'{folder / "ours.toml"}: par.egress: is not a key here. Did you mean "egress_s"?\n'
    assert re.search("ours +CANNOT BE USED", policy("list")[1])
    assert len(list_policies(folder)) == 6


def test_check_fails_on_a_slip_or_a_file_that_is_not_read(policy, folder):
    policy("new", "ours")
    edit(folder / "ours.toml", "egress_s = 120", "egress_s = 2")
    assert policy("check", "ours")[:2] == (1, "ours: can be used, but needs mending\n")
    (folder / "ours.toml").rename(folder / "ours.toml.txt")
    for args in ([], ["ours"], [str(folder / "ours.toml.txt")]):
        code, _, err = policy("check", *args)
        assert (code, "Rename it to ours.toml" in err) == (1, True)
    assert re.search("ours.toml.txt +CANNOT BE USED", policy("list")[1])


def test_a_packs_control_codes_never_reach_the_terminal(policy, folder):
    policy("new", "ours")
    edit(folder / "ours.toml", '"Evacuation"', '"\\u001b[2J"')
    assert all("[U+001B][2J" in policy(*args)[1] for args in (["list"], ["show", "ours"]))


def test_check_notes_what_is_allowed_but_risky(policy, folder):
    policy("new", "ours")
    edit(folder / "ours.toml", '"division [0-9]*"', '"division *"')
    code, out, _ = policy("check", str(folder / "ours.toml"))
    assert code == 0
    assert 'note: places.interior: matches "Division A"' in out


def test_show_tells_the_procedures_words_from_parboards_defaults(policy):
    out = policy("show", "carroll-4-1-4")[1]
    assert "egress_s: 120 [Parboard's default]" in out
    assert "at least 15 s sound [B.4]" in out


def test_an_unknown_name_gets_the_nearest_and_is_never_a_path(policy, folder):
    assert policy("show", "mabas5") == (
        1,
        "",
        "parboard policy: No policy is named 'mabas5'. Did you mean \"mabas-5\"?\n",
    )
    with pytest.raises(PolicyError, match="No policy is named"):
        load_policy("../policies/general", folder)


def test_the_manuals_example_is_a_sound_pack(policy, tmp_path):
    example = (DOCS / "policies.md").read_text(encoding="utf-8").split("```toml\n")[1].split("```")[0]
    (tmp_path / "riverton.toml").write_text(example, encoding="utf-8")
    assert policy("check", str(tmp_path / "riverton.toml")) == (0, "riverton: no mistakes\n", "")
