"""The way out: from an incident in memory to the screens that watch it."""
