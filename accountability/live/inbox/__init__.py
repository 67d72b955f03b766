"""Where sightings and taps wait for the writer, and how fast they may come."""
