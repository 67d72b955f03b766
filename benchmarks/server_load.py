"""A simulated fireground, and clients light enough to share a machine with the server that they measure."""

import asyncio
import json
import random
import re
import time
import zlib
from bisect import bisect_left
from dataclasses import dataclass, field

from websockets.asyncio.client import connect

CREW = 4
CYCLE_S = 240  # each member goes in and comes out this often: far busier than any real fire
PASSAGE_S = 6
BATCH_S = 0.1  # as a real node's


@dataclass
class Ground:
    """One incident. Each node has two portals, and each member keeps to one portal."""

    members: int
    nodes: int
    name: str = "g"
    number: int = 0
    incident: int = 0
    chance: random.Random = field(default_factory=lambda: random.Random(1))

    def tag(self, member):
        return f"ibeacon:f7826da6-4fa2-4e98-8024-bc5b71e0893e:{self.number}:{member}"

    def post(self, member):
        return member % (2 * self.nodes)

    def receivers(self, node):
        return [f"{self.name}{post}-{side}" for post in (2 * node, 2 * node + 1) for side in ("inside", "outside")]

    def set_up(self, server):
        self.incident = server.open_incident()
        for node in range(self.nodes):
            for id in self.receivers(node):
                post, role = id.split("-")
                server.command(self.incident, "receiver", id=id, role=role, post=post)
        for unit in range(self.members // CREW):
            crew = range(unit * CREW, (unit + 1) * CREW)
            members = [{"id": str(m), "name": f"Member {m}", "tags": [self.tag(m)]} for m in crew]
            server.command(self.incident, "arrive", unit=f"E{unit + 1}", members=members)
            server.command(
                self.incident, "assign", unit=f"E{unit + 1}", division=f"Division {unit % 3 + 1}", task="Search"
            )
        return self

    def advert(self, member, at):
        """What the member's portal hears of one advert."""
        phase = (at + member * CYCLE_S / self.members) % CYCLE_S
        depth = min(1, max(-1, (abs(phase - CYCLE_S / 2) - CYCLE_S / 4) / (PASSAGE_S / 2)))  # 1 is well inside
        post, tag, noise = f"{self.name}{self.post(member)}", self.tag(member), self.chance.gauss
        return [
            [f"{post}-{side}", tag, round(-66 + 14 * depth * sign + noise(0, 3)), round(at, 3)]
            for side, sign in (("inside", 1), ("outside", -1))
        ]


class Link:
    """One kept-alive HTTP connection."""

    def __init__(self, port, token):
        self.port, self.token, self.stream = port, token, None

    async def post(self, path, payload):
        reader, writer = self.stream = self.stream or await asyncio.open_connection("127.0.0.1", self.port)
        body = json.dumps(payload, separators=(",", ":")).encode()
        head = f"POST {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer {self.token}\r\n"
        writer.write(f"{head}Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n".encode() + body)
        answer = await reader.readuntil(b"\r\n\r\n")
        if length := re.search(rb"(?i)content-length: (\d+)", answer):
            text = await reader.readexactly(int(length[1]))
        else:
            text = (await reader.readuntil(b"0\r\n\r\n")).split(b"\r\n")[1]
        assert answer.startswith(b"HTTP/1.1 200"), answer + text
        return json.loads(text)

    def close(self):
        if self.stream:
            self.stream[1].close()
        self.stream = None


class Node:
    def __init__(self, ground, index, port, token):
        self.ground, self.link, self.receivers = ground, Link(port, token), ground.receivers(index)
        self.members = [m for m in range(ground.members) if ground.post(m) // 2 == index]
        self.seq = self.turn = self.sightings = 0
        self.echo = None
        self.posts = []  # when each batch left, and when it was due to

    async def run(self, seconds, per_s=None):
        """At so many sightings a second, or else in batches of 100 as fast as they are answered."""
        since = due = time.monotonic() + random.Random(self.receivers[0]).random() * BATCH_S
        end = since + seconds
        while since < end:
            due = due + BATCH_S if per_s else max(since, time.monotonic())
            await asyncio.sleep(due - time.monotonic())
            await self._send(since, due, adverts=round(per_s * BATCH_S / 2) if per_s else 50)
            since = due
        self.link.close()

    async def _send(self, since, until, adverts):
        sightings = []
        for k in range(adverts):
            self.turn += 1
            at = since + (until - since) * k / adverts
            sightings += self.ground.advert(self.members[self.turn % len(self.members)], at)
        self.seq += 1
        now = time.monotonic()
        self.posts.append((now, until))
        batch = {"boot": "bench", "seq": self.seq, "now": now, "at": until, "since": since, "echo": self.echo}
        batch |= {"receivers": dict.fromkeys(self.receivers, True), "sightings": sightings}
        answer = await self.link.post("/api/v1/sightings", batch)
        assert not answer.get("rejected"), answer
        self.echo = [answer.get("clock", 0), time.monotonic()]
        self.sightings += len(sightings)


class Screen:
    """A board's socket, which asks for what the page asks for. It notes when each journal position reached it."""

    def __init__(self, port, token, incident, query="?changes&gzip"):
        self.url, self.headers = (
            f"ws://127.0.0.1:{port}/ws/incidents/{incident}{query}",
            {"Authorization": f"Bearer {token}"},
        )
        self.seqs, self.times, self.messages = [], [], 0

    async def start(self):
        options = {"max_size": None, "proxy": None, "compression": None, "ping_interval": None, "open_timeout": 60}
        self.socket = await connect(self.url, additional_headers=self.headers, **options)
        self.task = asyncio.create_task(self._read())

    async def stop(self):
        await self.socket.close()
        await self.task

    def showed(self, seq):
        return self.times[bisect_left(self.seqs, seq)]

    async def _read(self):
        async for message in self.socket:
            self.messages += 1
            head = zlib.decompressobj(31).decompress(message, 60).decode() if isinstance(message, bytes) else message
            if found := re.match(r'\{(?:"board"|"changes":\{"fields"):\{"seq":(\d+)', head):
                self.seqs.append(int(found[1]))
                self.times.append(time.monotonic())


async def tap(ground, port, token, seconds, every_s):
    """Give commands. Returns each one's journal position and when it was due to leave."""
    link, taps, start = Link(port, token), [], time.monotonic()
    chance = random.Random(ground.number)
    for n in range(int(seconds / every_s)):
        due = start + (n + chance.random()) * every_s
        await asyncio.sleep(due - time.monotonic())
        unit = f"E{n % (ground.members // CREW) + 1}"
        command = {"do": "assign", "unit": unit, "division": f"Division {n % 3 + 1}", "task": f"Task {n}"}
        if n % 40 == 5:
            command = {"do": "order", "kind": "evacuation"} if n > seconds / every_s / 2 else {"do": "par"}
        answer = await link.post(f"/api/v1/incidents/{ground.incident}/commands", command | {"key": str(due)})
        taps.append((answer["seq"], due))
    link.close()
    return taps
