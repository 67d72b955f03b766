import json

import pytest

from accountability.cli import main
from tests.support.radio import AT_THE_RECEIVER, HALL, TAG, Site, heard

SIGHTINGS = heard(*[(HALL, 20), (AT_THE_RECEIVER, 20)] * 2, (HALL, 20))
TRACE = "t,tag,side,rssi\n" + "".join(f"{at},{tag},{id}side,{rssi}\n" for id, tag, rssi, at in SIGHTINGS)
TRUTH = "t,tag,place\n" + "".join(
    f"{20 * n},{TAG},{place}\n" for n, place in enumerate(["inside", "outside", "inside", "outside", "inside", "end"])
)


@pytest.fixture
def portal(tmp_path, capsys):
    """Runs the command; an argument that is bytes or has a line break becomes a file."""

    def run(*arguments):
        argv = ["portal"]
        for number, argument in enumerate(arguments):
            if isinstance(argument, bytes) or "\n" in argument:
                (path := tmp_path / f"file{number}").write_bytes(
                    argument if type(argument) is bytes else argument.encode()
                )
                argument = str(path)
            argv.append(argument)
        return main(argv), *capsys.readouterr()

    return run


def test_replay_prints_the_live_trackers_changes(portal):
    live = Site().play(SIGHTINGS).decisions
    changes = [d for n, d in enumerate(live) if not n or d.place != live[n - 1].place]
    assert len(changes) >= 4
    assert portal("replay", TRACE) == (0, "t,tag,place\n" + "".join(f"{d.at},{TAG},{d.place}\n" for d in changes), "")


def test_cutting_a_trace_changes_no_earlier_decision(portal):
    half = "".join(TRACE.splitlines(keepends=True)[:450])
    assert portal("replay", TRACE)[1].startswith(printed := portal("replay", half)[1])
    assert printed.count("\n") > 3


def test_a_calibration_is_printed_alone_and_replay_uses_it(portal):
    status, printed, verdict = portal("calibrate", TRACE, TRUTH)
    assert (status, verdict.startswith("Placement is fair")) == (0, True)
    assert portal("replay", "--calibration", printed, TRACE)[1].count("outside") == 2
    slower = json.dumps(json.loads(printed) | {"exit_db_s": 20}, indent=1)
    assert portal("replay", "--calibration", slower, TRACE)[1] != portal("replay", "--calibration", printed, TRACE)[1]


@pytest.mark.parametrize(
    "saved",
    [
        TRACE.replace("\n", "\r\n").encode("utf-8-sig"),
        TRACE.replace(",", "\t").encode("utf-16"),
        TRACE.replace(",", ";").replace(".", ",").encode(),
        ("\n" + TRACE.upper().replace(",", " , ") + ",,,\n\n").encode(),
        (TRACE + f"199,{TAG},inside,127\n").encode(),
    ],
    ids=["windows", "unicode text", "european", "typed", "impossible rssi"],
)
def test_a_trace_reads_the_same_however_it_was_saved(portal, saved):
    assert portal("replay", saved) == portal("replay", TRACE)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("2,a,left,-60", "line 3: side must be inside or outside, not 'left'"),
        ("2,a,inside,loud", "line 3: rssi must be a number"),
        ("nan,a,inside,-60", "line 3: t must be a number"),
        ("0.5,a,inside,-60", "line 3: t goes back"),
        ("1790000000,a,inside,-60", "line 3: t must count seconds from the start"),
        ("2,a,inside", "line 3: there are 3 cells"),
        ("2,=1+1,inside,-60", "line 3: tag must start with"),
    ],
)
def test_a_bad_row_is_named_by_its_line_and_nothing_is_printed(portal, row, message):
    status, printed, error = portal("replay", f"t,tag,side,rssi\n1,a,inside,-60\n{row}\n")
    assert (status, printed, message in error) == (1, "", True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("replay", "missing.csv"), "missing.csv: No such file"),
        (("replay", b""), "is empty"),
        (("replay", TRUTH), "line 1: the header must have t, tag, side, rssi"),
        (("replay", b"t,tag,side,rssi\n1,\xe9,inside,-60"), "line 2: this is not UTF-8"),
        (("replay", "--calibration", "{\noops", TRACE), "line 2: this is not JSON"),
        (("replay", "--calibration", '{"version": 9}\n', TRACE), "newer Parboard"),
        (("calibrate", TRACE, TRUTH.replace("end", "roof")), "line 7: place must be"),
        (("calibrate", TRACE, f"t,tag,place\n0,{TAG},inside\n"), "too few crossings"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(portal, arguments, message):
    status, printed, error = portal(*arguments)
    assert (status, printed, message in error) == (1, "", True)
