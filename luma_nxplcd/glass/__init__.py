"""What a glass is, how it looks, and the sections of the panel file that stores it."""
