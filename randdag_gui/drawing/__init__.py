"""From a graph to plain data that can be drawn: layouts, themes and marks."""
