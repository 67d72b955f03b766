"""Runs the simulation, and sends what its receivers hear through real nodes' uplinks to the real ingest."""

import asyncio
from typing import NamedTuple

from asgiref.sync import sync_to_async

from accountability.practice.demo import department, house, incidents
from accountability.practice.demo.fire import Fire
from accountability.practice.demo.situations import SITUATIONS
from accountability.storage.home import home_dir
from policies.loader import list_policies, load_policy
from scanners import clock
from scanners.collector import Collector
from scanners.link import Link
from scanners.uplink import Uplink

STEP_S = 0.1
IN_FLIGHT_S = 1.0  # the last fire's sightings must land before the next one opens


class Lit(NamedTuple):
    incident: int
    fire: Fire
    at: float  # on the nodes' clock


class Show:
    def __init__(self, policy: str, situation: str) -> None:
        self.policy, self.situation = policy, situation
        self.tokens: dict[str, str] = {}
        self.current: Lit | None = None
        self.lit = asyncio.Event()
        self.policies = list_policies()
        self.situations = SITUATIONS
        self._restarting = asyncio.Lock()

    async def run(self, url: str) -> None:
        nodes = {
            node: Collector({id: "ble" for id, station in house.RECEIVERS.items() if station.node == node})
            for node in self.tokens
        }
        async with asyncio.TaskGroup() as tasks:
            for number, (node, collector) in enumerate(nodes.items()):
                tasks.create_task(
                    Uplink(collector, Link(url, self.tokens[node]), home_dir() / f"spool-{number}.db").run()
                )
            tasks.create_task(self._broadcast(nodes))
            await self.restart(self.policy, self.situation)

    async def restart(self, policy: str, situation: str) -> int:
        """Gives the new incident's id."""
        async with self._restarting:
            last, self.current = self.current, None
            self.lit.clear()
            await asyncio.sleep(IN_FLIGHT_S)
            if last:
                await sync_to_async(incidents.abandon)(last.incident)
            pack = load_policy(policy)
            fire = Fire(situation, department.on_scene(pack))
            incident = await sync_to_async(incidents.open_fire)(fire, "Simulated house fire", policy)
            self.policy, self.situation = policy, situation
            self.current = Lit(incident.id, fire, clock.now())
            self.lit.set()
            return incident.id

    async def _broadcast(self, nodes: dict[str, Collector]) -> None:
        while True:
            await asyncio.sleep(STEP_S)
            lit = self.current
            if lit:
                for receiver, tag, rssi_dbm, at in lit.fire.step(clock.now() - lit.at):
                    nodes[house.RECEIVERS[receiver].node].hear(receiver, tag, rssi_dbm, lit.at + at)
            for receiver, station in house.RECEIVERS.items():
                if lit and receiver in lit.fire.deaf:
                    nodes[station.node].fail(receiver, "Its adapter is unplugged (simulated).")
                else:
                    nodes[station.node].vouch(receiver)
            if lit and lit.fire.wants_a_look:
                await incidents.react(lit.fire, lit.incident)
