"""A simulated house fire. Only the radio and the people are simulated; all else is the product."""
