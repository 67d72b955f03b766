"""Chooses each adapter's `kind`: `ble`, unless it loses adverts under BlueZ that it delivers when the node owns it."""

import asyncio
from collections.abc import Mapping, Sequence

from scanners.config import BleReceiver, HciReceiver
from scanners.delivery import ENOUGH
from scanners.tally import Close, tallying

FIRST_S = 1.5  # even an adapter that drops repeats reports each tag when its scan starts
MEASURE_S = 10.0
STARTING_S = 5.0
USUAL_INTERVAL_S = 0.2
DOCTOR = "Hold a tag within 1 m of it, and run: parboard-scanner doctor"

Adapter = BleReceiver | HciReceiver


async def choose_kinds(adapters: Mapping[str, str]) -> list[Adapter]:
    """`adapters` gives each receiver's adapter address. Prints what it finds."""
    chosen: dict[str, Adapter] = {id: BleReceiver(id=id, kind="ble", adapter=each) for id, each in adapters.items()}
    under_bluez = await _measure(list(chosen.values()))
    poor = [id for id, found in under_bluez.items() if isinstance(found, Close) and not _is_enough(found)]
    owning = {id: HciReceiver(id=id, kind="hci", adapter=adapters[id]) for id in poor}
    owned = await _measure(list(owning.values()))
    for id, before in under_bluez.items():
        if isinstance(before, str):
            print(f"{id} is not measured. {before}")
        elif id not in owned:
            print(f"{id} delivers {before}.")
        elif isinstance(after := owned[id], str):
            print(f'{id} delivers only {before}, and kind = "hci" could not be measured. {after}')
        elif _is_enough(after):
            chosen[id] = owning[id]
            print(f'{id} delivers only {before}. With kind = "hci" it delivers {after}, so it will use that.')
        else:
            print(f"{id} delivers only {before}. Set the tag to send every 200 ms; if it does, use another adapter.")
    return list(chosen.values())


def _is_enough(found: Close) -> bool:
    return found.delivery.share >= ENOUGH if found.delivery else found.per_s >= ENOUGH / USUAL_INTERVAL_S


async def _measure(receivers: Sequence[Adapter]) -> dict[str, Close | str]:
    """For each, what it made of a tag held close, or why that is not known."""
    if not receivers:
        return {}
    async with tallying(receivers, (), STARTING_S + FIRST_S + MEASURE_S) as tally:
        await tally.started(STARTING_S)
        await asyncio.sleep(FIRST_S)
        if any(tally.close(each.id) for each in receivers):
            print(f"Measuring for {MEASURE_S:g} s. Keep the tag still, close to each adapter.", flush=True)
            await asyncio.sleep(MEASURE_S - FIRST_S)
        return {
            each.id: tally.close(each.id) or tally.faults[each.id] or f"No tag is close. {DOCTOR}" for each in receivers
        }
