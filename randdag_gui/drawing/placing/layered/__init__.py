"""The layered layout: vertices on rows, and long edges in lanes between them."""
