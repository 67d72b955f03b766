"""Losing the server and carrying on: a standby, a running copy on a USB stick, taking over, and restoring."""
