import zipfile
from io import BytesIO
from types import SimpleNamespace

import pytest

from accountability.copies.standby import backoff, files
from accountability.copies.standby.errors import StandbyError
from accountability.copies.standby.stick import choose_at_start
from accountability.storage import this_computer
from accountability.storage.home import prepare_home
from tests.support.posting import alerts, member
from tests.support.server import Server, until


def test_a_running_copy_outlasts_being_unplugged_and_is_restored_with_a_gap(start_server, tmp_path):
    stick, unplugged = tmp_path / "stick", tmp_path / "unplugged"
    (stick / "parboard-copy").mkdir(0o755, parents=True)
    server = start_server("--copy-to", str(stick))
    incident = server.open_incident()
    server.command(incident, "arrive", unit="E1", members=[{"id": "101", "name": "Ana Reyes"}])

    def label():
        return server.board(incident)["standby"]["label"]

    def unplug():
        stick.rename(unplugged)
        until(lambda: "is gone" in server.get("/standby/").text, "the stick to be missed")
        until(lambda: label() != "USB copy in step")

    until(lambda: label() == "USB copy in step")
    unplug()
    stick.mkdir()  # as a mount point stays behind
    server.command(incident, "order", kind="evacuation")
    server.command(incident, "report", unit="E1", count=1)
    assert label() != "USB copy in step" and not list(stick.iterdir())
    unplugged.rename(stick)
    until(lambda: label() == "USB copy in step")

    download = server.post("/standby/backup", None, "administrator")
    assert {"parboard.sqlite3", "secret-key"} <= set(zipfile.ZipFile(BytesIO(download.content)).namelist())
    until(lambda: not list(server.home.glob(".parboard-unfinished-*")), "the backup's leavings to go")

    unplug()
    lost = server.post("/api/v1/incidents", {"name": "Not copied"}).json()
    server.kill()
    assert {path.stat().st_mode & 0o077 for path in unplugged.glob("*/*")} == {0}
    spare = Server(tmp_path / "spare", server.tokens)
    assert spare.cli("restore", unplugged).returncode == 0
    spare = start_server(home=spare.home, tokens=server.tokens)
    board = spare.board(incident)
    assert ("gap", None) in alerts(board) and board["order"] and member(board)["status"] != "confirmed"
    assert spare.post(f"/api/v1/incidents/{incident}/commands", {"do": "complete"}).status_code == 409
    new = spare.post("/api/v1/incidents", {"name": "Mill Road"}).json()
    assert new["number"] != lost["number"]
    assert spare.post(f"/api/v1/incidents/{lost['id']}/commands", {"do": "mayday"}).status_code == 404


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("PARBOARD_HOME", str(tmp_path / "home"))
    return prepare_home()


def test_a_stick_that_was_left_behind_neither_stops_the_server_nor_is_made_up_on_its_own_disk(home, tmp_path):
    stick = tmp_path / "stick"
    with pytest.raises(StandbyError, match="no folder"):
        choose_at_start(str(stick))
    stick.mkdir()
    assert "same disk" in choose_at_start(str(stick))
    (stick / "parboard-copy").rmdir()
    assert "is gone" in choose_at_start(str(stick))
    with pytest.raises(FileNotFoundError):  # pulled out between two writes
        files.mirror(files.contents(home), stick / "parboard-copy")
    stick.rmdir()
    assert "is gone" in choose_at_start(str(stick))
    assert this_computer.read().copy_to == str(stick / "parboard-copy")


def test_a_running_copy_takes_the_packs_and_not_the_manual_beside_them(home, tmp_path):
    (home / "policies").mkdir(), (copy := tmp_path / "copy").mkdir()
    for name in ("ours.TOML", "manual.pdf"):
        (home / "policies" / name).write_text(name)
    files.mirror(files.contents(home), copy)
    assert [path.read_text() for path in copy.glob("policies/*")] == ["ours.TOML"]


def test_a_whole_copy_that_keeps_failing_is_tried_ever_less_often(monkeypatch):
    now, tried, seeding = [0], [], backoff.Backoff()
    monkeypatch.setattr(backoff, "time", SimpleNamespace(monotonic=lambda: now[0]))
    for now[0] in range(200):
        with pytest.raises(OSError, match="full"), seeding.attempt():
            tried.append(now[0])
            raise OSError("full")
    assert tried == [0, 1, 3, 7, 15, 31, 63, 123, 183]
