"""`parboard replay`."""

import argparse
import json
from pathlib import Path

from accountability.practice.drills.run import Runner
from accountability.practice.drills.script import BadDrill, read_drill
from accountability.roster.spelling.units import comparable_unit
from accountability.scene import Scene
from accountability.storage.home import home_dir
from policies.loader import PolicyError, load_policy


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="parboard replay", description="Run a drill at full speed, storing nothing.")
    parser.add_argument("drill", type=Path, metavar="DRILL.jsonl")
    path = parser.parse_args(argv).drill
    opening, lines = read_drill(path)
    try:
        policy = load_policy(opening.policy, home_dir() / "policies")
    except PolicyError as error:
        raise BadDrill(f"{path}, line 1: policy: {error}") from None
    scene = Scene(spelling=comparable_unit)
    scene.open(opening.name, opening.address, policy, "Drill")
    for output in Runner(scene).run(lines):
        print(json.dumps(output))
    return 0
