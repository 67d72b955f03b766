"""The record of an incident afterwards: its page, forms, exports and amendments, and members' histories."""
