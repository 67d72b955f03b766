import json

import pytest

from accountability.cli import main
from tests.support.ground import person, tag

OPEN = {"t": 0, "do": "open", "name": "Drill", "address": "1 Test Street", "policy": "general"}


@pytest.fixture
def replay(tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("PARBOARD_HOME", str(tmp_path / "home"))

    def run(*lines, encoding="utf-8"):
        text = "".join(f"{line if isinstance(line, str) else json.dumps(line)}\n" for line in lines)
        (tmp_path / "drill.jsonl").write_text(text, encoding=encoding)
        code = main(["replay", str(tmp_path / "drill.jsonl")])
        out, err = capsys.readouterr()
        assert not (tmp_path / "home").exists()
        return code, [json.loads(line) for line in out.splitlines()], err

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_drill_prints_its_looks_and_refusals_and_goes_on(replay, encoding):
    code, output, _ = replay(
        OPEN,
        {"t": 0, "do": "receiver", "id": "post", "role": "command_post", "post": "Command post"},
        {"t": 0, "do": "arrive", "unit": "E1", "members": [person("a"), person("b")]},
        {"t": 5, "do": "order", "kind": "evacuation"},
        *({"t": 6 + n / 4, "do": "heard", "receiver": "post", "tag": tag("a"), "rssi": -48} for n in range(40)),
        "",
        {"t": 20, "do": "complete"},
        {"t": 21, "do": "close_par"},
        {"t": 22, "do": "dance"},
        {"t": 23, "do": "health", "receiver": "post", "ok": False},
        {"t": 86_400, "do": "look"},
        encoding=encoding,
    )
    assert (code, [line["t"] for line in output if "refused" in line]) == (0, [20, 21, 22])
    board = output[-1]["board"]
    assert {member["id"]: member["status"] for member in board["members"]} == {"a": "seen", "b": "unaccounted"}
    assert ("receiver_down", "post") in [(alert["kind"], alert["subject"]) for alert in board["alerts"]]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([], "is empty"),
        ([{"t": 0, "do": "look"}], "line 1: the first line"),
        ([OPEN | {"policy": "genral"}], "line 1: policy"),
        ([OPEN, OPEN], "line 2: the first line, and no other"),
        ([OPEN, {"t": 1, "do": "look"}, "{oops"], "line 3: not JSON"),
        ([OPEN, "[1]"], "line 2: each line must be a JSON object"),
        ([OPEN, "[" * 100_000], "line 2: nested too deeply"),
        ([OPEN, {"do": "complete"}], "line 2: t: Field required"),
        ([OPEN, '{"t": NaN, "do": "look"}'], "line 2: t:"),
        ([OPEN, {"t": 5, "do": "look"}, {"t": 4, "do": "look"}], "line 3: t is 4"),
        ([OPEN, {"t": 1, "do": "heard", "receiver": "r", "tag": tag("a"), "rssi": "loud"}], "line 2: rssi"),
        ([OPEN, {"t": 1, "do": "heard", "receiver": "r", "tag": "a", "rssi": -50}], "line 2: tag"),
        ([OPEN, {"t": 1, "do": "heard", "receiver": "r", "tag": tag("a"), "rssi": -50, "at": 2}], "line 2: at"),
    ],
)
def test_a_file_that_is_not_a_drill_is_refused_by_line_before_any_of_it_runs(replay, lines, message):
    code, output, error = replay(*lines)
    assert (code, output) == (1, [])
    assert message in error
