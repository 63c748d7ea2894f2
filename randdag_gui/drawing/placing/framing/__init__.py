"""Lays a picture out again for its frame and its type, on paper or in a pane."""
