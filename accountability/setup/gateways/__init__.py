"""Bought BLE gateways, whose posts become the same batches that a node sends."""
