"""What every layer needs: errors, progress, random streams, compiled kernels and threads."""
