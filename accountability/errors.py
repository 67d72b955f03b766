"""The root of the errors that a person can mend."""


class ParboardError(Exception):
    """Its message names the cause in plain words, and is shown as it is."""


class TurnedAway(ParboardError):
    """A request that the server will not serve, with the HTTP status that says why."""

    status: int


class HomeError(ParboardError):
    """The home, or the database that it names, cannot be used."""
