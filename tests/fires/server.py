"""The board's side of a simulated fire: a real scene, reached only as a tablet or a node reaches it."""

import json

from accountability.core.entry import Entry
from accountability.scene import Scene
from policies.loader import load_policy

REDRAW_S = 5  # with no new entry, since drawing the board is most of a fire's cost


class Screen:
    """One drawing of the board."""

    def __init__(self, board):
        self.board = board
        self.rows = {row["id"]: row for row in board["members"]}
        self.alerts = {(alert["kind"], alert["subject"]) for alert in board["alerts"]}
        self.par_number = board["par"]["number"] if board["par"] else 0
        self.par_is_open = bool(board["par"]) and board["par"]["state"] in ("open", "filled")
        self.evacuating = bool(board["order"]) and board["order"]["kind"] == "evacuation"

    def unit_of(self, company):
        """The name on the company's card, if it has one."""
        row = self.rows.get(company.members[0].id)
        return row and row["unit"]

    def listed(self, unit):
        return [id for id, row in self.rows.items() if row["unit"] == unit]


class Server:
    def __init__(self, roster):
        self._roster, self.scene = roster, Scene(roster)
        self.t = 0.0  # the board's clock
        self.journal = [self.scene.open("Simulated fire", "1 Example Lane", load_policy("general"), "Officer")]
        self.taps = []  # every command sent, as a drill's lines
        self._screen = None

    def command(self, command, by):
        """Gives the number of the tap's entry, or raises Refused."""
        self.taps.append({"t": self.t, **command})
        made = self.scene.command(command, self.t, by)
        self.journal += made
        return made[0].seq if made else None

    def advance(self, t):
        self.t = t
        self.journal += self.scene.advance(t)

    def screen(self, exact=False):
        board = self._screen and self._screen.board
        oldest = self.t if exact else self.t - REDRAW_S
        if not board or board["seq"] != self.scene.seq or board["t"] < oldest:
            self._screen = Screen(self.scene.board(self.t))
        return self._screen

    def restarted(self):
        """A scene that has only read the journal."""
        scene = Scene(self._roster)
        for entry in self.journal:
            scene.load(Entry.from_json(json.loads(json.dumps(entry.to_json()))))
        return scene

    def take_over(self, lost_s):
        """A standby that lacks the last seconds of the journal becomes the server. Gives the last entry that it has."""
        self.journal = [entry for entry in self.journal if entry.t <= max(self.t - lost_s, 0)]
        self.scene, self._screen = self.restarted(), None
        kept = self.scene.seq
        self.journal += self.scene.gap("The standby took over.", self.t, "Parboard")
        return kept
