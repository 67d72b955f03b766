"""Fires that are not real: the demo and practice fire, the simulated radio, and scripted drills."""
