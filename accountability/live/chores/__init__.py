"""What the writer does for the server itself."""
