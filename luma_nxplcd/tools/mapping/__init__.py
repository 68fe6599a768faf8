"""Finding the wiring of unknown glass by asking what it shows."""
