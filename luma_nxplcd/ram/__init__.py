"""Chip RAM as one big integer: layouts, shadows and the update planner. No I/O."""
