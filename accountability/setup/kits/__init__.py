"""The equipment: nodes and their pairing, saved kits, walk tests and traces."""
