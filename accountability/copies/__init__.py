"""Copies of the home: the standby, the running copy on a stick, and backups."""
