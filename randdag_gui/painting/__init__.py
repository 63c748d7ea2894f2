"""Marks onto a QPainter, for the screen, PNG and PDF alike."""
