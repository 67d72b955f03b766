"""How this process is listening, for background work that needs to know."""

lan_port: int | None = None
