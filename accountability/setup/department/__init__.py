"""A department's own choices, and the pages of its first day."""
