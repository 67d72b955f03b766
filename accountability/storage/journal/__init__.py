"""Incidents and their hash-chained journals."""
