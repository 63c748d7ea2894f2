"""Algorithms played step by step, as lists of frames."""
