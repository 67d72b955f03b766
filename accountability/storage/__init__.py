"""What is kept on disk: the home, its database, the journals and the nodes' raw batches."""
