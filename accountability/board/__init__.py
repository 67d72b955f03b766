"""The pages that an officer and the check-in tablet use at a fire."""
