"""`parboard portal`: recorded portals, read from files."""
