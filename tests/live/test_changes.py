"""A socket may ask for changes, and what it makes of them is always the whole board."""

import gzip
import json
from itertools import combinations

import pytest

from tests.support.changes import pushes_of, with_changes
from tests.support.server import PATIENCE_S, board_where, next_message


@pytest.mark.parametrize("seed", range(8))
def test_the_changes_from_any_board_to_any_later_one_give_the_whole_of_it(seed):
    """The messages are made last, so a board that shared anything with its incident would be found out."""
    for (earlier, had), (push, board) in combinations(pushes_of(seed, 14), 2):
        message = json.loads(push.since(earlier).text)
        assert (message["since"], message["push"]) == (earlier.number, push.number)
        assert with_changes(had, message["changes"]) == board == json.loads(push.whole.text)["board"]


def test_only_a_socket_that_asks_gets_changes_and_they_name_only_who_changed(shared_server):
    server, incident = shared_server, shared_server.open_incident()
    for unit in ("E1", "E2"):
        server.command(incident, "arrive", unit=unit, members=[{"id": unit, "name": f"Officer of {unit}"}])
    with server.socket(incident) as plain, server.socket(incident, query="?changes&gzip") as asking:
        first = json.loads(gzip.decompress(asking.recv(PATIENCE_S)))
        board, push, named = first["board"], first["push"], set()
        server.command(incident, "assign", unit="E2", division="Staging", zone="outside")
        server.command(incident, "close")
        while not board["closed"]:
            data = asking.recv(PATIENCE_S)
            if isinstance(data, str):
                assert json.loads(data)["heartbeat"]["push"] == push
                continue
            message = json.loads(gzip.decompress(data))
            assert message["since"] == push
            board, push = with_changes(board, message["changes"]), message["push"]
            named |= {row["id"] for row in message["changes"]["rows"].get("members", {}).get("changed", ())}
        assert named == {"E2"}
        assert "board" in next_message(plain)
        assert board_where(plain, lambda whole: whole["closed"]) == board
