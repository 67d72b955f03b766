"""The old form: commands and journals that state no zone, read as release 0.2.0 read their English.

This is the only part of the core that interprets words, and it is frozen. A phrase added here would change how a
closed incident reads, so mend nothing: have the sender state the zone instead.
"""
