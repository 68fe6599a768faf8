"""The ``nxplcd`` command, and what only it needs."""
