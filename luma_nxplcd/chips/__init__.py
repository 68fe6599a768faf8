"""A file per command set: commands as tables, sequences and framing. No I/O."""
