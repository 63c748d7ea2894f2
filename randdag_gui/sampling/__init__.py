"""Uniform samplers, one module per method."""
