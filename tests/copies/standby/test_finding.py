"""With no address typed: real mDNS and HTTPS, on loopback."""

import asyncio
import re
import ssl
from contextlib import ExitStack, closing

import httpx

from accountability.access.credentials import cookie_name
from scanners.link import Link
from scanners.pairing.discovery import find_servers
from scanners.servers import Servers
from tests.scanners.pairing.test_cli import ON_LOOPBACK
from tests.support.server import Server, until
from tests.support.standby import role, until_in_step

LAN = ["--lan", "--bind", "127.0.0.1"]
ANNOUNCING = {"env": {"PARBOARD_MDNS": "127.0.0.1"}, "launcher": ("-c", ON_LOOPBACK)}


async def is_announced(server):
    async for found in find_servers(2, ["127.0.0.1"]):
        if found.url == server.url:
            return True
    return False


async def found_by_a_node(server, spool):
    """Where a node that knows only the dead server, and was never told of a standby, ends up."""
    link = Link(server.url, server.tokens["node"], server.home / "ca.pem")
    servers = Servers(link, spool)
    await servers.browse()
    await servers.look(None)
    await link.close()
    return link.server


def test_a_standby_a_tablet_a_node_and_the_old_server_all_find_their_way(start_server, tmp_path):
    server = start_server(*LAN, **ANNOUNCING)
    incident = server.open_incident()
    commands = f"/api/v1/incidents/{incident}/commands"
    code = re.search(r"--code (\S+)<", server.post("/standby/pair", None, "administrator").text)[1]
    until(lambda: asyncio.run(is_announced(server)), "the server to be announced")
    with ExitStack() as stack:
        standby = Server(tmp_path / "home", server.tokens, [*LAN, "--follow", "--code", code], **ANNOUNCING)
        stack.enter_context(closing(standby)).start()
        until_in_step(server)

        # A tablet trusts the server's authority alone, and has its cookie for the server's address alone.
        trust = ssl.create_default_context(cafile=server.home / "ca.pem")
        before, after = (
            stack.enter_context(httpx.Client(base_url=one.url, verify=trust, trust_env=False, timeout=60))
            for one in (server, standby)
        )
        before.cookies[cookie_name(f"127.0.0.1:{server.port}", secure=True)] = server.tokens["command"]
        ticket = before.get("/api/v1/standby/ticket").json()["ticket"]
        assert before.get(f"/api/v1/incidents/{incident}/board").json()["standby"]["urls"] == [standby.url]
        server.kill()
        after.get("/standby/arrive")
        after.headers.update({"X-CSRFToken": after.cookies["csrftoken"], "Origin": standby.url})
        assert after.post("/api/v1/takeover").status_code == 401
        assert after.post("/standby/arrive", data={"ticket": ticket}).is_success
        assert after.post("/api/v1/takeover").json() == {"term": 2}
        assert after.post(commands, json={"do": "mayday"}).is_success
        assert [entry["by"] for entry in standby.journal(incident) if "mayday" in entry["event"]] == ["command"]

        # At the next fire each has a new address, and the standby is started by the same line, spent code and all.
        standby.kill()
        standby.port, standby.http = 0, standby.http.close()
        assert "has taken over" in standby.start().output
        until(lambda: asyncio.run(found_by_a_node(server, tmp_path / "spool")) == standby.url, "the node to find it")
        old = start_server(*LAN, home=server.home, tokens=server.tokens, **ANNOUNCING)
        until(lambda: role(old) == "replaced", "the old server to stand down")
        assert old.post(commands, {"do": "par"}).json()["server"] == standby.url
