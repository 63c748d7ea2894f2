"""What a lesson is, and how its file is read."""
