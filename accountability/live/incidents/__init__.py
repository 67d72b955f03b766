"""Incidents in memory, each kept level with its journal."""
