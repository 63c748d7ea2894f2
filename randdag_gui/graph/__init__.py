"""The graph itself: its decomposition, its matrix and its measures."""
