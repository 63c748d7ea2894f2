"""The panel in which a family and a seed are chosen."""
