"""Exact counts, in long integers or modulo many primes."""
