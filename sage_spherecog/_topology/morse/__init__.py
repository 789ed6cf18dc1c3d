"""Discrete Morse theory: face posets, matchings, and what is read off them."""
