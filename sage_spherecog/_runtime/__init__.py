"""What all work needs: Sage, options, limits, threads, progress bars and the sidecar."""
