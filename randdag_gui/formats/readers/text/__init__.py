"""Plain text: matrices, lists of edges, arrows and lists of successors."""
