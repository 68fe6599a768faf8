"""Finds out what is on a bus, and what a chip can tell of itself."""
