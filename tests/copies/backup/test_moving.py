"""A backup of a server at work, restored on another machine."""

import itertools
import ssl
from concurrent.futures import ThreadPoolExecutor

import httpx

from accountability.access.credentials import cookie_name
from tests.support.server import PATIENCE_S, Server, make_tokens, until

CREW = [{"id": "1", "name": "Ana Diaz", "role": "officer", "tags": ["mac:c0:00:00:00:00:01"]}]


def batch(seq, heard=()):
    sightings = [["rehab", CREW[0]["tags"][0], rssi_dbm, seq / 4] for rssi_dbm in heard]
    return {"boot": "b", "seq": seq, "now": seq / 4, "receivers": {"rehab": True}, "sightings": sightings}


def working_incident(server):
    incident = server.open_incident()
    server.command(incident, "receiver", id="rehab", role="zone", post="Rehab")
    server.command(incident, "arrive", unit="E1", members=CREW)
    server.command(incident, "order", kind="evacuation")
    return incident


def test_after_a_restore_elsewhere_nodes_and_boards_carry_on(start_server, tmp_path):
    old = start_server("--lan")
    (old.home / "policies").mkdir(exist_ok=True)
    (old.home / "policies" / "notes.txt").write_text("Ours")
    incident, trust = working_incident(old), ssl.create_default_context(cafile=old.home / "ca.pem")
    before, seqs = old.journal(incident), itertools.count(1)
    with ThreadPoolExecutor(1) as pool:
        backing_up = pool.submit(old.cli, "backup", tmp_path)
        until(lambda: old.post("/api/v1/sightings", batch(next(seqs)), "node").raise_for_status() and backing_up.done())
    file = backing_up.result().stdout.strip()
    old.command(incident, "note", text="After the backup")
    old.kill()

    new = Server(tmp_path / "elsewhere", old.tokens)
    restored = new.cli("restore", file)
    assert "is open, and knows nothing of what happened since" in restored.stdout, restored.stderr
    new = start_server("--lan", home=new.home, tokens=old.tokens)
    after = new.journal(incident)
    assert after[: len(before)] == before
    assert [line["why"][:22] for line in after if line["event"] == "gap_found"] == ["Restored from a backup"]
    assert (new.home / "policies" / "notes.txt").read_text() == "Ours"

    with httpx.Client(base_url=new.url, verify=trust, trust_env=False, timeout=PATIENCE_S) as same_trust:
        cookie = {"Cookie": f"{cookie_name(f'bc1.lan:{old.port}', True)}={old.tokens['viewer']}"}

        def seen():
            heard = batch(next(seqs), heard=[-45])
            same_trust.post("/api/v1/sightings", json=heard, headers=old.headers("node")).raise_for_status()
            board = same_trust.get(f"/api/v1/incidents/{incident}/board", headers=cookie).json()
            return board["members"][0]["status"] == "seen"

        until(seen, "the node's sightings to fill the PAR")
    assert new.cli("verify").returncode == 0
    assert "already using" in new.cli("restore", "--replace", file).stderr


def test_postgresql_is_restored_into_an_empty_database(start_server, tmp_path, postgres):
    first, second = ({"DATABASE_URL": postgres.new_database()} for _ in range(2))
    old = start_server(home=tmp_path / "old", env=first, tokens=make_tokens(tmp_path / "old", **first))
    incident = working_incident(old)
    before = old.journal(incident)
    assert old.cli("backup", tmp_path / "county.zip").returncode == 0
    assert "already has tables" in Server(tmp_path / "new", env=first).cli("restore", tmp_path / "county.zip").stderr
    assert Server(tmp_path / "new", env=second).cli("restore", tmp_path / "county.zip").returncode == 0
    new = start_server(home=tmp_path / "new", env=second, tokens=old.tokens)
    assert new.journal(incident)[: len(before)] == before
    assert new.open_incident() > incident + 1
