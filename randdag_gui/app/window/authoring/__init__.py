"""What a teacher makes of lessons: pages of their own, and slides."""
