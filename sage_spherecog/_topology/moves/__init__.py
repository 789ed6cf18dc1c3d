"""Bistellar moves and edge contractions: one at a time, and as a search for a small complex."""
