"""Why the server turns work away. Each carries its HTTP status."""

from accountability.errors import TurnedAway


class NoSuchIncident(TurnedAway):
    status = 404

    def __init__(self, incident_id: int) -> None:
        super().__init__(f"No incident has the id {incident_id}.")


class TooFast(TurnedAway):
    status = 429


class Unavailable(TurnedAway):
    """The same request may be sent again."""

    status = 503


class NotTheServer(Unavailable):
    def __init__(self, why: str, server: str | None) -> None:
        super().__init__(why)
        self.server = server
