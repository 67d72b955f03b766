"""A seeded physical simulator: a building, receivers, and people who carry tags. Pure."""
