"""Measures a real server, with sign-in, tracking and storage on, beside a bare relay. Run it with scripts/bench."""

import argparse
import asyncio
import io
import json
import math
import subprocess
import sys
import tarfile
import tempfile
import time
from bisect import bisect_right
from contextlib import ExitStack, asynccontextmanager, closing
from datetime import datetime
from pathlib import Path

import psutil
import psycopg

from benchmarks.server_load import Ground, Node, Screen, tap
from tests.support.county import Postgres, Redis, spare_port
from tests.support.server import ROOT, Server, environment, make_tokens, until
from tests.support.standby import follow

MEMBERS, NODES, PER_S, BOARDS = 400, 10, 2000, 20
WARM_S = 8
LAST_RELEASE = "f9d79cb"  # 0.2.0
SOAK_HOURS = (0.5, 1, 1.5, 2)
misses = []


def report(what, figure, target="", holds=True):
    print(f"{what:<58}{figure:<34}{target}{'' if holds else '  MISSED'}", flush=True)
    if not holds:
        misses.append(what)


def report_delays(what, delays_s, target_ms=250):
    ordered = sorted(delays_s)
    median, p99 = (1000 * ordered[math.ceil(share * len(ordered)) - 1] for share in (0.5, 0.99))
    report(what, f"p50 {median:.0f}, p99 {p99:.0f} ms (n={len(ordered)})", f"p99 <= {target_ms} ms", p99 <= target_ms)


def cpu_s(pid):
    return sum(psutil.Process(pid).cpu_times()[:2])


def megabytes(pid):
    return psutil.Process(pid).memory_info().rss / 1e6


def new_server(stack, nodes=NODES, source=ROOT, **env):
    home = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "home"
    tokens = make_tokens(home, nodes=nodes + 1, source=source, **env)
    return stack.enter_context(closing(Server(home, tokens, env=env, source=source))).start()


def nodes_of(ground, server, first=0):
    return [Node(ground, n, server.port, server.tokens[f"node-{first + n + 2}"]) for n in range(ground.nodes)]


def screens_of(ground, server, count=BOARDS):
    return [Screen(server.port, server.tokens["viewer"], ground.incident) for _ in range(count)]


@asynccontextmanager
async def watching(screens):
    await asyncio.gather(*(screen.start() for screen in screens))
    yield screens
    await asyncio.sleep(1)
    await asyncio.gather(*(screen.stop() for screen in screens))


async def drive(nodes, seconds, per_s=None):
    """Returns the sightings that were acknowledged, and how long that took."""
    before, start = sum(node.sightings for node in nodes), time.monotonic()
    await asyncio.gather(*(node.run(seconds, per_s and per_s / len(nodes)) for node in nodes))
    return sum(node.sightings for node in nodes) - before, time.monotonic() - start


def delays_of_decisions(journal, nodes, screens, since, end):
    """From when the deciding batch was due to leave its node, until the last board showed the decision."""
    lead_s, delays = time.time() - time.monotonic(), []
    by_post = {id.split("-")[0]: node for node in nodes for id in node.receivers}
    for entry in journal:
        decided = datetime.fromisoformat(entry["wall"]).timestamp() - lead_s
        if entry["event"] == "tag_placed" and since < decided < end:
            posts = by_post[entry["post"]].posts
            _, due = posts[bisect_right(posts, (decided, 0)) - 1]
            delays.append(max(screen.showed(entry["seq"]) for screen in screens) - due)
    return delays


def delays_of_taps(taps, screens):
    return [max(screen.showed(seq) for screen in screens) - due for seq, due in taps]


async def latency(stack, options):
    server = new_server(stack)
    ground = Ground(MEMBERS, NODES).set_up(server)
    nodes, sizes = nodes_of(ground, server), []
    async with watching(screens_of(ground, server)) as screens:
        await drive(nodes, WARM_S, PER_S)
        start, cpu = time.monotonic(), cpu_s(server.pid)
        tapping = tap(ground, server.port, server.tokens["command"], options.seconds, every_s=0.4)
        work = asyncio.gather(tapping, drive(nodes, options.seconds, PER_S))
        while not work.done():
            await asyncio.wait([work], timeout=1)
            sizes.append(megabytes(server.pid))
        end, cpu = time.monotonic(), cpu_s(server.pid) - cpu
    report_delays("A command, to all boards", delays_of_taps(work.result()[0], screens))
    report_delays(
        "A deciding sighting, to all boards",
        delays_of_decisions(server.journal(ground.incident), nodes, screens, start, end),
        target_ms=120,
    )
    report("Server CPU at this load", f"{100 * cpu / (end - start):.0f} % of one core")
    third = len(sizes) // 3
    thirds = [max(sizes[n * third : (n + 1) * third]) for n in range(3)]
    flat = max(sizes) < 250 and thirds[2] < 1.05 * thirds[1]
    report(
        "Server memory, peak in each third of the run",
        ", ".join(f"{mb:.0f}" for mb in thirds) + " MB",
        "< 250 MB, flat",
        flat,
    )


