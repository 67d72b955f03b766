"""From the bytes of a page to its address, nature, units, call number and time. None of this needs Django."""
