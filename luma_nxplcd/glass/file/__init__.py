"""The sections of a panel file, a module for each."""
