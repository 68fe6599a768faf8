"""What ``nxplcd map`` shows and asks in the terminal."""
