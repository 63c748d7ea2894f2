"""The Sample tab: the drawing, the matrix, their editing and the step player."""
