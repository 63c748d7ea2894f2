"""The zoomable surface on which the drawing, the matrix and the gallery are painted."""
