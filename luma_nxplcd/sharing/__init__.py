"""How programs that use one chip know of each other, with no daemon.

places    where the record of each bus and address is
trust     opens such a file, so that only those who may use the bus can
stores    locks, reads and writes it
claims    the settings that running programs hold it to
record    what it says
settings  a chip's settings as text, to compare
"""
