"""Every later release opens the home and the node of every earlier one. `make.py` stores each in a folder here."""

import asyncio
import json
import shutil
import sqlite3
from contextlib import closing, suppress
from importlib.metadata import version
from pathlib import Path
from zipfile import ZipFile

import httpx
import pytest

from accountability.copies.backup.archive import MANIFEST, unpack_archive
from accountability.storage.home import DATABASE
from scanners.collector import Collector
from scanners.config import load_config
from scanners.link import Link
from scanners.uplink import Uplink
from tests.releases.survey import KEEP_SIGHTINGS, PASSWORD, TOKENS, survey
from tests.support.server import PATIENCE_S, Server, until

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/home.zip"))


def narrowed(found, expected):
    """A later release may add fields and journal entries, but must keep all that was there."""
    if isinstance(expected, dict) and isinstance(found, dict):
        return {key: narrowed(found[key], part) for key, part in expected.items() if key in found}
    if isinstance(expected, list) and isinstance(found, list) and len(found) == len(expected):
        return [narrowed(*pair) for pair in zip(found, expected, strict=True)]
    return found


@pytest.fixture(scope="module", params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture
def expected(release):
    return json.loads((release / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def opened(release, tmp_path_factory):
    """The server, and what it showed before any test changed it."""
    home = tmp_path_factory.mktemp("release")
    unpack_archive(release / "home.zip", home)
    server = Server(home, TOKENS, env=KEEP_SIGHTINGS)
    try:
        yield server.start(), survey(server)
    finally:
        server.close()


def test_this_release_has_its_fixture():
    assert version("parboard") in [path.name for path in RELEASES], "run python -m tests.releases.make"


def test_a_fixture_holds_no_key(release):
    with ZipFile(release / "home.zip") as home:
        assert set(home.namelist()) == {MANIFEST, DATABASE, "home.json", "policies/riverside.toml"}
        assert not any(b"PRIVATE KEY" in home.read(name) for name in home.namelist())


def test_the_home_shows_all_that_it_showed_then(opened, expected):
    del expected["spooled"]
    assert narrowed(opened[1], expected) == expected
    assert [incident["closed"] for incident in expected["incidents"].values()] == [True, False]
    assert expected["sightings"]["rows"] > 0


def test_its_journals_verify_and_its_records_print(opened):
    server, _ = opened
    assert server.cli("verify").returncode == 0
    assert server.get("/records/1/par-report.pdf").content.startswith(b"%PDF")
    assert "Dispatch" in server.get("/webhooks/", "administrator").text


def test_its_administrator_signs_in(opened):
    with httpx.Client(base_url=opened[0].url, trust_env=False, timeout=PATIENCE_S) as browser:
        csrf = browser.get("/access/sign-in").cookies["csrftoken"]
        browser.post("/access/sign-in", data={"name": "Chief", "password": PASSWORD, "csrfmiddlewaretoken": csrf})
        assert browser.get("/api/v1/me").json()["role"] == "administrator"


def test_its_open_incident_goes_on_and_a_new_one_uses_its_policy_roster_and_kit(opened):
    server, _ = opened
    server.command(2, "resolve_mayday", member="0102", outcome="Found")
    server.command(2, "close_par", reason="Upgraded")
    assert server.board(2)["par"]["state"] == "incomplete"
    incident = server.open_incident(policy="riverside")
    server.command(incident, "arrive", unit="Engine 1")
    assert server.post(f"/api/v1/incidents/{incident}/kit", {"kit": 1}).json()["placed"] == ["a-in", "a-out"]
    board = server.board(incident)
    assert (len(board["members"]), [row["calibrated"] for row in board["receivers"]]) == (3, [True, True])


def test_its_node_reads_its_configuration_and_delivers_its_spool(opened, release, expected, tmp_path):
    server, _ = opened
    config = load_config(shutil.copytree(release / "node", tmp_path / "node") / "node.toml")
    assert [receiver.id for receiver in config.receiver] == ["a-in", "a-out"]

    def undelivered():
        with closing(sqlite3.connect(f"{(server.home / DATABASE).as_uri()}?mode=ro", uri=True)) as database:
            return {*map(tuple, expected["spooled"])} - {*database.execute("SELECT boot, seq FROM ingest_storedbatch")}

    async def run_node():
        collector = Collector({receiver.id: receiver.kind for receiver in config.receiver})
        uplink = asyncio.create_task(Uplink(collector, Link(server.url, config.token), Path(config.spool)).run())
        await asyncio.to_thread(until, lambda: not undelivered(), "the spool to be delivered")
        uplink.cancel()
        with suppress(asyncio.CancelledError):
            await uplink

    assert undelivered()
    asyncio.run(run_node())
