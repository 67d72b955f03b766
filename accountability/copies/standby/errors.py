from accountability.errors import TurnedAway


class StandbyError(TurnedAway):
    status = 409


class Unreachable(StandbyError):
    """The other computer did not answer, or not as Parboard does."""
