"""Batches from nodes: whose they are, when they were heard, and where they are kept."""
