"""Edges as stiff wires: from a rough course for each edge to a few calm Bézier pieces."""
