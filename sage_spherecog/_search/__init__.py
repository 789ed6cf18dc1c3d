"""The search for a proof that a complex is, or is not, a PL sphere."""
