"""Each member's history across incidents.

`attendance` reads one journal, `cache` keeps what was read, `identity` tells people apart, and `member` adds it up.
"""
