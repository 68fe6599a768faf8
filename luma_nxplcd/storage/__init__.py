"""The only code that reads and writes users' files, and finds the package's own."""