async def throughput(stack, options):
    server = new_server(stack)
    ground = Ground(MEMBERS, NODES).set_up(server)
    standby = stack.enter_context(closing(follow(server, server.home.with_name("standby"))))
    async with watching(screens_of(ground, server)):
        flood, states = asyncio.ensure_future(drive(nodes_of(ground, server), 15)), []
        while not (await asyncio.wait([flood], timeout=1))[0]:
            states.append((await asyncio.to_thread(server.board, ground.incident))["standby"]["state"])
        count, seconds = flood.result()
    ours, size = count / seconds, megabytes(server.pid)
    server.kill(), standby.kill()
    in_step = states.count("in_step")
    report(
        "The standby in that flood", f"in step at {in_step} of {len(states)} looks", "at all", in_step == len(states)
    )

    port = spare_port()
    command = [sys.executable, "-m", "benchmarks.server_relay", server.home / "relay.sqlite3", str(port)]
    relay = stack.enter_context(subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE))  # noqa: ASYNC220
    stack.callback(relay.kill)
    relay.stdout.readline()
    async with watching([Screen(port, "", 0) for _ in range(BOARDS)]) as screens:
        count, seconds = await drive([Node(ground, n, port, "") for n in range(NODES)], 15)
    theirs, delivered = count / seconds, 100 * sum(screen.messages for screen in screens) / BOARDS / count
    report("Highest sustained sightings a second: bare relay", f"{theirs:,.0f} ({delivered:.0%} delivered)")
    report(
        "Highest sustained sightings a second: with a standby",
        f"{ours:,.0f} ({ours / theirs:.1f} times)",
        ">= 2 times",
        ours >= 2 * theirs,
    )
    report("Server memory after that flood", f"{size:.0f} MB", "< 250 MB", size < 250)


async def cost_us(server, members=MEMBERS):
    """The server's processor time for each sighting, at the usual load."""
    ground = Ground(members, NODES).set_up(server)
    nodes = nodes_of(ground, server)
    async with watching(screens_of(ground, server)):
        await drive(nodes, WARM_S, PER_S)
        before = cpu_s(server.pid)
        count, _ = await drive(nodes, 15, PER_S)
        cost = 1e6 * (cpu_s(server.pid) - before) / count
    server.kill()
    return cost


async def cost(stack, options):
    source = Path(stack.enter_context(tempfile.TemporaryDirectory()))
    packed = subprocess.run(["git", "archive", LAST_RELEASE], cwd=ROOT, capture_output=True, check=True)  # noqa: ASYNC221
    with tarfile.open(fileobj=io.BytesIO(packed.stdout)) as archive:
        archive.extractall(source, filter="data")
    then, now = await cost_us(new_server(stack, source=source)), await cost_us(new_server(stack))
    figure = f"{now:.0f} / {then:.0f} us = {now / then:.2f} times"
    report("CPU a sighting, against release 0.2.0", figure, "<= 0.8 times", now <= 0.8 * then)


