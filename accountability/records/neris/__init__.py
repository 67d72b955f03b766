"""A sheet in the terms of NERIS, the National Emergency Response Information System. Parboard does not submit it."""
