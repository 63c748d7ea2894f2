"""The `randdag-gui` window."""
