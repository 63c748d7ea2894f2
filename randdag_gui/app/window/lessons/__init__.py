"""Lessons in the window: showing them, the clicker, and what a teacher makes of them."""
