"""A board draws again only the members who have changed."""

import json

import pytest

from accountability.core.entry import Entry
from accountability.scene import Scene
from tests.fires.scripts import Player, Step, script

NAMING = [
    {"do": "identify", "member": "c", "name": "Someone Else", "role": "chief"},
    {"do": "qualify", "member": "e", "qualification": "junior"},
    {"do": "supervise", "member": "f", "division": "Roof", "members": ["a", "b"]},
    {"do": "heard_from", "members": ["d"], "conditions": ["Heavy heat"]},
    {"do": "issue_tag", "member": "g", "tag": "badge:7"},
]


def drawn_afresh(player):
    scene = Scene()
    for entry in player.scene.history.entries:
        scene.load(Entry.from_json(json.loads(json.dumps(entry.to_json()))))
    scene.restore_freshness(json.loads(json.dumps(player.scene.freshness())))
    return scene.board(player.t)


@pytest.mark.parametrize("seed", range(8))
def test_a_board_that_is_drawn_after_every_step_equals_one_drawn_afresh_from_the_journal(seed):
    player = Player()
    for step in [*script(seed, 14), *(Step(1, command) for command in NAMING)]:
        player.play(step)
        assert player.board == drawn_afresh(player), step
