"""The board, its alerts and its checklists, drawn from the core. Like the core, it has no Django, I/O or clock."""
