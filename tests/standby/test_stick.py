import zipfile
from io import BytesIO

from tests.support.posting import alerts, member
from tests.support.server import Server, until


def test_a_running_copy_outlasts_being_unplugged_and_is_restored_with_a_gap(start_server, tmp_path):
    stick, unplugged = tmp_path / "stick", tmp_path / "unplugged"
    stick.mkdir()
    server = start_server("--copy-to", str(stick))
    incident = server.open_incident()
    server.command(incident, "arrive", unit="E1", members=[{"id": "101", "name": "Ana Reyes"}])

    def label():
        return server.board(incident)["standby"]["label"]

    until(lambda: label() == "USB copy in step")
    stick.rename(unplugged)
    stick.mkdir()  # as a mount point stays behind
    server.command(incident, "order", kind="evacuation")
    server.command(incident, "report", unit="E1", count=1)
    until(lambda: label() != "USB copy in step")
    assert not list(stick.iterdir())
    unplugged.rename(stick)
    until(lambda: label() == "USB copy in step")

    download = server.post("/standby/backup", None, "administrator")
    assert {"parboard.sqlite3", "secret-key"} <= set(zipfile.ZipFile(BytesIO(download.content)).namelist())
    until(lambda: not list(server.home.glob(".parboard-unfinished-*")), "the backup's leavings to go")

    stick.rename(unplugged)
    until(lambda: label() != "USB copy in step")
    lost = server.post("/api/v1/incidents", {"name": "Not copied"}).json()
    server.kill()
    spare = Server(tmp_path / "spare", server.tokens)
    assert spare.cli("restore", unplugged).returncode == 0
    spare = start_server(home=spare.home, tokens=server.tokens)
    board = spare.board(incident)
    assert ("gap", None) in alerts(board) and board["order"] and member(board)["status"] != "confirmed"
    assert spare.post(f"/api/v1/incidents/{incident}/commands", {"do": "complete"}).status_code == 409
    new = spare.post("/api/v1/incidents", {"name": "Mill Road"}).json()
    assert new["number"] != lost["number"]
    assert spare.post(f"/api/v1/incidents/{lost['id']}/commands", {"do": "mayday"}).status_code == 404
