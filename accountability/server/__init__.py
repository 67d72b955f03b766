"""The web server: Daphne, the API, HTTPS on the local network, the pages' common frame, and heavy work."""
