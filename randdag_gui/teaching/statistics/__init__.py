"""Counts and measures of samples, as tables and charts."""
