"""Layouts: where each vertex stands and how each edge runs. The result is a `Scene`."""
