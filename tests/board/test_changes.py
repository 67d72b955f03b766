"""The page makes whole boards from changes, and starts afresh if one is missing."""

import json
from itertools import pairwise

from playwright.sync_api import expect

from tests.support import hands
from tests.support.changes import pushes_of

FOLLOW = """async ([first, messages]) => {
  const { withChanges } = await import("/static/board/live/changes.js");
  let board = JSON.parse(first).board;
  return JSON.stringify(messages.map((text) => (board = withChanges(board, JSON.parse(text).changes))));
}"""


def test_the_page_makes_every_whole_board_from_the_first_and_the_changes(stage, open_board):
    page = open_board(stage)
    for seed in range(4):
        pushes, boards = zip(*pushes_of(seed), strict=True)
        messages = [push.since(earlier).text for earlier, push in pairwise(pushes)]
        assert json.loads(page.evaluate(FOLLOW, [pushes[0].whole.text, messages])) == list(boards[1:])


def test_a_change_that_never_reaches_the_page_is_made_good_by_a_whole_board(stage, open_board):
    page, lost = open_board(stage.arrive("E1")), []

    def relay(socket):
        """Heartbeats are held back too, so that only the next change can give the loss away."""

        def pass_on(text):
            message = json.loads(text)
            if not lost and "units" in message.get("changes", {}).get("rows", {}):
                lost.append(socket)
            elif not (socket in lost and "heartbeat" in message):
                socket.send(text)
                if socket in lost:
                    socket.send(json.dumps({"heartbeat": {"t": message["t"], "push": message["push"]}}))

        socket.connect_to_server().on_message(pass_on)

    page.add_init_script("delete window.DecompressionStream")
    page.route_web_socket("**/ws/**", relay)
    page.reload()
    expect(page.locator(".live")).to_have_text("Live")
    stage.arrive("L2")
    expect(hands.chip(page, "L2")).to_be_visible()
    assert lost
