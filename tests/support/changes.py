"""Runs of boards with their pushes, and a client that follows changes as docs/api.md describes them."""

import json
from types import SimpleNamespace

from accountability.live.boards.pushes import Push
from tests.fires.scripts import Player, script

KEYS = {"members": "id", "crews": "id", "units": "unit"}


def pushes_of(seed, steps=20):
    """Each push of a random script, with its board as JSON had it at that moment."""
    player, row, made = Player(), SimpleNamespace(opened_clock=0, closed=False), []
    for step in script(seed, steps):
        player.play(step)
        made.append((Push(row, player.board, player.t), json.loads(json.dumps(player.board))))
    return made


def with_changes(board, changes):
    board = board | changes["fields"]
    for name, of_rows in changes["rows"].items():
        rows = {row[KEYS[name]]: row for row in board[name]}
        for row in of_rows["changed"]:
            rows[row[KEYS[name]]] = rows.get(row[KEYS[name]], {}) | row
        board[name] = [rows[id] for id in (rows if of_rows["order"] is None else of_rows["order"])]
    return board
