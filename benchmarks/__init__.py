"""Measurements of speed and memory. ``python -m benchmarks`` runs those beside the peers."""
