"""What the work runs on: compiled kernels, threads, child processes and memory."""
