"""`parboard serve`: Daphne, its limits, and the work that goes on between requests."""
