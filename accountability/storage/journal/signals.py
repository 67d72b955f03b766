from django.dispatch import Signal

entries_stored = Signal()
"""Sent once for any entry, inside the transaction that stores it, with `incident` and `stored` (a list of `Stored`).

Every board waits while a receiver runs, so it may write a row but never use the network or `live.service`.
"""
