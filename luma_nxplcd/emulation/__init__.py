"""Chip models behind the bus interface, and pictures of their glass."""
