"""What can go wrong at a simulated fire."""

from typing import NamedTuple


class Situation(NamedTuple):
    title: str
    hint: str


EVERYONE_OUT, LEFT_BEHIND, WINDOW_EXIT = "everyone-out", "left-behind", "window-exit"
DEAD_PORTAL, HEAD_COUNT, MISSED_MESSAGE = "dead-portal", "head-count", "missed-message"
DEFAULT = LEFT_BEHIND
SITUATIONS = {
    EVERYONE_OUT: Situation("Everyone out", "Order everyone out, confirm each company, and complete the PAR."),
    LEFT_BEHIND: Situation("One left behind", "Order everyone out, and see who does not come."),
    WINDOW_EXIT: Situation("A window exit", "Order everyone out. One member leaves by a ladder and walks to you."),
    DEAD_PORTAL: Situation("A dead portal", "Order everyone out. Side C goes deaf, so go by the radio for its crew."),
    HEAD_COUNT: Situation("A mistaken head count", "Order everyone out. One officer will miscount."),
    MISSED_MESSAGE: Situation("A missed message", "The crew on deck goes in unheard. Accept what its tags propose."),
}