async def scaling(stack, options):
    costs = [await cost_us(new_server(stack), members) for members in (MEMBERS // 10, MEMBERS)]
    few, many = costs
    report(
        "CPU a sighting, 400 members against 40, at the same rate",
        f"{many:.0f} / {few:.0f} us = {many / few:.2f} times",
        "<= 1.5 times",
        many <= 1.5 * few,
    )


async def restart(stack, options):
    server = new_server(stack)
    ground = Ground(MEMBERS, NODES).set_up(server)
    server.stop()
    command = [sys.executable, "-m", "benchmarks.server_long", str(ground.incident)]
    subprocess.run(command, cwd=ROOT, env=environment(server.home), check=True)  # noqa: ASYNC221
    server.start().board(ground.incident)
    await drive(nodes_of(ground, server), 32, PER_S)
    server.kill()
    start = time.monotonic()
    with server.start().socket(ground.incident) as socket:
        board = json.loads(socket.recv())["board"]
        while "heartbeat" not in json.loads(socket.recv()):
            pass
    seconds, size = time.monotonic() - start, megabytes(server.pid)
    report(
        f"Restart to a live board, {board['t'] / 3600:.0f} hours and {board['seq']:,} entries in",
        f"{seconds:.1f} s",
        "<= 1.5 s",
        seconds <= 1.5,
    )
    report("Server memory then", f"{size:.0f} MB", "< 250 MB", size < 250)
    undoing(server, ground.incident, board)


def undoing(server, incident, board):
    """An undo folds the journal again from the tap, so its cost grows with what has happened since."""

    def undo_ms(entry):
        start = time.monotonic()
        server.command(incident, "undo", entry=entry)
        return 1000 * (time.monotonic() - start)

    def send(unit):
        return server.command(incident, "assign", unit=unit["unit"], division="Division 2", zone="hazard")["seq"]

    slips = [send(unit) for unit in board["units"][:25]]
    worst_ms = max(undo_ms(slip) for slip in slips[::5])
    what = f"An undo {slips[0]:,} entries in, of one of the last 25 taps"
    report(what, f"worst of 5: {worst_ms:.0f} ms", "<= 250 ms", worst_ms <= 250)
    early_note = next(entry for entry in server.journal(incident) if entry["event"] == "noted")
    report("An undo of a tap from the first hour", f"{undo_ms(early_note['seq']):.0f} ms")


async def county(stack, options):
    """The same load as 20 incidents on two workers. Each has its node and commander on one, and a board on each."""
    postgres, redis = stack.enter_context(closing(Postgres())), stack.enter_context(closing(Redis()))
    first = new_server(stack, nodes=20, DATABASE_URL=postgres.new_database(), REDIS_URL=redis.url)
    workers = [first, stack.enter_context(closing(Server(first.home, first.tokens, env=first.env))).start()]
    grounds = [Ground(MEMBERS // 20, 1, f"g{n}p", n).set_up(workers[n % 2]) for n in range(20)]
    nodes = [nodes_of(ground, workers[n % 2], first=n)[0] for n, ground in enumerate(grounds)]
    screens = [[screens_of(ground, worker, 1)[0] for worker in workers] for ground in grounds]
    async with watching([screen for pair in screens for screen in pair]):
        await drive(nodes, WARM_S, PER_S)
        start, cpu = time.monotonic(), [cpu_s(worker.pid) for worker in workers]
        tapping = [
            tap(ground, workers[n % 2].port, first.tokens["command"], 25, 2.5) for n, ground in enumerate(grounds)
        ]
        (count, seconds), *taps = await asyncio.gather(drive(nodes, 25, PER_S), *tapping)
        end, cpu = time.monotonic(), [cpu_s(worker.pid) - was for worker, was in zip(workers, cpu, strict=True)]
    of_taps, of_decisions = [], []
    for ground, node, pair, own in zip(grounds, nodes, screens, taps, strict=True):
        of_taps += delays_of_taps(own, pair)
        of_decisions += delays_of_decisions(first.journal(ground.incident), [node], pair, start, end)
    report("County: 20 incidents on 2 workers, sightings a second", f"{count / seconds:,.0f}")
    report_delays("County: a command, to boards on both workers", of_taps)
    report_delays("County: a deciding sighting, to boards on both workers", of_decisions)
    report("County: memory of each worker", ", ".join(f"{megabytes(worker.pid):.0f}" for worker in workers) + " MB")
    report(
        "County: CPU of each worker", ", ".join(f"{100 * used / (end - start):.0f}" for used in cpu) + " % of a core"
    )

    with psycopg.connect(first.env["DATABASE_URL"], autocommit=True) as database:

        def shares():
            held = "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND classid = 1 << 30 GROUP BY pid"
            return sorted(count for (count,) in database.execute(held))

        report("County: incidents tracked by each worker", str(shares()), "about half", shares()[0] in (9, 10))
        for fault, mend in ((Server.freeze, Server.thaw), (Server.kill, Server.start)):
            until(lambda: len(shares()) == 2 and sum(shares()) == 20 and shares()[0] >= 9)
            began = time.monotonic()
            fault(workers[1])
            until(lambda: shares() == [20])
            took = time.monotonic() - began
            report(f"County: {fault.__name__} a worker, until the other has all", f"{took:.1f} s", "<= 5 s", took <= 5)
            mend(workers[1])


async def soak(stack, options):
    """The tracker keeps each tag's recent sightings, up to a bound. A flood reaches that bound in minutes."""
    server = new_server(stack)
    ground = Ground(MEMBERS, NODES).set_up(server)
    nodes, sizes = nodes_of(ground, server), []
    async with watching(screens_of(ground, server)):
        for hours in SOAK_HOURS:
            while sum(node.sightings for node in nodes) < hours * 3600 * PER_S:
                await drive(nodes, 5)
            sizes.append(megabytes(server.pid))
            report(f"Server memory after {hours} hours' worth of sightings", f"{sizes[-1]:.0f} MB")
    growth = sizes[-1] / sizes[-2] - 1
    report("Growth in the last half hour's worth", f"{growth:.1%}", "< 250 MB, flat", sizes[-1] < 250 and growth < 0.02)


USUAL = (latency, throughput, cost, scaling, restart, county)
PARTS = {part.__name__: part for part in (*USUAL, soak)}


def main():
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all but soak)")
    parser.add_argument("--seconds", type=float, default=60, help="length of the latency and memory run")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"no part is named {unknown.pop()}")
    print(f"{MEMBERS} members, {4 * NODES} receivers, {PER_S:,} simulated sightings a second, {BOARDS} boards")
    print(f"{psutil.cpu_count()} cores shared with the clients; load average {psutil.getloadavg()[0]:.1f} at the start")
    for part in [PARTS[name] for name in options.parts] or USUAL:
        with ExitStack() as stack:
            asyncio.run(part(stack, options))
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
