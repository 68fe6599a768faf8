"""Buses move whole messages, and know no chip."""
