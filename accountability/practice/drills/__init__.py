"""Scripted incidents, run at full speed through the same scene as live ones."""
