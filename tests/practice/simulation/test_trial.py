from random import Random

import pytest

from accountability.practice.simulation.scenarios import SCENARIOS, down_outside_the_sill
from accountability.practice.simulation.trial import Kit, play, record
from accountability.tracking.scoring import Score
from accountability.tracking.walk import calibrate


@pytest.fixture(scope="module")
def kits():
    drawn = [Kit.drawn(Random(number)) for number in range(3)]
    return [Kit(kit.offsets_db, calibrate(*record("walk", kit, 5)).calibration) for kit in drawn]


@pytest.mark.parametrize("rfid", [False, True], ids=["ble", "rfid"])
@pytest.mark.parametrize("scenario", SCENARIOS)
def test_every_scenario_is_followed_with_no_false_exit(scenario, rfid, kits):
    score = Score()
    for seed, kit in enumerate(kits[: 1 if rfid else None]):
        for outcome in play(scenario, f"{scenario.__name__}{seed}", kit, 20 if rfid else 5, rfid):
            score.add(outcome.truth, outcome.shown, count_exits=scenario is not down_outside_the_sill)
    assert (score.false_exits_at, score.left_outside_at) == ([], [])
    # A tag worn on the back is the known weak case.
    assert len(score.exit_delays_s) >= score.exits - (scenario.__name__ == "tags_that_disagree")
    assert (score.entries == 0) == (scenario.__name__ == "pump_operator")
