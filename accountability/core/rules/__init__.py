"""The rules for one member. Their numbers are those of docs/rules.md, and none of them reads anyone's words.

Start with `status` and `flags`, which say what follows from a member's facts. The other modules add to those facts
as things happen, and `applying` sends each happening to the right one.
"""
