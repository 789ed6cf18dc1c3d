"""The fundamental group: a presentation, its simplification, and proofs either way."""
