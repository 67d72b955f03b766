import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from policies.errors import MistakenPack, PolicyError
from policies.loader import SHIPPED
from policies.outline import outline
from policies.reader import MAX_BYTES, read_policy
from policies.schema import Policy

GENERAL = (SHIPPED / "general.toml").read_text(encoding="utf-8")
OURS = GENERAL.replace('"General procedure"', '"Cañon City"')


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "ours.toml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_policy(path)

    return read


def edited(old, new):
    assert old in GENERAL
    return GENERAL.replace(old, new, 1)


@pytest.mark.parametrize(
    "saved",
    [
        OURS.encode("utf-8-sig"),
        OURS.encode("utf-16"),
        OURS.encode("utf-16-le"),
        OURS.encode("utf-16-be"),
        OURS.encode("utf-32"),
        OURS.replace("\n", "\r\n"),
        OURS.replace("\n", "\r"),
        OURS.replace(" = ", "\u00a0=\u00a0"),
        OURS.replace("ñ", "n\u0303"),
        OURS + "\x1a",
    ],
    ids=["bom", "utf16", "utf16le", "utf16be", "utf32", "crlf", "cr", "nbsp", "decomposed", "ctrl-z"],
)
def test_a_pack_reads_the_same_however_it_was_saved(read, saved):
    assert read(saved) == read(OURS)
    assert read(saved).title == "Cañon City"


@pytest.mark.parametrize(
    ("old", "new", "key", "why"),
    [
        ("egress_s =", "egres_s =", "par.egres_s", 'Did you mean "egress_s"?'),
        ("[words]", "[Words]", "Words", 'Did you mean "words"?'),
        ("title =", "titel =", "titel", 'Did you mean "title"?'),
        ('role = "drivers"', 'role = "driver"', "orders.evacuation.steps[2].role", 'Did you mean "drivers"?'),
        ('evidence = "officer"', 'evidence = "radio"', "par.evidence", "Choose from: tag, officer."),
        ("roles = []", 'roles = ["cheif"]', "orders.evacuation.command_post_roles[1]", 'Did you mean "chief"?'),
        ('kind = "silence"', 'kind = "silent"', "signals.horn.sequence[2].kind", 'Did you mean "silence"?'),
        ("at {address},", "at {adress},", "orders.evacuation.steps[1].say", 'Did you mean "{address}"?'),
        ("at {address},", "at {address,", "orders.evacuation.steps[1].say", "has no partner"),
        ('fill = "{unit}"', 'fill = "{Unit}"', "mayday.fields[2].fill", 'Did you mean "{unit}"?'),
        ('signal = "tone"', 'signal = "tones"', "orders.evacuation.steps[3].signal", 'Did you mean "tone"?'),
        ('horn = "horn"', 'horn = "horns"', "orders.evacuation.horn", 'Did you mean "horn"?'),
        (
            'id = "new-plan"',
            'id = "horn"',
            "orders.evacuation.closing[2].id",
            'steps[2]. Use another, such as "horn-2"',
        ),
        ('id = "call"', 'id = "Call them"', "missing.steps[1].id", "lower-case"),
        ('id = "call"', 'id = "call"\nif_complete = true', "missing.steps[1].if_complete", "closing"),
        ('label = "Unit"', 'label = "Location"', "mayday.fields[2].label", "repeat"),
        ('scope = "everyone"', 'scope = "divisions"', "orders.evacuation.scope", 'must be "everyone"'),
        ('leave = "always"', 'leave = "never"', "orders.evacuation.leave", 'must be "always"'),
        ('given_by = ["command"]', "given_by = []", "orders.evacuation.given_by", '"command"'),
        ('given_by = ["command"]', 'given_by = "command"', "orders.evacuation.given_by", "must be a list"),
        ('name = "Evacuation"', 'name = " "', "orders.evacuation.name", "blank"),
        ("egress_s = 120", "egress_s = true", "par.egress_s", "number of seconds"),
        ("egress_s = 120", "egress_s = nan", "par.egress_s", "seconds"),
        ("egress_s = 120", 'egress_s = "none"', "par.egress_s", "number of seconds"),
        ("interval_s = 1200", "interval_s = 0", "par.routine_interval_s", 'or "none"'),
        ("interval_s = 1200", 'interval_s = "20 min"', "par.routine_interval_s", 'or "none"'),
        ('# "par.egress_s"', '"par.egress"', 'stated."par.egress"', 'Did you mean "par.egress_s"?'),
        ("format = 3", "format = 4\nnovelty = 1", "format", "upgrade"),
    ],
)
def test_a_mistake_is_named_once_with_its_file_key_and_remedy(read, old, new, key, why):
    with pytest.raises(MistakenPack) as raised:
        read(edited(old, new))
    (mistake,) = raised.value.mistakes
    assert mistake.key == key
    assert why in mistake.why
    assert f"ours.toml: {key}: " in str(raised.value)


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ("title = “Ours”", "straight quotes"),
        ("title = Ours", "between quotes"),
        ("egress_s = 2 min", "no unit"),
        ("format = 1", "set twice"),
        ("```toml", "Delete it"),
    ],
)
def test_a_typing_slip_is_named_with_its_line(read, line, why):
    with pytest.raises(PolicyError, match=f"ours.toml: line 2: .*{why}.*{line}"):
        read(f"format = 1\n{line}\n")


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (OURS.encode("cp1252"), "line 8: byte 0xF1 is not UTF-8"),
        (b"{\\rtf1 title}", "word processor"),
        (b"#" * (MAX_BYTES + 1), "limit"),
        (b"a = " + b"[" * 5000, "nested"),
        (b"", "title: is missing"),
        (GENERAL.replace("orders.evacuation", "orders.evacuate"), "orders.evacuation: is missing .*evacuate"),
    ],
    ids=["code page", "rtf", "huge", "deep", "empty", "no evacuation"],
)
def test_a_file_that_is_no_pack_is_refused_with_the_cause(read, content, why):
    with pytest.raises(PolicyError, match=why):
        read(content)


def test_the_routine_par_can_be_turned_off_and_stays_off_in_a_journal(read):
    policy = read(edited("interval_s = 1200", 'interval_s = "None"'))
    assert policy.par.routine_interval_s is None
    assert Policy.model_validate_json(policy.model_dump_json()) == policy


def test_a_copy_takes_its_files_name(read):
    assert read(f'name = "general"\n{GENERAL}').name == "ours"


LINES = GENERAL.splitlines()
VALUES = ['"x"', '""', "0", "true", "[]", "[1]", '["x"]', "{}", "{ a = 1 }", "[{}]", "[[]]", "1979-05-27"]


@settings(derandomize=True, max_examples=150, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.sampled_from([n for n, line in enumerate(LINES) if line[:1].isalpha()]), st.sampled_from(VALUES))
def test_any_wrong_value_gives_a_usable_pack_or_a_message_naming_the_file(read, number, value):
    changed = [*LINES[:number], f"{LINES[number].split()[0]} = {value}", *LINES[number + 1 :]]
    try:
        said = outline(read("\n".join(changed)))
    except PolicyError as error:
        said = str(error)
    assert "ours" in said
