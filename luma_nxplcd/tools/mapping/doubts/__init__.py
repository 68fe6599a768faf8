"""Settling the doubts of a known panel by lighting things: lettering, order, and then marks."""
